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
