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
