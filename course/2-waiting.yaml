version: 1
title: Who waits for whom?
lesson:
  id: waiting
  text: |
    A PC can make bytes far faster than a printer can put them on paper. When its buffer is full, the printer holds `Busy` high. That one wire is all the flow control there is.

    Nothing forces the PC to look at it. A driver that only pauses between bytes works with a fast printer, and loses letters with a slow one.
  try: Move the printer's speed up until every letter arrives, and then down again. Watch `Busy`.
  task: Make the driver print the whole line with the printer at 10,000 bytes a second, and waste no time.
  hint: Bit 7 of `STATUS` is 1 while `Busy` is low. Put `wait_for(STATUS, 0x80, 0x80)` in place of the `delay`.
  solution:
    speed: 10000
    pc.script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in "Wait for me, please.\n".elem_ords():
          wait_for(STATUS, 0x80, 0x80)  # The port inverts Busy.
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)
params:
  speed: {default: 10000, min: 10000, max: 60000, step: 5000, label: Bytes printed in a second}
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in "Wait for me, please.\n".elem_ords():
          delay(20 * US)  # Surely that is long enough?
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)
  lpt1: {type: ecp-port}
  printer: {type: printer, buffer: 2, speed: {param: speed}}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: printer.received, equals: "Wait for me, please.\n", text: The whole line is printed}
  - {that: cable.bytes_per_second, at_least: 10000, at_most: 13000, text: The slow printer sets the pace}
editable: [pc.script]
