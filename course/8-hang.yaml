version: 1
title: Finding a hang
lesson:
  id: hang
  text: |
    In a hang, everyone is waiting for someone else. To find the cause, start at the part that is stuck and ask what it waits for. Then ask who should have supplied that, and what they are waiting for.

    This driver sends two pages by DMA, and sleeps until the interrupt that ends each. The first page goes well.
  try: Press End to go to where the run stops, and then press the Why? button. Follow the chain to its last link.
  task: Find why the PC never wakes after the second page, and mend the driver.
  hint: The 8259 holds a line back until it is told that the last interrupt has been served. Add `outb(PIC, 0x20)` after `wait_irq()`.
  solution:
    pc.script: |
      ECR, PIC, IMR = 0x77A, 0x20, 0x21

      outb(IMR, inb(IMR) & 0x7F)  # Unmask IRQ 7.
      for page in ["The first page.\n", "The second page.\n"]:
          mem_write(0x10000, page)
          outb(ECR, 0x54)  # The port makes the strobes.
          dma(3, "out", 0x10000, len(page))
          outb(ECR, 0x58)  # DMA on.
          wait_irq()
          outb(PIC, 0x20)  # End of interrupt.
          wait_for(ECR, 0x01, 0x01)  # The FIFO drains.
      print("done")
patience: 20ms
parts:
  pc:
    type: pc
    script: |
      ECR, PIC, IMR = 0x77A, 0x20, 0x21

      outb(IMR, inb(IMR) & 0x7F)  # Unmask IRQ 7.
      for page in ["The first page.\n", "The second page.\n"]:
          mem_write(0x10000, page)
          outb(ECR, 0x54)  # The port makes the strobes.
          dma(3, "out", 0x10000, len(page))
          outb(ECR, 0x58)  # DMA on.
          wait_irq()
          wait_for(ECR, 0x01, 0x01)  # The FIFO drains.
      print("done")
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: printer.received, equals: "The first page.\nThe second page.\n", text: Both pages are printed}
  - {that: pc.interrupts, equals: 2, text: The PC takes both interrupts}
editable: [pc.script]
