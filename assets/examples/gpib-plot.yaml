# The controller sends HP-GL far faster than the pen draws it. Once the plotter's buffer is full it holds NRFD, and
# lets one more byte in for each that it draws.
version: 1
title: A plot, and a buffer that holds off the bus
parts:
  ctl:
    type: gpib-controller
    script: |
      write(5, "IN;SC0,200,-72,72;SP1;PU0,-68;EA200,68;PU10,-10;PD190,-10;")

      # A line that rings after an edge: a damped oscillator, step by step.
      points, y, speed = [], 5000, 0
      for x in range(10, 191, 2):
          points.append("%d,%d" % (x, y // 100 - 10))
          speed -= y // 9 + speed // 14
          y += speed
      write(5, "SP2;PU%s;PD%s;" % (points[0], ",".join(points[1:])))

      write(5, "SP3;PU10,40;CI4;SP1;PU75,45;SI1.2,1.7;LBRinging\x03SP0;PU0,-68;OE;")
      expect(read(5), "0\r\n", "the plotter's error")  # The answer comes when all before it is drawn.
      print("the plot is done")
  plotter: {type: plotter, buffer: 64}
links:
  gpib: {ends: [ctl.port, plotter.port]}
notes:
  - at: 20us
    link: gpib
    span: 30us
    text: The controller sends HP-GL as fast as the handshake allows, about 2.4 µs a byte.
  - at: 182.5us
    part: plotter
    span: 100us
    text: The plotter draws a byte in 50 µs, so its buffer of 64 is full already.
  - at: 1ms
    link: gpib
    span: 300us
    text: It holds NRFD low, and lets one byte in for each that it draws. The controller simply waits.
  - at: 35.1234ms
    link: gpib
    span: 30us
    text: The plotter is made the talker, but has not yet drawn its way to the OE that asks for its error.
  - at: 38.32ms
    part: plotter
    span: 4ms
    text: The answer comes, so everything before it is on the paper.
