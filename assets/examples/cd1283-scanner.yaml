# A scanner made of a CD1283. Its picture goes to the chip by DMA, a word at a time. The chip counts each run in RLCR
# and sends a count and one byte; the PC's port expands them, and DMA stores the result.
version: 1
title: A CD1283 sends a compressed scan by DMA
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP_RLE", "ecp_read_dma", "ecp_write", "negotiate", "open_port", "terminate", "wait_online",
           "wait_reverse_data")

      port = open_port()
      wait_online(port)
      expect(negotiate(port, ECP_RLE), True, "ECP with RLE")
      ecp_write(port, "SCAN")
      wait_reverse_data(port)  # RevRq pulls nFault low.
      expect(ecp_read_dma(port, 0x10000, 64 * 64), 64 * 64, "bytes read")
      terminate(port)
      dark = len([grey for grey in mem_read(0x10000, 64 * 64) if grey == 0x20])
      expect(dark, 2 * 28 * 28, "the area of the diamond")
      print("scanned 64 rows, with", dark, "dark pixels")
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu:
    type: mcu
    screen_width: 64
    screen_height: 64
    script: |
      load("cd1283.star", "open_chip", "receive", "send")

      chip = open_chip(stale = 1)
      got = 0
      while got < 4:
          got += receive(chip, 0x8000 + got, 4 - got)
      expect(mem_read(0x8000, 4), "SCAN")

      for y in range(64):  # A dark diamond on white.
          width = 2 * min(y - 3, 60 - y) - 1 if y in range(4, 60) else 0
          mem_write(64 * y, ([0xF0] * (32 - width // 2) + [0x20] * width + [0xF0] * 32)[:64])
      expect(send(chip, 0, 64 * 64), True, "the host took the scan")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port], length: 2m}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 826us
    link: cable
    span: 16us
    text: The host has negotiated ECP with RLE, and sends the command SCAN.
  - at: 935.3us
    link: cable
    span: 20us
    text: The firmware has its picture ready. The chip lowers nFault, which interrupts the PC.
  - at: 945.7us
    link: cable
    span: 10us
    text: The host lowers nInit to offer the data lines, and the chip takes them by lowering PError.
  - at: 985.6us
    part: chip
    span: 20us
    text: >-
      The chip has counted 128 white pixels in RLCR. They cross as two bytes: the count 127, with Busy low, and F0.
  - at: 1.144ms
    part: lpt1
    span: 400us
    text: The port expands each run, and the cable waits while DMA stores the copies one by one.
  - at: 6.2483ms
    part: pc
    span: 400us
    text: >-
      Terminal count interrupts the PC: all 4,096 pixels are in memory.
