# The host lowers nInit to give the scanner the data wires. The scanner sends runs as a count and one byte, with
# Busy low to mark the count. The port expands them, and DMA puts the pixels on the microcontroller's screen.
version: 1
title: A scan comes back over ECP, compressed
parts:
  mcu:
    type: mcu
    screen_width: 64
    screen_height: 64
    screen_at: 0x10000
    script: |
      load("ieee1284.star", "ECP_RLE", "ecp_forward", "ecp_read_dma", "ecp_reverse", "negotiate", "open_port", "terminate", "wait_reverse_data")

      port = open_port()
      expect(negotiate(port, ECP_RLE), True, "ECP with RLE")
      wait_reverse_data(port)  # The scanner asks to be heard by lowering nFault (nPeriphRequest).
      ecp_reverse(port)  # Events 38 to 40.
      expect(ecp_read_dma(port, 0x10000, 64 * 64), 64 * 64, "pixels")  # Events 42 to 46.
      ecp_forward(port)  # Events 47 to 49.
      terminate(port)
      print("the picture is in memory")
  lpt1: {type: ecp-port}
  scanner: {type: scanner}
links:
  local: {ends: [mcu.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, scanner.port], length: 2m}
notes:
  - at: 5.9us
    link: cable
    span: 8us
    text: ECP is set up. The scanner has a picture, so it lowers nFault to ask for the reverse direction.
  - at: 10.2us
    link: cable
    span: 4us
    text: The host lowers nInit, and the scanner agrees on PError. The data lines are now the scanner's.
  - at: 19us
    link: cable
    span: 6us
    text: >-
      nAck strobes each byte. The first had Busy low, which makes it a count: 64 copies of the next.
  - at: 30.2us
    part: lpt1
    span: 40us
    text: The port makes the copies, and the cable waits while DMA stores them.
  - at: 919.3us
    part: mcu
    span: 200us
    text: >-
      Terminal count interrupts: 4,096 pixels are on the screen.
  - at: 1.0216ms
    link: cable
    span: 10us
    text: The host raises nInit to take the channel back, and can then terminate.
