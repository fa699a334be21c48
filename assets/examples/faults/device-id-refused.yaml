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

      chip = open_chip(id = "MFG:Strobe;MDL:PIC;" if HAS_ID else None)
      while True:
          serve(chip)
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port], length: 2m}
  local: {ends: [mcu.bus, pic.bus]}
