# A PC sends a page of 128 by 128 pixels, in eight bands. Each band goes by DMA, is compressed by the port and
# expanded by the CD1283, and ends in an interrupt on each side. Drop a picture or any file on the bench, and the PC
# sends that instead.
version: 1
title: A page over ECP, with DMA and run-length coding
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP_RLE", "ecp_channel", "ecp_write_dma", "negotiate", "open_port", "terminate", "wait_online")

      PAGE, SIZE = 0x10000, 128
      PAPER, INK = 0xF2, 0x16

      def send_page(length):
          band_length = (length + 7) // 8
          port = open_port()
          wait_online(port)
          expect(negotiate(port, ECP_RLE), True, "ECP with RLE")
          for band in range(8):
              start = min(band * band_length, length)
              ecp_write_dma(port, PAGE + start, min(band_length, length - start))
              ecp_channel(port, band + 1)  # Tells the peripheral that a band is complete.
          terminate(port)
          print("sent", length, "bytes")

      # The rest draws the page.

      def box(x, y, width, height, grey):
          for row in range(y, y + height):
              mem_write(PAGE + row * SIZE + x, [grey] * width)

      def disc(cx, cy, r):
          for y in range(-r, r + 1):
              half = max([x for x in range(r + 1) if x * x + y * y <= r * r + r // 2])
              box(cx - half - 1, cy + y, 2 * half + 2, 1, 0x90)
              box(cx - half, cy + y, 2 * half, 1, INK)

      LETTERS = [  # S, T, R, O, B, E: seven rows of five dots each.
          [15, 16, 16, 14, 1, 1, 30], [31, 4, 4, 4, 4, 4, 4], [30, 17, 17, 30, 20, 18, 17],
          [14, 17, 17, 17, 17, 17, 14], [30, 17, 17, 30, 17, 17, 30], [31, 16, 16, 30, 16, 16, 31],
      ]

      def draw_page():
          box(0, 0, SIZE, SIZE, PAPER)
          for y in [0, SIZE - 1]:  # A perforated edge.
              mem_write(PAGE + y * SIZE, [PAPER, 0x90, 0x90, 0x90] * (SIZE // 4))
          for i, letter in enumerate(LETTERS):
              for y, dots in enumerate(letter):
                  for x in range(5):
                      if dots & 16 >> x:
                          box(12 + 18 * i + 3 * x, 7 + 3 * y, 3, 3, INK)
          disc(64, 74, 39)
          for x, y, width, height in [(36, 57, 18, 6), (48, 57, 6, 36), (48, 87, 32, 6), (74, 57, 6, 36), (74, 57, 18, 6)]:
              box(x, y, width, height, PAPER)
          for x in range(104):  # A grey ramp has no runs, so it crosses byte by byte.
              box(12 + x, 119, 1, 4, INK + 2 * x)

      own = payload()  # The file that was dropped on the bench, if any: a picture comes as rows of grey.
      if own != None:
          mem_write(PAGE, own)
          send_page(len(own))
      else:
          draw_page()
          send_page(SIZE * SIZE)
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu:
    type: mcu
    background: true
    screen_width: 128
    screen_height: 128
    script: |
      load("cd1283.star", "open_chip", "receive")

      chip = open_chip(threshold = 16, stale = 4)
      got = 0
      for band in range(1, 9):
          while chip["channel"] < band:
              # DMA fills the screen until a channel address interrupts.
              got += receive(chip, got, 0x1000000 - got)
          print("band", band, "ends at byte", got)
          delay(800 * US)  # Printing a band takes a while, and the FIFOs fill up.
      receive(chip, got, 2)  # Serves the last requests: the host has left ECP, and data has stopped.
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port], length: 2m}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 810.3us
    link: cable
    span: 14us
    text: The PC asks for ECP with run-length coding by strobing 30. The CD1283 accepts by itself.
  - at: 834.9us
    part: lpt1
    span: 12us
    text: The port raises DRQ, and DMA fills its FIFO from memory. The script sleeps until the band is done.
  - at: 841.5us
    link: cable
    span: 12us
    text: Three equal pixels cross as a count, marked by nAutoFd low, and one byte. The chip expands them.
  - at: 3.4712ms
    part: chip
    span: 20us
    text: >-
      Terminal count has interrupted the PC, which sends a channel address. That interrupts the firmware: the band is
      complete.
  - at: 3.905ms
    part: lpt1
    span: 800us
    text: >-
      While the firmware prints, nobody empties the chip's FIFO. The chip leaves a strobe unanswered: nStrobe stays low,
      and Busy stays low. The port's FIFO fills too, and DMA waits.
  - at: 22.9913ms
    part: mcu
    span: 24ms
    text: All 16,384 pixels have arrived, in eight bands, and the PC terminates.
