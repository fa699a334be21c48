# Every wait for a service request returns at once, yet the meter has asked for nothing. The plotter asked at
# power-on, and is never polled. The fix: set `POLLED = [22, 5]` in the script.
version: 1
title: SRQ never clears
parts:
  ctl:
    type: gpib-controller
    script: |
      POLLED = [22]

      for _ in range(4):
          delay(10 * US)
          if not wait_srq(100 * US):
              break
          for addr in POLLED:
              print("device %d has the status 0x%X" % (addr, spoll(addr)))
      expect(wait_srq(0), False, "SRQ is released")
  dmm: {type: multimeter}
  plotter: {type: plotter, srq_mask: 8}
links:
  gpib: {ends: [ctl.port, dmm.port, plotter.port]}
notes:
  - at: 1us
    part: plotter
    span: 20us
    text: The plotter asks for service as it powers on, and pulls SRQ low.
  - at: 24.9us
    link: gpib
    span: 30us
    text: The controller polls the meter. Its status is 00, with RQS clear, and SRQ stays low.
  - at: 56us
    link: gpib
    span: 60us
    text: The next wait returns at once, and the meter is polled again. Talk address 5 never appears.
  - at: 126.4us
    part: ctl
    span: 130us
    text: >-
      Only a poll of the plotter clears its request. The fix: set POLLED = [22, 5] in the script.
