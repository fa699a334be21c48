# A Level 1 port and printer that work on 2 m of cable fail on 15 m.
# Their drivers do not match the cable, and their pull-ups must charge all of it. Set `length: 2m`, and nothing is found.
version: 1
title: Volts on a cable that is too long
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
    length: 15m
    connectors: A-B
    electrical: {host: level-1, peripheral: level-1}
expect: [cable-delay, overshoot, double-crossing, rise-time]
notes:
  - at: 2.92us
    link: cable
    span: 800ns
    text: >-
      nStrobe has fallen, and goes below ground at the printer. On 2 m the reflection is back before the edge is over, which hides it.
  - at: 4us
    link: cable
    span: 1.5us
    text: >-
      The port lets nStrobe go, and the pull-ups charge the cable in steps, one for each round trip of 150 ns.
  - at: 4.25us
    link: cable
    span: 4us
    text: >-
      nAck goes below ground in the same way at the port. Level 1 is promised only 2 m (8.3.2); Level 2 is made for longer cables.
