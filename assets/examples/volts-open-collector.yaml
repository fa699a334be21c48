# An open collector only pulls down, so a weak pull-up must charge the whole cable for each rising edge.
# With `pull_up: 1.2k` the edges meet the limit of 120 ns, which is why Level 2 asks for that value.
version: 1
title: Volts from a slow open collector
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
    length: 2m
    connectors: A-B
    electrical: {host: open-collector, pull_up: 10k}
expect: [rise-time]
notes:
  - at: 2.79us
    link: cable
    span: 2us
    text: >-
      nStrobe falls quickly, because the transistor is strong.
  - at: 4us
    link: cable
    span: 2us
    text: >-
      The transistor has let go, and only the pull-ups raise the wire. It creeps through the band where a receiver may read either level.
  - at: 4.5us
    link: cable
    span: 4us
    text: >-
      The wire is high at last. The logic trace above it rose at once: it shows what the port meant, and not what the printer got.
