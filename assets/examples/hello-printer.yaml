# The Centronics handshake on bare registers: wait for Busy to be low, put out the byte, pulse nStrobe.
version: 1
title: Hello, printer
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in "Hello, printer!\n".elem_ords():
          wait_for(STATUS, 0x80, 0x80)  # The port inverts Busy.
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low. An access takes 1 µs, which is long enough.
          outb(CONTROL, 0x0C)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
