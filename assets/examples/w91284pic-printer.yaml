# A printer built on a W91284PIC. The chip makes every handshake; its firmware sleeps until an interrupt, answers
# the request for a Device ID, and has DMA empty the receive FIFO.
version: 1
title: A printer on the W91284PIC
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "ECP_RLE", "compat_write", "device_id", "ecp_write", "negotiate", "open_port", "terminate", "wait_online")

      port = open_port()
      wait_online(port)
      print("found", device_id(port))
      compat_write(port, "By strobes, ")
      expect(negotiate(port, ECP_RLE), False, "the chip has no RLE")
      expect(negotiate(port, ECP), True)
      ecp_write(port, "and then by ECP.")
      terminate(port)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic.star", "open_chip", "receive")

      chip = open_chip(id = "MFG:Strobe;MDL:PIC printer;CMD:TEXT;")
      n = 0
      while n < 28:
          n += receive(chip, n, 28 - n)
      expect(str(bytes(mem_read(0, n))), "By strobes, and then by ECP.")
      print("printed", n, "bytes")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port]}
  local: {ends: [pic.bus, mcu.bus]}
notes:
  - at: 15.5us
    part: pic
    span: 14us
    text: The chip accepts the request for a Device ID, and interrupts. The firmware must supply the text.
  - at: 54.9us
    link: cable
    span: 50us
    text: The length, 00 26, goes first. The firmware keeps the 16-byte transmit FIFO topped up.
  - at: 574.9us
    part: pic
    span: 16us
    text: In compatibility mode the chip makes Busy and nAck. The first byte wakes the firmware, which starts DMA.
  - at: 641.4us
    link: cable
    span: 16us
    text: The host asks for ECP with RLE. The chip cannot expand runs, so it refuses with Select low.
  - at: 683us
    link: cable
    span: 16us
    text: Plain ECP is accepted, and the rest of the text goes through the same FIFO.
