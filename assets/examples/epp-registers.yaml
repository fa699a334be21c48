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
actions:
  - {at: 60us, part: device, do: interrupt}  # Events 70 and 71: a pulse on nAck (Intr), which disturbs no cycle.
