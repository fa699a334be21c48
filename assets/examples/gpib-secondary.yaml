# Two meters share the primary address 9, as cards in one mainframe do. Neither answers to it alone: the secondary
# address that follows picks one.
version: 1
title: Secondary addresses share a primary
parts:
  ctl:
    type: gpib-controller
    script: |
      expect(listens(9), False, "the primary address alone")

      for secondary in [1, 2, 3]:
          addr = (9, secondary)
          if listens(addr):
              write(addr, "READ?\n")
              print(addr, "reads", str(bytes(read(addr))).strip())
          else:
              print(addr, "is not there")
  slot1: {type: multimeter, address: 9, secondary: 1, volts: 5, aperture: 20us}
  slot3: {type: multimeter, address: 9, secondary: 3, volts: -12, aperture: 20us}
links:
  gpib: {ends: [ctl.port, slot1.port, slot3.port]}
