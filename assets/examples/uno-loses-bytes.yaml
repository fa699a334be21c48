# A print-capture gadget lowers Busy before it has passed the byte on, and misses the strobes that come meanwhile. The
# source is firmware/print-capture.c with -DLOSSY, and the example uno-print-capture has the fix.
version: 1
title: An Arduino loses bytes
files:
  print-capture-lossy.hex: {path: firmware/print-capture-lossy.hex}
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      delay(10 * US)  # The gadget starts up.
      for byte in "Every byte of this line should arrive.\n".elem_ords():
          wait_for(STATUS, 0x80, 0x80)  # The port inverts Busy.
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)
  lpt1: {type: ecp-port}
  uno: {type: arduino-uno, firmware: print-capture-lossy.hex, connector: peripheral, wiring: print-capture}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, uno.port]}
