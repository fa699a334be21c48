# EPP makes the cable a small processor bus. nSelectIn strobes an address and nAutoFd a data byte; nStrobe low means
# a write; and the processor's own cycle is stretched until the device answers on Busy (nWait).
version: 1
title: EPP reads and writes registers
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "EPP", "epp_read", "epp_read_address", "epp_write", "epp_write_address", "negotiate", "open_port", "terminate")

      REGISTERS = {0x22: 0x60, 0x5A: 0xB0, 0xC7: 0xFF}

      port = open_port()
      expect(negotiate(port, EPP), True, "EPP")
      for address, value in REGISTERS.items():
          epp_write_address(port, address)  # Events 56 to 61.
          epp_write(port, [value])  # Events 62, 58, 63, 60 and 61.
      for address, value in REGISTERS.items():
          epp_write_address(port, address)
          expect(epp_read(port, 1), [value])  # Events 67, 65, 58, 63, 66 and 60.
      expect(epp_read_address(port), 0xC7)  # Event 64 starts an address read.
      terminate(port)  # Events 68 and 69: a pulse on nInit.
      print("the registers read back")
  lpt1: {type: ecp-port}
  device: {type: epp-device}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, device.port], length: 2m}
notes:
  - at: 15us
    link: cable
    span: 14us
    text: The device accepts the request 40, for EPP.
  - at: 20.6us
    link: cable
    span: 3us
    text: >-
      An address cycle: nStrobe low says write, nSelectIn strobes, and Busy answers. Register 22 is chosen.
  - at: 22.6us
    part: device
    span: 3us
    text: A data cycle is the same, but nAutoFd strobes. One outb has made it all.
  - at: 36.6us
    link: cable
    span: 3us
    text: >-
      With nStrobe high it is a read. The device drives the data lines, and the processor's own cycle waits for Busy.
  - at: 57.9us
    link: cable
    span: 110us
    text: A pulse of 50 µs on nInit ends EPP.
