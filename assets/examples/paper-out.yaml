# The printer runs out of paper in mid-job. Busy stays high, the FIFO fills and DMA stops; then all goes on.
version: 1
title: Out of paper, and the FIFO backs up
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "ecp_write_dma", "negotiate", "open_port", "terminate")

      text = "".join(["Line %d of the job.\n" % n for n in range(1, 10)])
      mem_write(0x10000, text)

      port = open_port()
      expect(negotiate(port, ECP), True, "ECP")
      ecp_write_dma(port, 0x10000, len(text))
      terminate(port)
      print("the job is done")
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
actions:
  - {at: 120us, part: printer, do: paper-out}
  - {at: 250us, part: printer, do: paper-in}
notes:
  - at: 40us
    link: cable
    span: 10us
    text: DMA feeds the port's FIFO, and the port sends each byte by ECP. The script sleeps.
  - at: 122.7us
    part: printer
    span: 30us
    text: The paper has run out. The printer takes one more byte, but then Busy stays high, and the cable stops.
  - at: 142.3us
    part: lpt1
    span: 60us
    text: DMA has gone on until the FIFO is full. Now DRQ is low, and nothing moves.
  - at: 250.3us
    part: printer
    span: 30us
    text: Paper is loaded. Busy falls, the FIFO drains, and DMA starts again.
  - at: 365.4us
    part: pc
    span: 380us
    text: Terminal count interrupts. No byte was lost, and the driver never knew of the pause.
