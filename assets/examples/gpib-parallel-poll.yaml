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
