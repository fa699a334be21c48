# A host asks what it is plugged into by adding 0x04 to a request. The answer is a length, high byte first and
# counting itself, and then keys and values. Each request starts it afresh, in whichever mode was asked for.
version: 1
title: Reading the Device ID
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "BYTE", "ECP", "NIBBLE", "device_id", "open_port")

      port = open_port()
      for name, mode in [("nibble mode", NIBBLE), ("byte mode", BYTE), ("ECP", ECP)]:
          start = now()
          text = device_id(port, mode)
          expect(text, "MFG:Strobe;MDL:P1;CMD:TEXT;")
          print(name, "took", (now() - start) // US, "µs for", text)
  lpt1: {type: ecp-port}
  printer: {type: printer, id: "MFG:Strobe;MDL:P1;CMD:TEXT;"}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
notes:
  - at: 12.3us
    link: cable
    span: 16us
    text: >-
      The request is 04: nibble mode, with the Device ID bit. Select high will mean yes.
  - at: 43.9us
    link: cable
    span: 50us
    text: The first two bytes are 00 1D. The length is 29, high byte first, and counts these two.
  - at: 437.3us
    link: cable
    span: 20us
    text: The request 05 asks for the ID in byte mode. The printer starts again from the length.
  - at: 766us
    link: cable
    span: 60us
    text: The request 14 asks for it in ECP. The host must first turn the channel round, by lowering nInit.
  - at: 972.9us
    part: pc
    span: 1ms
    text: The same text took 425, 297 and 242 µs. Software made every edge, so fewer edges meant less time.
