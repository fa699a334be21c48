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
