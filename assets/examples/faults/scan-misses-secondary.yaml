# A scan for listeners misses a device that has a secondary address. After each miss it sends UNT, so the next
# secondary follows no listen address. The fix: set `READDRESS = True` in the script.
version: 1
title: A scan misses a secondary address
parts:
  pc:
    type: pc
    script: |
      READDRESS = False

      load("wd9914", "BusStatus", "NDAC")
      load("wd9914.star", "LISTEN", "SECONDARY", "UNL", "UNT", "command", "open_controller", "standby")

      card = open_controller()
      found = []
      command(card, [LISTEN + 9])
      for secondary in range(4):
          command(card, ([UNL, LISTEN + 9] if READDRESS else []) + [SECONDARY + secondary])
          standby(card)  # With ATN released, only a listener holds NDAC.
          delay(2 * US)
          if inb(card["base"] + BusStatus) & NDAC:
              found.append((9, secondary))
          else:
              command(card, [UNT])
      expect(found, [(9, 3)], "the devices found")
  card: {type: wd9914}
  dmm: {type: multimeter, address: 9, secondary: 3}
links:
  isa: {ends: [pc.bus, card.bus]}
  gpib: {ends: [card.port, dmm.port]}
notes:
  - at: 149us
    link: gpib
    span: 24us
    text: >-
      Listen 9 and secondary 0: a sound address, though nobody has it.
  - at: 171.7us
    link: gpib
    span: 30us
    text: NDAC was high, so the script sends UNT. That is a primary command, and ends the meter's wait for a secondary.
  - at: 238.3us
    part: dmm
    span: 40us
    text: Secondary 3 is the meter's own. But it follows UNT, and not listen 9, so the meter ignores it.
  - at: 264.5us
    part: pc
    span: 130us
    text: >-
      The scan has found nothing. The fix: set READDRESS = True, to send UNL and listen 9 ahead of each secondary.
