# A print-capture gadget lowers Busy before it has passed the byte on, and misses the strobes that come meanwhile. The
# source is firmware/print-capture.c with -DLOSSY. The fix: set the firmware to print-capture.hex.
version: 1
title: An Arduino loses bytes
files:
  print-capture-lossy.hex: {path: firmware/print-capture-lossy.hex}
  print-capture.hex: {path: firmware/print-capture.hex}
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
expect: [t-busy]
notes:
  - at: 13us
    link: cable
    span: 10us
    text: The gadget sees nStrobe fall, and raises Busy in time.
  - at: 25us
    link: cable
    span: 20us
    text: It lowers Busy before the byte has gone to the UART, which has room for only two.
  - at: 40us
    link: cable
    span: 30us
    text: The program is waiting for the UART, and Busy is low. The host strobes byte after byte, and nothing takes them.
  - at: 150us
    part: uno
    span: 200us
    text: >-
      Only a few bytes reach the serial port. The fix: set the firmware to print-capture.hex, which keeps Busy high
      until the UART has the byte.
