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
