# An instrument answers a command that ends in LF, and ignores one that EOI alone should end. The controller pulses EOI
# after the last handshake. The fix: set ctl's `eoi` to `with-byte`.
version: 1
title: EOI comes after the last byte
parts:
  ctl:
    type: gpib-controller
    eoi: after-byte
    script: |
      write(22, "*IDN?")  # No LF: only EOI ends it.
      reply = read(22, MS)
      expect(reply != None, True, "a reply")
      print(str(bytes(reply)).strip())
  dmm: {type: multimeter}
links:
  gpib: {ends: [ctl.port, dmm.port]}
notes:
  - at: 22.4us
    link: gpib
    span: 8us
    text: The last byte, the question mark, is taken with EOI high. With no LF either, the message is still open.
  - at: 23.6us
    part: ctl
    span: 8us
    text: EOI comes now, with DAV high. A listener reads EOI only with a byte, so this pulse means nothing.
  - at: 36us
    part: dmm
    span: 20us
    text: The meter is made the talker, but still waits for the end of its command. DAV never falls.
  - at: 1.037ms
    part: ctl
    span: 2.2ms
    text: >-
      The read times out. The fix: set ctl's eoi to with-byte.
