# One page crosses the cable in every mode and direction that the W91284PIC has, and the log is a table of the rates.
# The chip's side is always DMA. The PC uses DMA where its port can, and otherwise pays for each ISA cycle.
version: 1
title: The same page in every mode, on the W91284PIC
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "BYTE", "ECP", "EPP", "NIBBLE", "compat_write_dma", "ecp_flush", "ecp_read_dma", "ecp_write_dma",
           "epp_read", "epp_write", "negotiate", "open_port", "read_waiting", "terminate", "wait_online")

      N = 512
      PAGE = [i * 7 % 256 for i in range(N)]
      mem_write(0, PAGE)
      port = open_port()
      for name, request, move in [
          ("compatibility", None, lambda: compat_write_dma(port, 0, N)),
          ("ECP forward", ECP, lambda: ecp_write_dma(port, 0, N) and ecp_flush(port)),
          ("EPP write", EPP, lambda: epp_write(port, PAGE)),
          ("nibble", NIBBLE, lambda: expect(read_waiting(port, N), PAGE)),
          ("byte", BYTE, lambda: expect(read_waiting(port, N), PAGE)),
          ("ECP reverse", ECP, lambda: expect(mem_read(N, ecp_read_dma(port, N, N)), PAGE)),
          ("EPP read", EPP, lambda: expect(epp_read(port, N), PAGE)),
      ]:
          wait_online(port)
          expect(request == None or negotiate(port, request), True, name)
          start = now()
          move()
          print(name + " " * (14 - len(name)), N * MS // (now() - start), "kB/s")
          if request != None:
              terminate(port)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic", "MODE_COMPATIBLE")
      load("w91284pic.star", "open_chip", "receive", "send", "serve")

      N = 512
      chip = open_chip(id = None)
      for page in range(3):
          expect(mem_read(page * N, receive(chip, page * N, N)), [i * 7 % 256 for i in range(N)])
      for _ in range(4):
          send(chip, 0, N)
          while chip["mode"] != MODE_COMPATIBLE:  # An ECP port would read ahead into the next page.
              serve(chip)
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port]}
  local: {ends: [pic.bus, mcu.bus]}
notes:
  - at: 66.9us
    part: lpt1
    span: 20us
    text: Compatibility mode, with DMA at both ends. Its setup, strobe and hold times limit it to 438 kB/s.
  - at: 1.2094ms
    link: cable
    span: 8us
    text: >-
      ECP has no such times, only answers. The ISA bus's DMA sets the pace: 758 kB/s.
  - at: 1.897ms
    link: cable
    span: 8us
    text: >-
      An EPP write is one access, and the driver checks the timeout bit after each: 500 kB/s.
  - at: 3.0083ms
    link: cable
    span: 40us
    text: >-
      Nibble mode takes two software handshakes for a byte: 71 kB/s.
  - at: 10.1863ms
    link: cable
    span: 30us
    text: >-
      Byte mode takes one: 105 kB/s.
  - at: 15.13ms
    link: cable
    span: 10us
    text: >-
      ECP in reverse is by DMA again: 709 kB/s.
  - at: 15.919ms
    link: cable
    span: 8us
    text: An EPP read costs what a write does. The log has the whole table.
