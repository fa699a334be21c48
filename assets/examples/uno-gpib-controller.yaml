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
notes:
  - at: 1.09ms
    link: gpib
    span: 30us
    text: The first typed byte has arrived. Under ATN, the Arduino makes itself the talker and 22 a listener.
  - at: 1.6ms
    part: uno
    span: 1ms
    text: Each byte goes on to the bus as it comes from the serial port, 85 µs after the last.
  - at: 2.8ms
    link: gpib
    span: 1ms
    text: The meter answers. The Arduino holds NDAC low until its UART has taken each byte.
