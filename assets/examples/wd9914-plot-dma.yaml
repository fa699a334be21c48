# A PC sends HP-GL to a plotter by DMA. Each accepted byte brings ACCRQ* low for the next, and when the plotter's
# buffer is full it holds NRFD and DMA waits with it.
version: 1
title: A plot by DMA, through a WD9914
parts:
  pc:
    type: pc
    script: |
      load("wd9914.star", "open_controller", "write_dma")

      # String art: straight lines whose envelope is a star, in a circle.
      X, Y, R, N = 5000, 4000, 3000, 10
      plot = "IN;SP1;PU%d,%d;CI%d;SP2;" % (X, Y, R)
      for i in range(N + 1):
          a, b = R * i // N, R - R * i // N
          plot += "PU%d,%d;PD%d,%d,%d,%d,%d,%d,%d,%d;" % (X + a, Y, X, Y + b, X - a, Y, X, Y - b, X + a, Y)
      plot += "SP1;PU4200,400;LBSENT BY DMA\x03SP0;"
      mem_write(0x10000, plot)

      card = open_controller(fast = True)  # T1 is 600 ns from the second byte on.
      delay(MS)
      expect(write_dma(card, 5, 0x10000, len(plot)), True, "the plotter takes it all")
      print("sent", len(plot), "bytes")
  card: {type: wd9914}
  plotter: {type: plotter}
links:
  isa: {ends: [pc.bus, card.bus]}
  gpib: {ends: [card.port, plotter.port]}
notes:
  - at: 1.1497ms
    link: gpib
    span: 20us
    text: The card makes itself the talker, and the plotter a listener.
  - at: 1.2ms
    part: card
    span: 16us
    text: Each byte that is accepted brings a DMA request for the next. The script does not touch them.
  - at: 1.8179ms
    part: plotter
    span: 200us
    text: The plotter's buffer of 256 bytes is full.
  - at: 5ms
    link: gpib
    span: 300us
    text: It holds NRFD until it has drawn a byte. The chip makes no request meanwhile, so DMA waits too.
  - at: 21.2087ms
    link: gpib
    span: 200us
    text: The script sends the last byte itself, since feoi must be written ahead of it.
