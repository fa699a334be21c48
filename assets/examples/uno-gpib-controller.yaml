# An Arduino is the controller, and passes what is typed in its serial monitor to a multimeter. Its pins are
# open-collector, through the DDR registers. The source is firmware/gpib-controller.c.
version: 1
title: An Arduino asks a multimeter
files:
  gpib-controller.hex: {path: firmware/gpib-controller.hex}
parts:
  uno: {type: arduino-uno, firmware: gpib-controller.hex, connector: gpib, wiring: ar488}
  dmm: {type: multimeter, volts: 1.2345}
links:
  gpib: {ends: [uno.port, dmm.port]}
actions:
  - {at: 1ms, part: uno, do: serial, value: "MEAS:VOLT:DC?\n"}
