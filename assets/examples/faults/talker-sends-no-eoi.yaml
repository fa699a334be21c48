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
notes:
  - at: 24.9us
    link: gpib
    span: 16us
    text: The query ends with EOI, and the meter understands it.
  - at: 85.6us
    link: gpib
    span: 12us
    text: The whole reply has crossed, up to CR LF, but EOI stayed high.
  - at: 100us
    part: ctl
    span: 60us
    text: >-
      The controller is ready for more: NRFD is high and NDAC low. The meter has no more.
  - at: 20.037ms
    part: ctl
    span: 42ms
    text: >-
      The read times out, and loses the reply. The fix: set EOS = 0x0A in the script, so that LF ends a read.
