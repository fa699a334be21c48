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
