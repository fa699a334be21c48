# Any port can read a peripheral, four bits at a time on its status wires. Here the printer has nothing to say at
# first, so the host sleeps in reverse idle until a pulse on nAck interrupts it.
version: 1
title: Nibble mode, and the reverse-idle interrupt
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "NIBBLE", "negotiate", "nibble_read", "open_port", "terminate", "wait_reverse_data")

      port = open_port()
      expect(negotiate(port, NIBBLE), True, "nibble mode")  # The one request that a low Select accepts.
      wait_reverse_data(port)  # Events 7, and 18 to 21.
      reply = nibble_read(port)  # Events 7 to 13: the low nibble, then the high one.
      terminate(port)
      expect(reply, "Ink low")
      print("the printer says", bytes(reply))
  lpt1: {type: ecp-port}
  printer: {type: printer, reply: Ink low, reply_after: 70us}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
notes:
  - at: 12.3us
    link: cable
    span: 16us
    text: >-
      The request 00 asks for nibble mode, which every IEEE 1284 device has. For this one request, Select low means yes.
  - at: 18.9us
    link: cable
    span: 20us
    text: >-
      The host lowers nAutoFd, but nFault is high: there is nothing to read. The link rests in reverse idle.
  - at: 71.5us
    part: lpt1
    span: 16us
    text: The printer now has a message. It lowers nFault and pulses nAck, which interrupts the PC.
  - at: 81.5us
    link: cable
    span: 16us
    text: The low four bits are on nFault, Select, PError and Busy, and nAck low says that they are valid.
  - at: 90.3us
    link: cable
    span: 20us
    text: The high four bits follow, and make the letter I. The data lines play no part.
  - at: 179.3us
    link: cable
    span: 24us
    text: nFault is high after the last byte, so the host terminates.
