# An EPP device on a W91284PIC: the address picks a block, and data reads fetch it. A host cannot wait for long in an
# EPP cycle, so the chip says what is ready: nFault low for some data, and PError high for a whole 16 bytes.
version: 1
title: An EPP device on the W91284PIC
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "EPP", "epp_read", "epp_write_address", "negotiate", "open_port", "terminate", "wait_online")
      load("lpt.star", "NFAULT", "PERROR", "sense", "status")

      port = open_port()
      wait_online(port)
      expect(negotiate(port, EPP), True)
      epp_write_address(port, 2)
      block = []
      while len(block) < 40:
          sense(port, low = NFAULT)
          block += epp_read(port, 16 if status(port) & PERROR else 1)
      terminate(port)
      expect(block, list(range(80, 120)))
      print("read block 2")
  lpt1: {type: ecp-port}
  pic: {type: w91284pic}
  mcu:
    type: mcu
    script: |
      load("w91284pic.star", "open_chip", "send", "serve")

      mem_write(0, list(range(160)))
      chip = open_chip()
      while chip["address"] == None:
          serve(chip)
      send(chip, 40 * chip["address"], 40)  # DMA keeps the transmit FIFO full.
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port]}
  local: {ends: [pic.bus, mcu.bus]}
notes:
  - at: 15.5us
    part: pic
    span: 14us
    text: The chip accepts EPP, and interrupts the firmware with the change of mode.
  - at: 21.5us
    link: cable
    span: 5us
    text: The host writes the address 2. The chip keeps it in CADR, and interrupts again.
  - at: 24us
    part: pic
    span: 8us
    text: >-
      The firmware starts DMA into the transmit FIFO, and nFault falls: there is data.
  - at: 30us
    link: cable
    span: 14us
    text: PError high says that the FIFO is full, so the host can read 16 bytes with no risk of a timeout.
  - at: 124.5us
    part: pic
    span: 110us
    text: The last of the 40 bytes is read. The FIFO is empty, and nFault rises.
