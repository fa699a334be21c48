# Each meter is given a data line of its own. When the controller asserts ATN and EOI together, those that want
# service pull their lines at once, with no handshake: 2 µs asks them all.
version: 1
title: A parallel poll asks everyone at once
parts:
  ctl:
    type: gpib-controller
    script: |
      UNL, LISTEN, PPC, PPE, IF_TRUE = 0x3F, 0x20, 0x05, 0x60, 0x08

      for line, addr in enumerate([21, 22, 23]):
          command([UNL, LISTEN + addr, PPC, PPE + IF_TRUE + line])
      expect(ppoll(), 0b000)

      write(21, "*SRE 16;*OPC?\n")  # A reply that waits is now a reason for service.
      write(23, "*SRE 16;*OPC?\n")
      expect(ppoll(), 0b101)
      print("DIO1 and DIO3 answer: devices 21 and 23")

      read(21)
      expect(ppoll(), 0b100)
      print("only DIO3 answers, now that 21 has been read")
  dmm1: {type: multimeter, address: 21}
  dmm2: {type: multimeter, address: 22}
  dmm3: {type: multimeter, address: 23}
links:
  gpib: {ends: [ctl.port, dmm1.port, dmm2.port, dmm3.port]}
notes:
  - at: 11.8us
    link: gpib
    span: 12us
    text: >-
      PPC, and then PPE, gives the listener a data line of its own: DIO1 for device 21.
  - at: 34.6us
    link: gpib
    span: 6us
    text: ATN and EOI together are a parallel poll. Nobody wants service yet, so no line falls.
  - at: 79us
    part: dmm1
    span: 20us
    text: Device 21 has a reply waiting, which it has been told is a reason for service.
  - at: 127.9us
    link: gpib
    span: 6us
    text: Devices 21 and 23 pull DIO1 and DIO3 at once. There is no handshake, and the poll takes 2 µs.
  - at: 147us
    link: gpib
    span: 6us
    text: Device 21 has been read, so only DIO3 answers.
