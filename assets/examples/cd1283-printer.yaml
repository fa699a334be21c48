# A printer made of a CD1283 and its firmware. The PC asks who it is, prints a line in compatibility mode and one in
# ECP, and then reads its status by nibbles. Watch the FIFO turn round for each answer.
version: 1
title: A printer built on the CD1283
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP_RLE", "NIBBLE", "compat_write", "device_id", "ecp_write", "negotiate", "nibble_read",
           "open_port", "terminate", "wait_online", "wait_reverse_data")

      port = open_port()
      wait_online(port)
      print("found", device_id(port))
      compat_write(port, "A strobe for each byte\n")
      expect(negotiate(port, ECP_RLE), True, "ECP with RLE")
      ecp_write(port, "=" * 40 + "\n\f")  # The rule crosses as a count and one byte.
      terminate(port)

      expect(negotiate(port, NIBBLE), True, "nibble mode")
      wait_reverse_data(port)
      print("the printer says", bytes(nibble_read(port)))
      terminate(port)
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu:
    type: mcu
    script: |
      load("cd1283.star", "open_chip", "receive", "send")

      chip = open_chip(id = "MFG:Strobe;MDL:Line printer;CMD:TXT,PCL;", stale = 2)
      got = 0
      while not got or mem_read(got - 1, 1) != [12]:  # Up to the form feed.
          got += receive(chip, got, 1024 - got)
      lines = str(bytes(mem_read(0, got - 1))).splitlines()
      for line in lines:
          print(line)
      expect(lines, ["A strobe for each byte", "=" * 40])

      status = "%d lines printed" % len(lines)
      mem_write(0x1000, status)
      expect(send(chip, 0x1000, len(status)), True, "the host took the status")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port], length: 2m}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 812.6us
    part: chip
    span: 16us
    text: The chip accepts the request 04 and interrupts. The firmware learns that the host wants the Device ID.
  - at: 841.9us
    part: chip
    span: 50us
    text: >-
      The firmware has turned the FIFO toward the host and filled it. The ID leaves a nibble at a time, its length
      first.
  - at: 1.4168ms
    link: cable
    span: 20us
    text: Back in compatibility mode, the FIFO faces the firmware again. The chip makes Busy and nAck for each strobe.
  - at: 1.5789ms
    link: cable
    span: 20us
    text: >-
      After a second negotiation, the next line goes by ECP: four edges to a byte, and no nAck pulse.
  - at: 1.8604ms
    link: cable
    span: 20us
    text: >-
      The host has been waiting in reverse idle. The firmware now has a status to send, so the chip pulses nAck to call
      it.
  - at: 2.0792ms
    part: pc
    span: 250us
    text: The status has come back by nibbles, and the host terminates.
