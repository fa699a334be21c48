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
notes:
  - at: 812.6us
    part: chip
    span: 16us
    text: Resetting the chip took 800 µs. Now it accepts EPP by itself, and only then interrupts the firmware.
  - at: 818.5us
    part: chip
    span: 8us
    text: An address cycle, strobed by nSelectIn, puts 1 in EAR and interrupts the firmware.
  - at: 822.5us
    link: cable
    span: 10us
    text: >-
      Data cycles, strobed by nAutoFd, go through the FIFO. The chip answers each on Busy with no help from firmware.
  - at: 946.2us
    link: cable
    span: 30us
    text: The firmware has the text and the address 2. It pulses Intr (nAck), and turns the FIFO round for the capitals.
  - at: 1.2546ms
    part: chip
    span: 30us
    text: >-
      The host has waited 400 µs, since a read gets only 10 µs. The reply is ready in the FIFO, and each read takes a
      byte.
  - at: 1.2799ms
    link: cable
    span: 120us
    text: >-
      EPP has no termination handshake: the host holds nInit low for 50 µs.
