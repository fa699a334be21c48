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
