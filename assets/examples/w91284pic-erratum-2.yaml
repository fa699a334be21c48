# The W91284PIC's second erratum. It refuses bounded ECP (request 0x18), whatever NEMR says. The workaround is plain
# ECP with ReverseRequest, which holds nFault low across the gaps in a block, so that its rise marks the end.
version: 1
title: "W91284PIC erratum 2: no bounded ECP"
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "ecp_read", "negotiate", "open_port", "terminate", "wait_online")
      load("lpt.star", "NFAULT", "sense", "status")

      port = open_port()
      wait_online(port)
      expect(negotiate(port, 0x18), False, "bounded ECP")
      expect(negotiate(port, ECP), True)
      sense(port, low = NFAULT)
      block = []
      while not status(port) & NFAULT:
          block += ecp_read(port, 1, 10 * US)
      terminate(port)
      expect(str(bytes(block)), "one block")
      print("the block had", len(block), "bytes")
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic", "AllowBECP", "AllowECP", "DATA", "NEMR", "PCCR", "ReverseRequest")
      load("w91284pic.star", "open_chip")

      chip = open_chip()
      outb(NEMR, AllowECP | AllowBECP)
      outb(PCCR, chip["pccr"] | ReverseRequest)  # The block begins.
      for byte in "one block".elem_ords():
          delay(40 * US)  # The FIFO runs dry, but nFault stays low.
          outb(DATA, byte)
      outb(PCCR, chip["pccr"])  # The block ends once the FIFO is empty.
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port]}
  local: {ends: [pic.bus, mcu.bus]}
expect: [erratum-2]
notes:
  - at: 15.5us
    link: cable
    span: 14us
    text: >-
      The host asks for bounded ECP with 18. NEMR allows it, yet Select is low: the chip refuses.
  - at: 35us
    link: cable
    span: 16us
    text: The host falls back on plain ECP.
  - at: 70us
    part: pic
    span: 60us
    text: >-
      The FIFO is empty between bytes, but ReverseRequest holds nFault low, so the host knows that the block goes on.
  - at: 368.5us
    link: cable
    span: 60us
    text: The firmware has cleared the bit and the last byte is gone. nFault rises, and that marks the end of the block.
