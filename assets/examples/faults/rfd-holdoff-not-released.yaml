# A device takes its first message, and the second one hangs. Its WD9914 holds NRFD after each END, as hdfe asks, and
# the firmware never lets go. The fix: set `RELEASE = True` in the firmware, so that it writes rhdf.
version: 1
title: An RFD holdoff is never released
patience: 20ms
parts:
  ctl:
    type: gpib-controller
    script: |
      delay(20 * US)  # The firmware sets its chip up.
      write(9, "FIRST")
      write(9, "SECOND")
  chip: {type: wd9914}
  mcu:
    type: mcu
    background: true
    script: |
      RELEASE = False

      load("wd9914", "AUX_hdfe", "AUX_rhdf", "AUX_swrst", "Address", "AuxiliaryCmd", "BI", "DataIn", "END", "IntMask0", "IntMask1", "IntStatus0", "cs")

      def aux(code):
          outb(AuxiliaryCmd, code)
          delay(US)

      outb(Address, 9)
      outb(IntMask0, BI)
      outb(IntMask1, 0)
      aux(AUX_hdfe | cs)  # Hold off at the end of each message.
      aux(AUX_swrst)

      message = []
      while True:
          wait_irq()
          status = inb(IntStatus0)
          if status & BI:
              message.append(inb(DataIn))
          if status & END:
              print("took", str(bytes(message)))
              message = []
              if RELEASE:
                  aux(AUX_rhdf)
links:
  gpib: {ends: [ctl.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 0.7us
    part: chip
    span: 4us
    text: The firmware writes hdfe, so that the chip will hold off the bus after each END.
  - at: 48.7us
    link: gpib
    span: 16us
    text: The first message ends with EOI. Reading Data In does not release NRFD this time.
  - at: 59us
    link: gpib
    span: 16us
    text: Commands still get through, because a holdoff applies only to data.
  - at: 66us
    part: chip
    span: 16us
    text: ATN rises, and the chip pulls NRFD low again. DAV cannot fall for the second message.
  - at: 20.063ms
    part: mcu
    span: 42ms
    text: >-
      The run has stalled. The fix: set RELEASE = True in the firmware, so that it writes rhdf.
