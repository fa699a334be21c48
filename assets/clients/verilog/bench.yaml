# Strobe's PC and its driver talk to epp_core.v, which takes the place of the script of fpga.
version: 1
title: A Verilog EPP core
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "EPP", "epp_read", "epp_read_address", "epp_write", "epp_write_address", "negotiate",
           "open_port", "terminate")

      REGISTERS = {0x22: 0x60, 0x5A: 0xB0, 0xC7: 0xFF}

      port = open_port()
      expect(negotiate(port, ECP), False, "ECP")
      expect(negotiate(port, EPP), True, "EPP")
      for address, value in REGISTERS.items():
          epp_write_address(port, address)
          epp_write(port, [value])
      for address, value in REGISTERS.items():
          epp_write_address(port, address)
          expect(epp_read(port, 1), [value])
      expect(epp_read_address(port), 0xC7)
      terminate(port)
      print("the registers read back")
  lpt1: {type: ecp-port}
  fpga: {type: pins, connector: peripheral}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, fpga.port], length: 2m}
