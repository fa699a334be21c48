# Switching off an instrument that the program never uses stops the whole bus. Without power, the plotter's faulty
# transceiver drags NDAC low. The fix: delete the `power-off` action.
version: 1
title: A device with no power holds NDAC
patience: 20ms
parts:
  ctl:
    type: gpib-controller
    script: |
      delay(10 * US)
      write(22, "*IDN?\n")
      print(str(bytes(read(22))).strip())
  dmm: {type: multimeter}
  plotter: {type: plotter, clamps: [NDAC]}
links:
  gpib: {ends: [ctl.port, dmm.port, plotter.port]}
actions:
  - {at: 5us, part: plotter, do: power-off}
