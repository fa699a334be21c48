# The same page goes to the same slow printer by polling, by interrupts or by DMA. The printer sets the pace, so all
# three finish together. The Processor tab shows what the PC had left for other work meanwhile.
version: 1
title: Polling, interrupts or DMA
params:
  method: {default: interrupts, values: [polling, interrupts, dma], label: Who moves the bytes}
  threshold: {default: 8, min: 1, max: 16, label: FIFO threshold}
parts:
  pc:
    type: pc
    script: |
      load("ecp-port", "ECPDFIFO", "ECR")
      load("ieee1284.star", "ECP", "ecp_flush", "negotiate", "open_port", "terminate")
      load("interrupts.star", "end_interrupt", "unmask")

      FIFO, CONTROL = 0x378 + ECPDFIFO, 0x378 + ECR
      ECP_MODE, DMA_ENABLE, SERVICE, FULL = 0x70, 0x08, 0x04, 0x02  # The port interrupts only while SERVICE is 0.

      text = "".join(["Line %d, in no hurry\n" % (n + 1) for n in range(200)])
      page = list(text[:4096].elem_ords())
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
notes:
  - at: 10us
    link: cable
    span: 40us
    text: Whichever method is chosen, the PC first negotiates ECP, so that the port's FIFO does the handshake.
  - at: 1.08ms
    part: pc
    span: 200us
    text: >-
      The printer takes a byte every 10 µs. By interrupts, a handler breaks in to refill the FIFO, and the PC works
      between refills. By polling it asks for room all the time. By DMA the 8237 borrows the bus for each byte.
  - at: 20ms
    part: pc
    span: 2ms
    text: The meter on the PC shows how much of its time is free. Change the method or the threshold, and look again.
  - at: 40.7ms
    part: printer
    span: 45ms
    text: Every method ends after 41 ms, because the printer sets the pace.
