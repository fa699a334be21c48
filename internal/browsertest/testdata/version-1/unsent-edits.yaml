# A bench with both buses, and every key of the format.
version: 1
title: "Prüfstand 2 — <µs> & 計測"
until: 2s
patience: 500ms
parts:
  pc:
    type: pc
    script: |-
      load("ieee1284.star", "compat_write", "open_port")
      # Grüße, with "quotes" and a \ backslash
      compat_write(open_port(), "Kept\n")
      # typed offline
    pos: [0, 902]
  lpt1: {type: ecp-port, base: 0x378, irq: 7, dma: 3, pos: [327, 1085]} # The usual address.
  printer: {type: printer, pos: [737, 1085]}
  ctl:
    type: gpib-controller
    script: |
      write(22, "MEAS:VOLT:DC?\n")
      print(str(bytes(read(22))).strip())
    pos: [0, 1441]
  dmm: {type: multimeter, volts: 1.2345, pos: [700, 520]}
  plotter: {type: plotter, pos: [957, 1085]}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 3m}
  gpib: {ends: [ctl.port, dmm.port]}
actions:
  - {at: 600us, part: dmm, do: set-volts, value: "-4.75"}
  - {at: 5ms, link: cable, do: break, wire: Busy}
  - {at: 6ms, link: cable, do: mend, wire: Busy}
notes:
  - {at: 3us, link: cable, span: 8us, text: "The first byte, on its way."}
  - at: 250us
    part: dmm
    text: |-
      A measurement takes 200 µs.
expect: [t-s]
