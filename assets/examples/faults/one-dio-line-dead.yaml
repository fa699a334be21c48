# Readings have the right length and the wrong characters. The meter hears DIO3, but cannot pull it low.
# The fix: empty the meter's `open_drivers`.
version: 1
title: One data line's driver is dead
parts:
  ctl:
    type: gpib-controller
    script: |
      write(22, "READ?\n")
      reading = str(bytes(read(22))).strip()
      print(reading)
      expect(reading, "+1.23450000E+00")
  dmm: {type: multimeter, aperture: 20us, open_drivers: [DIO3]}
links:
  gpib: {ends: [ctl.port, dmm.port]}
notes:
  - at: 15.3us
    link: gpib
    span: 16us
    text: DIO3 works while the controller sends, so the wire is sound, and the meter understands its query.
  - at: 52us
    part: dmm
    span: 12us
    text: The meter means to send a point, 2E, but DIO3 stays high. It arrives as a star, 2A.
  - at: 83us
    part: dmm
    span: 44us
    text: >-
      DIO3 never fell in the whole reply: 4 became 0, and E became A. The fix: empty the meter's open_drivers.
