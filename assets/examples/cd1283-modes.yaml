# One page of 1,024 bytes crosses in every mode and direction, and the PC logs the rate of each. The firmware echoes
# whatever it gets, so each page that goes forward in one mode comes back in another.
version: 1
title: The same page in every mode, through a CD1283
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "BYTE", "ECP", "ECP_RLE", "EPP", "NIBBLE", "byte_read", "compat_write", "compat_write_dma",
           "ecp_flush", "ecp_read_dma", "ecp_write_dma", "epp_read", "epp_write", "negotiate", "nibble_read", "open_port",
           "terminate", "wait_online")

      PAGE = ([0xFF] * 48 + list(range(16))) * 16  # Three quarters of it is runs.
      SIZE, OUT, BACK = len(PAGE), 0x10000, 0x20000
      mem_write(OUT, PAGE)
      port = open_port()
      wait_online(port)

      def timed(name, request, move):
          if request != None:
              expect(negotiate(port, request), True, name)
          delay(300 * US)  # The firmware gets ready.
          start = now()
          result = move()
          print(name + " " * (24 - len(name)), SIZE * 1000000 // (now() - start), "kB/s")
          if request != None:
              terminate(port)
          delay(300 * US)
          return result

      def ecp_out():
          ecp_write_dma(port, OUT, SIZE)
          ecp_flush(port)

      def ecp_back():
          return mem_read(BACK, ecp_read_dma(port, BACK, SIZE))

      timed("compatibility, software", None, lambda: compat_write(port, PAGE))
      expect(timed("nibble", NIBBLE, lambda: nibble_read(port)), PAGE)
      timed("compatibility, DMA", None, lambda: compat_write_dma(port, OUT, SIZE))
      expect(timed("byte", BYTE, lambda: byte_read(port)), PAGE)
      timed("EPP forward", EPP, lambda: epp_write(port, PAGE))
      expect(timed("EPP reverse", EPP, lambda: epp_read(port, SIZE)), PAGE)
      for name, request in [("ECP", ECP), ("ECP with RLE", ECP_RLE)]:
          timed(name + " forward", request, ecp_out)
          expect(timed(name + " reverse", request, ecp_back), PAGE)
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu:
    type: mcu
    script: |
      load("cd1283.star", "open_chip", "receive", "send")

      chip = open_chip(stale = 1, quiet = True)
      for _ in range(5):
          got = 0
          while got < 1024:
              got += receive(chip, got, 1024 - got)
          while not send(chip, 0, 1024):  # After writing in EPP, the host leaves the mode without reading.
              pass
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port], length: 2m}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 1.1159ms
    link: cable
    span: 30us
    text: >-
      Compatibility mode in software. Each byte costs several ISA accesses and three delays: 160 kB/s.
  - at: 8.1409ms
    link: cable
    span: 40us
    text: >-
      The page comes back in nibble mode, two handshakes to a byte on the status lines. At 71 kB/s it is the slowest.
  - at: 23.1179ms
    part: lpt1
    span: 30us
    text: >-
      Compatibility mode again, but DMA fills the port's FIFO and the port makes the strobes: 441 kB/s.
  - at: 26.0053ms
    link: cable
    span: 30us
    text: >-
      Byte mode needs one handshake for a byte, but software still makes every edge: 105 kB/s.
  - at: 36.3415ms
    link: cable
    span: 10us
    text: In EPP one access makes a whole cycle. With a look at the timeout bit after each, that is 500 kB/s either way.
  - at: 41.7869ms
    link: cable
    span: 10us
    text: ECP by DMA reaches 769 kB/s. The limit is now the ISA bus, and not the cable.
  - at: 46.009ms
    link: cable
    span: 200us
    text: >-
      With RLE, 48 equal bytes cross as a count and one byte. The cable mostly rests, but DMA moves every byte, so the
      rate is the same.
