# An ECP command with its top bit set is a channel address. The host marks a command with nAutoFd low, and the
# peripheral with Busy low. What each channel means is up to the device: this printer replies on channel 77.
version: 1
title: ECP channels, in both directions
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "ecp_channel", "ecp_read", "ecp_write", "negotiate", "open_port", "terminate")

      port = open_port()
      expect(negotiate(port, ECP), True, "ECP")  # Both ends start on channel 0.
      for channel, text in [(1, "One\n"), (2, "Two\n")]:
          ecp_channel(port, channel)
          ecp_write(port, text)

      # The port's FIFO would drop the printer's address, so software makes these handshakes.
      reply = ecp_read(port, 2)
      expect([port["channel"], bytes(reply)], [77, b"OK"])
      print("channel", port["channel"], "says", bytes(reply))
      terminate(port)
  lpt1: {type: ecp-port}
  printer: {type: printer, reply: OK, reply_channel: 77}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
notes:
  - at: 18us
    link: cable
    span: 16us
    text: ECP is set up, facing forward. Both ends start on channel 0.
  - at: 28.2us
    link: cable
    span: 8us
    text: >-
      nAutoFd is low with this byte, which makes it a command. Its top bit is set, so it is an address: channel 1.
  - at: 38.2us
    part: printer
    span: 16us
    text: The data that followed was for channel 1. A second address now chooses channel 2.
  - at: 51.6us
    link: cable
    span: 12us
    text: >-
      The host lowers nInit and the printer lowers PError: the channel is turned round.
  - at: 56.6us
    link: cable
    span: 16us
    text: In reverse, Busy low marks a command. The printer names channel 77 ahead of its reply.
