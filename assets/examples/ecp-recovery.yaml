# A printer stops answering in mid-byte. After 35 ms the host counts what its port still holds, breaks off the byte
# (events 72 to 75) and sends the rest again. The port is the first example of the ECP port standard's Appendix C.
version: 1
title: Host recovery from a stalled byte
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "RECOVERY_TIME", "ecp_flush", "ecp_recover", "ecp_write", "negotiate", "open_port", "terminate")

      port = open_port()
      expect(negotiate(port, ECP), True, "ECP")
      ecp_write(port, "Before.\n")
      delay(50 * US)  # The paper runs out.

      text = "None of these bytes gets lost.\n"
      ecp_write(port, text)
      if not ecp_flush(port, RECOVERY_TIME):
          unsent = ecp_recover(port)
          print("stalled at event 35: sending %d bytes again" % unsent)
          ecp_write(port, text[-unsent:])
      terminate(port)
  lpt1: {type: ecp-port, fifo: 32, transceiver: true}
  printer: {type: printer, withholds: event-36}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
actions:
  - {at: 80us, part: printer, do: paper-out}
  - {at: 35400us, part: printer, do: paper-in}
notes:
  - at: 30.2us
    link: cable
    span: 16us
    text: >-
      ECP at work: nStrobe falls, Busy answers, nStrobe rises and Busy falls.
  - at: 80us
    part: printer
    span: 60us
    text: The paper runs out. This printer does not raise Busy to say so; it will just not answer.
  - at: 95us
    link: cable
    span: 30us
    text: nStrobe falls and gets no answer. The host is stuck in the middle of a byte.
  - at: 35.1589ms
    part: lpt1
    span: 200us
    text: >-
      After 35 ms the driver gives up. It fills the FIFO to count the room in it, and so learns how much was never sent.
  - at: 35.251ms
    link: cable
    span: 16us
    text: nInit low takes the byte back, and the printer agrees on PError (events 72 to 75).
  - at: 35.405ms
    part: printer
    span: 200us
    text: The driver has queued the 31 bytes again. Paper is loaded, and they cross, with none lost or doubled.
