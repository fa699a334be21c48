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
notes:
  - at: 12us
    link: gpib
    span: 20us
    text: Listen 9 alone addresses nobody. With ATN released NDAC floats high, which shows that there is no listener.
  - at: 28.6us
    part: slot1
    span: 16us
    text: The secondary address 1 follows listen 9, and completes slot1's address. This time NDAC stays low.
  - at: 75.8us
    link: gpib
    span: 16us
    text: A talk address takes a secondary in the same way.
  - at: 136.6us
    link: gpib
    span: 20us
    text: Nothing is at 9.2, so NDAC rises again.
  - at: 210us
    part: slot3
    span: 50us
    text: The other meter answers as 9.3.
