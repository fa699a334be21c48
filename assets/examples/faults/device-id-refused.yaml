# A host decides that a peripheral has no nibble mode, when it has only declined to give a Device ID. The chip's NEMR
# is as reset left it. The fix: set `HAS_ID = True` in the firmware, which sets NEMR bit 2 and supplies the text.
version: 1
title: The Device ID is refused
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "device_id", "open_port", "wait_online")

      port = open_port()
      wait_online(port)
      text = device_id(port)  # It negotiates 0x04: nibble mode, and the Device ID.
      if text == None:
          fail("this peripheral has no nibble mode")
      print(text)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    background: true
    script: |
      HAS_ID = False

      load("w91284pic.star", "open_chip", "serve")

      chip = open_chip(id = "MFG:Strobe;MDL:PIC;CMD:TEXT;" if HAS_ID else None)
      while True:
          serve(chip)
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port], length: 2m}
  local: {ends: [mcu.bus, pic.bus]}
notes:
  - at: 1.6us
    part: pic
    span: 4us
    text: The firmware starts the chip with NEMR at 51, its reset value. Bit 2, AllowID, is clear.
  - at: 11.5us
    link: cable
    span: 14us
    text: The chip answers the negotiation, so it does speak IEEE 1284, and must have nibble mode.
  - at: 15.5us
    link: cable
    span: 14us
    text: Select is low as nAck rises. That would mean yes to the request 00, but to 04 it means no.
  - at: 24.9us
    part: mcu
    span: 26us
    text: >-
      The host wrongly concludes that there is no nibble mode. The fix: set HAS_ID = True in the firmware.
