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
