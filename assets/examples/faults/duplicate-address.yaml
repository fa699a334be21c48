# Two meters look like one, whose readings are wrong. Both have the address 22, so both talk, and their bytes are
# ORed together. The fix: set dmm2's `address` to 23.
version: 1
title: Two instruments at one address
parts:
  ctl:
    type: gpib-controller
    script: |
      print("found", [addr for addr in [22, 23] if listens(addr)])
      write(22, "READ?\n")
      reading = str(bytes(read(22))).strip()
      print(reading)
      expect(reading, "+1.23450000E+00")
  dmm1: {type: multimeter, address: 22, volts: 1.2345, aperture: 20us}
  dmm2: {type: multimeter, address: 22, volts: 4.096, aperture: 20us}
links:
  gpib: {ends: [ctl.port, dmm1.port, dmm2.port]}
