# Writes work, and every read times out. The meter ends its replies with CR LF alone, and the controller reads on for
# EOI. The fix: set `EOS = 0x0A` in the script, so that LF ends a read.
version: 1
title: The talker sends no EOI
parts:
  ctl:
    type: gpib-controller
    script: |
      EOS = None

      write(22, "READ?\n")
      reply = read(22, 20 * MS, eos = EOS)
      expect(reply != None, True, "a reply")
      print(str(bytes(reply)).strip())
  dmm: {type: multimeter, terminator: crlf, aperture: 20us}
links:
  gpib: {ends: [ctl.port, dmm.port]}
