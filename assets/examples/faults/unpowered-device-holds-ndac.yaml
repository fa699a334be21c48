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
notes:
  - at: 5us
    part: plotter
    span: 16us
    text: The plotter is switched off, and its faulty transceiver drags NDAC low.
  - at: 14.5us
    link: gpib
    span: 8us
    text: ATN and DAV are low for the first command. The meter takes it, and lets go of NDAC.
  - at: 18us
    link: gpib
    span: 16us
    text: NDAC is wired-OR, so it stays low. The controller never sees the byte accepted.
  - at: 20.014ms
    part: plotter
    span: 42ms
    text: >-
      The run has stalled. The fix: delete the power-off action, or unplug the plotter.
