# A block arrives short, though every handshake is legal. The script writes to the port's FIFO faster than the
# peripheral empties it, and never looks at the full bit. The fix: set `CHECK_FULL = True` in the PC's script.
version: 1
title: The ECP FIFO is overrun
parts:
  pc:
    type: pc
    script: |
      CHECK_FULL = False

      load("ieee1284.star", "ECP", "negotiate", "open_port", "terminate", "wait_online")
      FIFO, ECR, FULL = 0x778, 0x77A, 0x02

      port = open_port()
      wait_online(port)
      expect(negotiate(port, ECP), True, "ECP")
      outb(ECR, 0x74)  # Mode 011.
      for n in range(512):
          if CHECK_FULL:
              wait_for(ECR, FULL, 0)
          outb(FIFO, n % 256)  # An access takes 1 µs.
      terminate(port)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic", "DATA", "MODE_ECP_FORWARD", "Mode", "PCSR", "RFCR")
      load("w91284pic.star", "open_chip")

      open_chip(id = None)
      wait_for(PCSR, Mode, MODE_ECP_FORWARD)
      got = []
      while inb(PCSR) & Mode == MODE_ECP_FORWARD or inb(RFCR):
          delay(10 * US)  # It takes this long over each byte.
          if inb(RFCR):
              got.append(inb(DATA))
      expect(len(got), 512, "bytes received")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port], length: 2m}
  local: {ends: [mcu.bus, pic.bus]}
notes:
  - at: 30us
    link: cable
    span: 10us
    text: The script writes a numbered byte each microsecond, and at first the cable keeps up.
  - at: 45us
    part: pic
    span: 30us
    text: The firmware takes 10 µs over each, so the chip's FIFO fills and Busy stays high.
  - at: 63.9us
    part: lpt1
    span: 20us
    text: The port's FIFO is full too, and says so in ecr. The script writes 23 regardless, and that byte is lost.
  - at: 260us
    link: cable
    span: 100us
    text: Every handshake is legal, but the numbers on the cable now skip.
  - at: 877us
    part: pc
    span: 900us
    text: >-
      Only 80 of 512 bytes have arrived. The fix: set CHECK_FULL = True in the PC's script.
