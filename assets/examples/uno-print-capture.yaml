# An Arduino stands in for a printer, and passes each byte to its serial port. It keeps Busy high until the UART has
# taken the byte, so the host goes at the UART's pace. The source is firmware/print-capture.c.
version: 1
title: An Arduino captures a print job
files:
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
  uno: {type: arduino-uno, firmware: print-capture.hex, connector: peripheral, wiring: print-capture}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, uno.port]}
checks:
  - {that: uno.received, equals: "Every byte of this line should arrive.\n"}
notes:
  - at: 13us
    link: cable
    span: 10us
    text: nStrobe falls. The gadget's loop sees that, and raises Busy within the 500 ns that the standard allows.
  - at: 60us
    link: cable
    span: 120us
    text: The UART has room for two bytes. For the third, Busy stays high until the first has gone.
  - at: 500us
    part: uno
    span: 600us
    text: From here the host goes at the UART's pace, 85 µs a byte, and nothing is lost.
