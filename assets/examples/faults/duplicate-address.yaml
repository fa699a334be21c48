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
notes:
  - at: 12us
    link: gpib
    span: 20us
    text: The scan finds a listener at 22. NDAC low cannot tell one from two.
  - at: 58.5us
    link: gpib
    span: 20us
    text: Both meters take the query, and both measure.
  - at: 83us
    link: gpib
    span: 16us
    text: Both talk, in step. Low wins on each line, so their 1 and 4 arrive as 5.
  - at: 116.8us
    part: dmm2
    span: 44us
    text: >-
      The reading is neither meter's. The fix: set dmm2's address to 23.
