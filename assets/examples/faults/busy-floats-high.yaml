# Nothing prints, and the status says both busy and out of paper. The printer is off, and the port's pull-ups hold
# every status line high. The fix: delete the `power-off` action.
version: 1
title: Busy floats high
patience: 20ms
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      delay(10 * US)
      print("the status is 0x%X" % (inb(STATUS) & 0xF8))
      delay(10 * US)
      for byte in "Hello\n".elem_ords():
          wait_for(STATUS, 0x80, 0x80)  # The port inverts Busy.
          outb(DATA, byte)
          outb(CONTROL, 0x0D)
          outb(CONTROL, 0x0C)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
actions:
  - {at: 0, part: printer, do: power-off}
notes:
  - at: 1us
    part: printer
    span: 20us
    text: The printer is off, so it drives none of the five status lines. The port's pull-ups hold them all high.
  - at: 11us
    part: lpt1
    span: 20us
    text: >-
      dsr reads 78: busy and out of paper, yet on line and with no error. No real printer says all that at once.
  - at: 22us
    part: pc
    span: 20us
    text: The script polls for Busy to fall, and nStrobe never moves.
  - at: 20.02ms
    part: printer
    span: 42ms
    text: >-
      The run has stalled. The fix: delete the power-off action, and the printer pulls Busy and PError low.
