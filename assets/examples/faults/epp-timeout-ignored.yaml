# An EPP write seems to succeed, but bytes are missing. The peripheral is late, the port gives up on those cycles,
# and the script never reads the timeout bit. The fix: set `CHECK_TIMEOUT = True` in the PC's script.
version: 1
title: An EPP timeout goes unnoticed
parts:
  pc:
    type: pc
    script: |
      CHECK_TIMEOUT = False

      load("ieee1284.star", "EPP", "negotiate", "open_port", "terminate", "wait_online")
      DSR, EPP_DATA, TIMEOUT = 0x379, 0x37C, 0x01

      port = open_port()
      wait_online(port)
      expect(negotiate(port, EPP), True, "EPP")
      for n in range(32):
          outb(EPP_DATA, n)
          while CHECK_TIMEOUT and inb(DSR) & TIMEOUT:
              outb(DSR, TIMEOUT)  # Writing 1 clears it.
              outb(EPP_DATA, n)
      terminate(port)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic", "DATA", "MODE_EPP", "Mode", "PCSR", "RFCR")
      load("w91284pic.star", "open_chip")

      open_chip(id = None)
      wait_for(PCSR, Mode, MODE_EPP)
      delay(100 * US)  # It is busy elsewhere, and the receive FIFO fills.
      got = []
      while inb(PCSR) & Mode == MODE_EPP or inb(RFCR):
          if inb(RFCR):
              got.append(inb(DATA))
      expect(got, list(range(32)), "bytes received")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port], length: 2m}
  local: {ends: [mcu.bus, pic.bus]}
notes:
  - at: 36.5us
    part: pic
    span: 20us
    text: The firmware is busy, and 16 writes have filled the receive FIFO.
  - at: 42us
    link: cable
    span: 30us
    text: nAutoFd is low for the next byte, but with no room the chip does not raise Busy (nWait).
  - at: 47.4us
    part: lpt1
    span: 30us
    text: After 10 µs the port ends the cycle and sets bit 0 of dsr. The script does not look, and writes on.
  - at: 118us
    link: cable
    span: 40us
    text: The firmware reads again, and cycles succeed. The timeout bit is still set, and seven bytes are gone.
  - at: 132us
    part: pc
    span: 130us
    text: >-
      The block is short. The fix: set CHECK_TIMEOUT = True in the PC's script, to clear the bit and send the byte
      again.
