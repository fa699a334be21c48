# The PC passes control to an mcu, which reads the multimeter, hands control back and reports.
# Watch the two controller states: CACS to CIDS on one chip, and CIDS, CADS, CACS on the other.
version: 1
title: Passing control between two WD9914s
parts:
  pc:
    type: pc
    script: |
      load("wd9914.star", "open_controller", "pass_control", "read", "wait_control")

      card = open_controller(address = 0)
      delay(MS)
      pass_control(card, 9)  # Talk address 9, TCT, and then ATN is let go.
      wait_control(card)
      print("in charge again; the mcu measured", str(bytes(read(card, 9))).strip())
  card: {type: wd9914}
  meter: {type: multimeter, volts: 1.5}
  chip: {type: wd9914}
  mcu:
    type: mcu
    script: |
      load("wd9914.star", "open_instrument", "pass_control", "read", "send", "wait_control", "write")

      chip = open_instrument(9)
      wait_control(chip)  # TCT arrives as an unrecognised command, and firmware answers it with rqc.
      print("in charge")
      write(chip, 22, "MEAS:VOLT:DC?\n")
      reading = read(chip, 22)
      expect(float(str(bytes(reading)).strip()), 1.5, "volts")
      pass_control(chip, 0)
      send(chip, reading)
links:
  isa: {ends: [pc.bus, card.bus]}
  gpib: {ends: [card.port, meter.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 80us
    part: card
    span: 200us
    text: IFC makes the PC's card the controller in charge.
  - at: 1.1547ms
    link: gpib
    span: 24us
    text: It makes device 9 the talker and sends TCT, take control. Then it lets go of ATN.
  - at: 1.163ms
    part: chip
    span: 24us
    text: The mcu's chip has asserted ATN, and now sends the commands.
  - at: 1.422ms
    part: meter
    span: 70us
    text: It has asked the meter for a reading, and takes the answer. The PC only stands by.
  - at: 1.491ms
    link: gpib
    span: 40us
    text: Talk 0 and TCT hand control back.
  - at: 1.5203ms
    part: card
    span: 90us
    text: In charge again, the PC reads the result from the mcu as from any instrument.
