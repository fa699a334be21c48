version: 1
title: Ones and zeros are volts
lesson:
  id: volts
  text: |
    A receiver reads under 0.8 V as low, and over 2.0 V as high. An edge takes 5 ns to travel each metre of cable, and bounces off the far end.

    A driver whose resistance is near the cable's impedance, here 62 Ω, soaks that echo up. A much stronger one sends it back again, so the wire rings, and one strobe can look like two. A much weaker one climbs in slow steps.
  try: The row `nStrobe volts` in the waveforms shows both ends of that wire. Zoom in on an edge, and then move the sliders.
  task: These drivers are too strong and this cable is too long. Find values with which the Findings tab has no warning.
  hint: IEEE 1284 asks for drivers of about 50 Ω, and for a cable that delays an edge by at most 58 ns.
  solution: {driver: 50, length: 5m}
params:
  driver: {default: 10, min: 10, max: 100, step: 5, label: Drivers' resistance in Ω}
  length: {default: 13m, min: 1m, max: 15m, label: Length of the cable}
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in "Hi\n".elem_ords():
          wait_for(STATUS, 0x80, 0x80)
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable:
    ends: [lpt1.port, printer.port]
    length: {param: length}
    electrical: {driver: {param: driver}}
checks:
  - {that: printer.received, equals: "Hi\n", text: The line is printed}
  - {that: cable.findings, equals: 0, text: The cable draws no warning}
editable: []
