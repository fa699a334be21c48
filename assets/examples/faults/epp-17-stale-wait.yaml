# An EPP device loses bytes on one PC, with no timeout. That PC's port is EPP 1.7, and starts a cycle while nWait is
# still high from the last. The fix: set lpt1's `epp` to "1.9".
version: 1
title: EPP 1.7 takes a stale nWait for an answer
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "EPP", "epp_read", "negotiate", "open_port", "terminate")
      EPP_DATA = 0x37C

      port = open_port()
      expect(negotiate(port, EPP), True, "EPP")
      for n in range(1, 17):
          outb(EPP_DATA, n)  # Back to back, all to one register.
      delay(10 * US)
      held = epp_read(port, 1)
      terminate(port)
      expect(held, [16], "the last byte written")
  lpt1: {type: ecp-port, epp: "1.7"}
  device: {type: epp-device, release: 3us}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, device.port], length: 2m}
notes:
  - at: 20.6us
    link: cable
    span: 4us
    text: >-
      The first write is sound: nAutoFd falls, and Busy (nWait) rises to answer it.
  - at: 21.3us
    link: cable
    span: 4us
    text: >-
      This device keeps Busy high for 3 µs. The port strobes again, takes the old level for an answer, and ends the
      cycle.
  - at: 30us
    part: device
    span: 20us
    text: Only one byte in four reaches the register, and no cycle times out.
  - at: 102.9us
    part: lpt1
    span: 90us
    text: >-
      The register holds 13, not 16. The fix: set lpt1's epp to "1.9", which waits for nWait to fall.
