version: 1
title: A FIFO takes up the slack
lesson:
  id: fifo
  text: |
    An ECP port has a FIFO: a queue of bytes, first in, first out. The PC drops bytes in, and the port makes each handshake by itself.

    The PC need not wait for the printer until the FIFO is full. A FIFO does not make the printer faster. It lets the PC leave sooner, and a byte that is written to a full one is lost.
  try: Play, and see the FIFO fill on the port. Make it deeper, and see how many more bytes arrive.
  task: The driver never asks whether there is room. Make it print all 106 bytes, whatever the depth.
  hint: Before each `outb`, wait for the full bit to clear with `wait_for(ECR, FULL, 0)`.
  solution:
    pc.script: |
      load("ieee1284.star", "ECP", "negotiate", "open_port", "terminate")
      FIFO, ECR, FULL = 0x778, 0x77A, 0x02

      port = open_port()
      negotiate(port, ECP)
      outb(ECR, 0x74)  # The FIFO now drives the cable.
      for byte in ("first in, first out, " * 5 + "\n").elem_ords():
          wait_for(ECR, FULL, 0)
          outb(FIFO, byte)
      terminate(port)
params:
  depth: {default: 16, min: 16, max: 64, step: 8, label: Bytes that the FIFO holds}
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "negotiate", "open_port", "terminate")
      FIFO, ECR, FULL = 0x778, 0x77A, 0x02

      port = open_port()
      negotiate(port, ECP)
      outb(ECR, 0x74)  # The FIFO now drives the cable.
      for byte in ("first in, first out, " * 5 + "\n").elem_ords():
          outb(FIFO, byte)
      terminate(port)
  lpt1: {type: ecp-port, fifo: {param: depth}}
  printer: {type: printer, buffer: 1, speed: 100000}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: printer.received, at_least: 106, text: All 106 bytes are printed}
  - {that: cable.bytes_per_second, at_least: 90000, text: The printer is never kept waiting for long}
editable: [pc.script]
