# Half the letters print one code too low, and each line ejects a page. Pin 2, the lowest data line, is stuck low.
# The fix: delete the `stick-low` action.
version: 1
title: A data line is stuck low
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "compat_write", "open_port")
      DATA = 0x378

      compat_write(open_port(), "Strobe prints\r\ntwo lines of text.\r\n")

      # The data register reads the wires, so a driver can test them.
      outb(DATA, 0xFF)
      expect(inb(DATA), 0xFF, "the data lines")
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
actions:
  - {at: 0, link: cable, do: stick-low, wire: D0}
notes:
  - at: 9.9us
    part: lpt1
    span: 12us
    text: The script writes 53, an S, to the data register. D0 should rise, and stays low.
  - at: 11.6us
    link: cable
    span: 12us
    text: The printer latches 52, an R. The handshake is clean, so neither end notices.
  - at: 105.8us
    part: printer
    span: 30us
    text: CR, 0D, has lost the same bit and become a form feed, 0C.
  - at: 262.6us
    link: cable
    span: 270us
    text: >-
      D0 has never moved, and FF reads back as FE. The fix: delete the stick-low action.
