version: 1
title: Polling, interrupts or DMA?
lesson:
  id: methods
  text: |
    The same picture goes to the same slow printer three times. All three finish together, because the printer sets the pace. Look at what each PC had left meanwhile.

    By polling, the PC asks again and again whether there is room. By interrupts, the port calls when enough places in its FIFO are free. By DMA, the 8237 borrows the bus for each byte, and the PC is called once.
  try: Move the threshold, and watch the interrupts. Does DMA always leave the most time? You can also drop a picture of your own on the page.
  task: Have the PC do 8 ms of other work, with no DMA and at most 80 interrupts.
  hint: Each interrupt has a fixed cost, so let each one move more bytes.
  compare: method
  plot: pc.work
  against: threshold
  solution: {method: interrupts, threshold: 14}
params:
  method: {default: interrupts, values: [polling, interrupts, dma], label: Who moves the bytes}
  threshold: {default: 8, min: 2, max: 16, step: 2, label: FIFO threshold}
files:
  hills.png:
    base64: |
      iVBORw0KGgoAAAANSUhEUgAAAFAAAABACAAAAACorK/qAAAA7klEQVR42u3UWQrDMBRD0btJ7cc7bwkdSJO8yTyoKdW/D0jY5tYc/uBvgWNLHzhe
      6QHHPiuCY1jiIuAYpvgHvwWuf21mXgrNoFDrbyMIxcp/uHkJMT8Vj7SBMC9iFp4sjefNiLjehIg94NyMBF5ZxC08UZrIq4qEXlHEH7A+IwnvUlQC
      lAmeT0sKQds7i5IlkvKOomSKxAOeZ5RskaS3FyVHJFX4o7TkiWS9tyi5ImnvKUq+SG7A94xSIFLwNjEFKg3qMkcw72VESl5C5AatIuUEYheoeTAQ
      6RbpFukWFwEdkW6RbpFucSGQdvBavANSG2E5i3b4zwAAAABJRU5ErkJggg==
parts:
  pc:
    type: pc
    file: hills.png
    script: |
      load("ecp-port", "ECPDFIFO", "ECR")
      load("ieee1284.star", "ECP", "ecp_flush", "negotiate", "open_port", "terminate")
      load("interrupts.star", "end_interrupt", "unmask")

      FIFO, CONTROL = 0x378 + ECPDFIFO, 0x378 + ECR
      ECP_MODE, DMA_ENABLE, SERVICE, FULL = 0x70, 0x08, 0x04, 0x02  # The port interrupts only while SERVICE is 0.

      page = list(printable_payload(80, 64).elems())  # The picture as a print job of 80×64 dots.
      job = {"sent": 0}

      def other_work():
          while job["sent"] < len(page):
              work(100 * US)

      def by_polling():
          for byte in page:
              wait_for(CONTROL, FULL, 0)  # Is there room yet?
              outb(FIFO, byte)

      def refill():
          """The port calls when its threshold of places is free."""
          work(5 * US)  # A real handler saves registers and finds its job.
          for byte in page[job["sent"]:job["sent"] + param("threshold")]:
              outb(FIFO, byte)
              job["sent"] += 1
          if job["sent"] < len(page):
              outb(CONTROL, ECP_MODE)
          end_interrupt(7)

      def by_interrupts():
          on_irq(7, refill)
          unmask(7)
          outb(CONTROL, ECP_MODE)
          other_work()

      def dma_done():
          """The port calls once, at terminal count."""
          work(5 * US)
          outb(CONTROL, ECP_MODE | SERVICE)
          job["sent"] = len(page)
          end_interrupt(7)

      def by_dma():
          on_irq(7, dma_done)
          unmask(7)
          mem_write(0x10000, page)
          dma(3, "out", 0x10000, len(page))
          outb(CONTROL, ECP_MODE | DMA_ENABLE | SERVICE)
          outb(CONTROL, ECP_MODE | DMA_ENABLE)
          other_work()

      port = open_port()
      expect(negotiate(port, ECP), True, "ECP")
      {"polling": by_polling, "interrupts": by_interrupts, "dma": by_dma}[param("method")]()
      ecp_flush(port)
      terminate(port)
  lpt1: {type: ecp-port, write_threshold: {param: threshold}}
  printer: {type: printer, speed: 100000, buffer: 16}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: printer.received, at_least: 1024, text: The whole picture is printed}
  - {that: pc.work, at_least: 8ms, text: 8 ms of other work is done}
  - {that: pc.dma, equals: 0, text: No DMA is used}
  - {that: pc.interrupts, at_most: 80, text: At most 80 interrupts}
editable: [pc.script, pc.file, files]
