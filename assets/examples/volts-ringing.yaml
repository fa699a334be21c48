# Fast, strong drivers on a cheap cable: each edge bounces between the ends, and crosses a threshold twice.
# Remove `driver`, `edge` and `cable` to see the same bytes arrive cleanly.
version: 1
title: Volts on a cable that rings
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in "Hello\n".elem_ords():
          wait_for(STATUS, 0x80, 0x80)
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable:
    ends: [lpt1.port, printer.port]
    length: 3m
    connectors: A-B
    electrical: {cable: cheap, driver: 15, edge: 3ns}
expect: [overshoot, double-crossing, crosstalk]
notes:
  - at: 2.775us
    link: cable
    span: 300ns
    text: >-
      nStrobe falls. A 15 Ω driver puts nearly the whole step on a 120 Ω cable, and doubled at the printer it goes far below ground.
  - at: 2.81us
    link: cable
    span: 300ns
    text: >-
      The driver has sent the reflection back inverted, and the printer's pin is back up at 1.9 V. A real printer might print the letter twice.
  - at: 2.9us
    link: cable
    span: 600ns
    text: >-
      Each round trip takes 30 ns, and keeps nearly two thirds of the error. A driver that matched the cable would end it at once.
