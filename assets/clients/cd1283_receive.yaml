# The mcu has no script, so cd1283_receive.c takes its place.
version: 1
title: C firmware for a CD1283
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "compat_write", "open_port", "wait_online")

      port = open_port()
      wait_online(port)
      compat_write(port, "Hello, firmware!")
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu: {type: mcu}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
