# An EPP device made of a CD1283. Addresses go to EAR and interrupt the firmware; data goes through the FIFO.
# Address 1 takes text. Address 2 gives it back in capitals, and the device pulses Intr as it loads them.
version: 1
title: An EPP device built on the CD1283
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "EPP", "epp_read", "epp_read_address", "epp_write", "epp_write_address", "negotiate",
           "open_port", "terminate", "wait_online")

      port = open_port()
      wait_online(port)
      expect(negotiate(port, EPP), True, "EPP")
      epp_write_address(port, 1)
      epp_write(port, "quiet, please")
      epp_write_address(port, 2)
      expect(epp_read_address(port), 2, "EAR")
      delay(400 * US)  # A read gets only 10 µs, so the device must have turned its FIFO round first.
      reply = epp_read(port, 13)
      terminate(port)
      expect(reply, "QUIET, PLEASE")
      print("read", bytes(reply))
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu:
    type: mcu
    script: |
      load("cd1283.star", "interrupt_host", "open_chip", "receive", "send")

      chip = open_chip(stale = 1)
      got = 0
      while got < 13 or chip["address"] != 2:
          got += receive(chip, got, 64 - got)
      mem_write(0x100, str(bytes(mem_read(0, got))).upper())
      interrupt_host(chip)
      expect(send(chip, 0x100, got), True, "the host read it all")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port], length: 2m}
  local: {ends: [mcu.bus, chip.bus]}
