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
