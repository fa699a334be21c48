# The W91284PIC's Mode_Change pin tells firmware that a block of unknown length is over. The pin pulses only once DMA has
# emptied the FIFO, so the DMA count is then the block's length. A plain wire takes it to an interrupt line and a lamp.
version: 1
title: Mode_Change ends DMA
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "ECP", "ecp_write", "negotiate", "open_port", "terminate", "wait_online")

      port = open_port()
      wait_online(port)
      expect(negotiate(port, ECP), True)
      ecp_write(port, "A block whose length nobody has said.")
      terminate(port)
  lpt1: {type: ecp-port}
  pic: {type: w91284pic, chain: false, wires: Mode_Change=changed}
  mcu:
    type: mcu
    wires: IRQ3=changed
    script: |
      load("w91284pic", "DMAEn", "GlobalIntEn", "PCCR")
      load("w91284pic.star", "open_chip")

      open_chip()
      dma(1, "in", 0, 4096)
      outb(PCCR, inb(PCCR) & ~GlobalIntEn | DMAEn)  # Only the wire interrupts.
      expect(wait_irq(), 3, "the negotiation")
      delay(US)  # The pulse lasts 500 ns.
      expect(wait_irq(), 3, "the termination")
      n = 4096 - dma_left(1)
      dma(1, "in", 0, 0)
      expect(str(bytes(mem_read(0, n))), "A block whose length nobody has said.")
      print("the block had", n, "bytes")
  lamp: {type: lamp, wires: pin=changed}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, pic.port]}
  local: {ends: [pic.bus, mcu.bus]}
notes:
  - at: 1us
    part: mcu
    span: 15us
    text: The firmware arms DMA for more than it expects, and sleeps until the wire from Mode_Change interrupts it.
  - at: 20us
    part: lamp
    span: 30us
    text: The lamp flashes at each change of mode. The first is the negotiation.
  - at: 60us
    part: pic
    span: 60us
    text: At the termination the pin pulses again, and the DMA count gives the block's length.
