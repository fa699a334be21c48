# A port that can let go of its data wires reads a whole byte in each handshake, and pulses nStrobe to say so.
version: 1
title: Byte mode turns the data wires round
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "BYTE", "byte_read", "compat_write", "negotiate", "open_port", "terminate")

      port = open_port()
      compat_write(port, "Status?\n")  # Byte mode goes one way, so the question goes in compatibility mode.
      expect(negotiate(port, BYTE), True, "byte mode")
      reply = byte_read(port)  # Events 14, then 7, 15, 9, 10, 16, 13, 11 and 17 until nFault stays high.
      terminate(port)
      expect(reply, "Ready")
      print("the printer says", bytes(reply))
  lpt1: {type: ecp-port}
  printer: {type: printer, reply: Ready}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
