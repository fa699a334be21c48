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
