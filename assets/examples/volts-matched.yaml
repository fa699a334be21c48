# Level 2 as 8.3.4 draws it: a 50 Ω driver sends half a step down a 62 Ω cable, and the far end doubles it.
# The reflection comes back to a driver that matches the cable, and ends there.
version: 1
title: Volts on a matched cable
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
    length: 10m
    connectors: C-C
    electrical: {host: level-2, peripheral: level-2, impedance: 62}
notes:
  - at: 2.78us
    link: cable
    span: 300ns
    text: >-
      nStrobe falls. The driver's 50 Ω and the cable's 62 Ω divide the step, so the port's pin stops half way.
  - at: 2.82us
    link: cable
    span: 300ns
    text: >-
      After 50 ns the wave meets the printer's 1.2 kΩ pull-up. Nine tenths of it reflect, which nearly doubles it.
  - at: 2.87us
    link: cable
    span: 300ns
    text: >-
      The reflection is back, and completes the port's step. Little reflects again, so 10 m works as well as 2 m.
