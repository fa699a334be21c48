# The CD1283's GPIO pins serve a printer's front panel. GP0 reads a button and GP1 lights a lamp, over plain wires. A
# second button pulls RESET* low, which turns every GP pin back into an input.
version: 1
title: A front panel on the CD1283's GPIO
parts:
  chip: {type: cd1283, wires: "GP0=key, GP1=online, RESET*=reset"}
  mcu:
    type: mcu
    script: |
      load("cd1283", "GFRCR", "GPDIR", "GPIO")

      KEY, ONLINE = 0x01, 0x02
      wait_for(GFRCR, 0xFF, 0x25)  # The chip has started.
      outb(GPDIR, ONLINE)
      wait_for(GPIO, KEY, 0)  # The button pulls its wire low.
      outb(GPIO, ONLINE)
      print("on line")
      delay(300 * US)
      expect(inb(GPDIR), 0, "the directions after RESET*")
  key: {type: button, wires: pin=key}
  online: {type: lamp, wires: pin=online}
  reset: {type: button, wires: pin=reset}
links:
  local: {ends: [chip.bus, mcu.bus]}
actions:
  - {at: 500us, part: key, do: press}
  - {at: 600us, part: key, do: release}
  - {at: 700us, part: reset, do: press}
  - {at: 750us, part: reset, do: release}
notes:
  - at: 410us
    part: mcu
    span: 80us
    text: The chip has started. The firmware makes GP1 an output, and polls GP0.
  - at: 510us
    part: online
    span: 80us
    text: The button is down. The firmware sees that on GP0, and lights the lamp through GP1.
  - at: 790us
    part: chip
    span: 80us
    text: The second button has reset the chip, so the lamp is out. The firmware reads GPDIR, and finds it cleared.
