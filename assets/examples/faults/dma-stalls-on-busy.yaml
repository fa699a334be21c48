# A print by DMA stops partway, and its interrupt never comes. The printer has lost power, so Busy floats high.
# The fix: delete the `power-off` action.
version: 1
title: DMA stalls behind Busy
patience: 20ms
parts:
  pc:
    type: pc
    script: |
      ECR, PIC, IMR = 0x77A, 0x20, 0x21

      mem_write(0x10000, "".join(["Line %d of this job, by the DMA.\n" % n for n in range(1, 9)]))
      outb(IMR, inb(IMR) & 0x7F)  # Unmask IRQ 7.
      outb(ECR, 0x54)  # Mode 010: the port makes the strobes.
      dma(3, "out", 0x10000, 256)
      outb(ECR, 0x58)  # DMA on.
      expect(wait_irq(), 7)
      outb(PIC, 0x20)
      wait_for(ECR, 0x01, 0x01)  # The FIFO drains.
      print("256 bytes are sent")
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
actions:
  - {at: 239us, part: printer, do: power-off}
notes:
  - at: 56.6us
    part: lpt1
    span: 30us
    text: DMA keeps the FIFO full, and the port makes the strobes. The script sleeps until terminal count.
  - at: 239us
    part: printer
    span: 20us
    text: The printer loses power after 100 bytes. Undriven, Busy stays high, so nStrobe stops.
  - at: 241us
    part: lpt1
    span: 20us
    text: The FIFO is full and DRQ falls, with 140 bytes still in memory. Terminal count cannot come.
  - at: 20.239ms
    part: printer
    span: 42ms
    text: >-
      The run has stalled, waiting for IRQ 7. The fix: delete the power-off action.
