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
notes:
  - at: 11.6us
    link: cable
    span: 20us
    text: >-
      The question goes first, in compatibility mode: byte mode carries data only toward the host.
  - at: 69.3us
    link: cable
    span: 16us
    text: The host strobes the request 01, for byte mode. The printer accepts by leaving Select high.
  - at: 74.9us
    part: lpt1
    span: 12us
    text: The direction bit in dcr makes the port let go of the data lines (event 14). The oldest ports cannot do that.
  - at: 78.6us
    link: cable
    span: 14us
    text: nAutoFd low has asked for a byte. The printer puts all eight bits on the data lines, and lowers nAck.
  - at: 81.3us
    link: cable
    span: 14us
    text: The host raises nAutoFd and pulses nStrobe as its receipt. Here that pulse latches nothing.
  - at: 125.9us
    link: cable
    span: 20us
    text: nFault has stayed high after the last byte, so there is no more, and the host terminates.
