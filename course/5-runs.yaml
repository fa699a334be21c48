version: 1
title: Run-length coding, for better or worse
lesson:
  id: runs
  text: |
    ECP can send a run of equal bytes as two: a count, and then the byte. `nAutoFd` is low for a count, so the printer can tell it from data. A blank stretch of 128 bytes crosses as 2.

    But a count takes a handshake of its own. A run of two gains nothing, and a count before a lone byte doubles its cost. Noise and photographs are nearly all lone bytes.
  try: The 240 bytes here are half runs and half lone bytes. Change the length of the runs. Does this driver ever get below 240 on the cable?
  task: This driver sends a count before every byte, even a lone one. With runs of 10, get all 240 across in at most 150.
  hint: Send the count only `if n > 2`. Otherwise send the byte `n` times.
  solution:
    run: 10
    pc.script: |
      load("ieee1284.star", "ECP_RLE", "negotiate", "open_port", "terminate")
      COUNT, FIFO, ECR, FULL = 0x378, 0x778, 0x77A, 0x02

      def put(register, byte):
          wait_for(ECR, FULL, 0)
          outb(register, byte)

      def send_run(byte, n):
          if n > 2:
              put(COUNT, n - 1)  # The number of extra copies.
              put(FIFO, byte)
          else:
              for _ in range(n):
                  put(FIFO, byte)

      port = open_port()
      negotiate(port, ECP_RLE)
      outb(ECR, 0x74)
      for i in range(120 // param("run")):
          send_run(ord("#" if i % 2 else "."), param("run"))
      for i in range(120):
          send_run(ord("a") + i * 7 % 26, 1)
      terminate(port)
params:
  run: {default: 10, values: [1, 2, 3, 4, 6, 10, 20], label: Length of each run}
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP_RLE", "negotiate", "open_port", "terminate")
      COUNT, FIFO, ECR, FULL = 0x378, 0x778, 0x77A, 0x02

      def put(register, byte):
          wait_for(ECR, FULL, 0)
          outb(register, byte)

      def send_run(byte, n):
          put(COUNT, n - 1)  # The number of extra copies.
          put(FIFO, byte)

      port = open_port()
      negotiate(port, ECP_RLE)
      outb(ECR, 0x74)
      for i in range(120 // param("run")):
          send_run(ord("#" if i % 2 else "."), param("run"))
      for i in range(120):
          send_run(ord("a") + i * 7 % 26, 1)
      terminate(port)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: printer.received, at_least: 240, at_most: 240, text: All 240 bytes are printed}
  - {that: cable.wire_bytes, at_most: 150, text: At most 150 cross the cable}
editable: [pc.script]
