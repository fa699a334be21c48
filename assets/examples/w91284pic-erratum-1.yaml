# The W91284PIC's first erratum. In nibble mode, with ReverseRequest set and the transmit FIFO empty, the chip does not
# wait for data: it sends its last byte again and again. The workaround is to leave that bit clear.
version: 1
title: "W91284PIC erratum 1: a byte repeats"
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "NIBBLE", "negotiate", "open_port", "read_waiting", "terminate", "wait_online")

      port = open_port()
      wait_online(port)
      for note, want in [("a first reply:", "Hi!"), ("with ReverseRequest:", "!!!"), ("without it:", "Bye")]:
          negotiate(port, NIBBLE)
          got = str(bytes(read_waiting(port, 3)))
          terminate(port)
          print(note, got)
          expect(got, want)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic", "MODE_COMPATIBLE", "MODE_NIBBLE", "Mode", "PCCR", "PCSR", "ReverseRequest")
      load("w91284pic.star", "open_chip", "write")

      chip = open_chip(id = None)
      write(chip, "Hi!")
      wait_for(PCSR, Mode, MODE_COMPATIBLE)

      outb(PCCR, chip["pccr"] | ReverseRequest)  # A promise, with nothing in the FIFO yet.
      wait_for(PCSR, Mode, MODE_NIBBLE)
      wait_for(PCSR, Mode, MODE_COMPATIBLE)

      outb(PCCR, chip["pccr"])  # The workaround: the host now waits for nFault.
      wait_for(PCSR, Mode, MODE_NIBBLE)
      delay(100 * US)
      write(chip, "Bye")
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port]}
  local: {ends: [pic.bus, mcu.bus]}
expect: [erratum-1]
notes:
  - at: 30.9us
    link: cable
    span: 40us
    text: >-
      A first reply goes as it should: three bytes from the transmit FIFO, a nibble at a time.
  - at: 69.4us
    part: pic
    span: 20us
    text: The firmware sets ReverseRequest, which promises data while the FIFO is still empty.
  - at: 81us
    link: cable
    span: 50us
    text: >-
      The host believes nFault and reads. The chip should wait for a byte, but sends the last one again: !!!
  - at: 140us
    link: cable
    span: 100us
    text: With ReverseRequest clear, nFault stays high, and the host waits in reverse idle.
  - at: 236.2us
    part: pic
    span: 60us
    text: The bytes are written, and only now does the chip call the host. The reply is right.
