# Before IEEE 1284, printers differed in when Busy rose and in where the nAck pulse fell (Annex C). Compare those two
# wires on the three cables. A host that waits for the pulse and for Busy to be low is safe with all of them.
version: 1
title: Three Centronics printers, three handshakes
parts:
  pc:
    type: pc
    pos: [0, 0]
    script: |
      def send(base, text):
          data, status, control = base, base + 1, base + 2
          for byte in text.elem_ords():
              outb(data, byte)
              outb(control, 0x0D)  # nStrobe low, for the 1 µs of an access.
              outb(control, 0x0C)
              wait_for(status, 0x40, 0x00)  # nAck falls,
              wait_for(status, 0xC0, 0xC0)  # and is high again with Busy low. The port inverts Busy.

      for base in [0x378, 0x278, 0x268]:
          send(base, "Hi!\n")
  lpt1: {type: ecp-port, pos: [180, 0]}
  lpt2: {type: ecp-port, base: 0x278, irq: 5, dma: 1, pos: [810, 0]}
  lpt3: {type: ecp-port, base: 0x268, irq: 9, dma: 2, pos: [1440, 0]}
  a: {type: centronics-printer, busy: after-strobe, ack: after-busy, pos: [560, 0]}  # The original timing.
  b: {type: centronics-printer, busy: while-strobe, ack: while-busy, pos: [1190, 0]}
  c: {type: centronics-printer, busy: while-strobe, ack: in-busy, pos: [1820, 0]}  # The one that IEEE 1284 chose.
links:
  isa: {ends: [pc.bus, lpt1.bus, lpt2.bus, lpt3.bus]}
  after-busy: {ends: [lpt1.port, a.port], length: 2m}
  while-busy: {ends: [lpt2.port, b.port], length: 2m}
  in-busy: {ends: [lpt3.port, c.port], length: 2m}
notes:
  - at: 3us
    link: after-busy
    span: 24us
    text: The original timing. Busy rises only once nStrobe has risen again, so for a moment the printer looks ready.
  - at: 15.6us
    link: after-busy
    span: 24us
    text: Busy has already fallen when the nAck pulse comes. A host that watches only Busy is ahead of it.
  - at: 86us
    link: while-busy
    span: 28us
    text: The second printer raises Busy while nStrobe is still low.
  - at: 101.9us
    link: while-busy
    span: 28us
    text: Its Busy falls in the middle of the nAck pulse.
  - at: 195.4us
    link: in-busy
    span: 28us
    text: >-
      The third ends its nAck pulse before Busy falls, so either wire is safe to wait on. IEEE 1284 chose this order.
