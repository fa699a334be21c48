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
