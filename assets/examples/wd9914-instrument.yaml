# An mcu and a WD9914 make a counter of triggers. A PC with the same chip as its controller card asks who it is,
# triggers it three times, waits for its service request, polls it and reads the count.
version: 1
title: An instrument built from an mcu and a WD9914
parts:
  pc:
    type: pc
    script: |
      load("wd9914.star", "LISTEN", "TRIGGER", "UNL", "command", "open_controller", "read", "spoll", "wait_srq", "write")

      card = open_controller()

      def ask(query):
          write(card, 9, query)
          answer = str(bytes(read(card, 9))).strip()
          print(query, "gives", answer)
          return answer

      ask("*IDN?")
      command(card, [UNL, LISTEN + 9, TRIGGER, TRIGGER, TRIGGER])  # Each holds NDAC, and TR, until firmware has seen it.
      wait_srq(card)
      expect(spoll(card, 9), 0x41, "RQS and the counter's own bit")
      expect(ask("COUNT?"), "3")
  card: {type: wd9914}
  chip: {type: wd9914}
  mcu:
    type: mcu
    background: true
    script: |
      load("wd9914.star", "open_instrument", "receive", "send", "set_status")

      chip = open_instrument(9)
      reported = 0
      while True:
          query = str(bytes(receive(chip, timeout = 100 * US if reported == 0 else None)))
          if query == "*IDN?":
              send(chip, "Strobe,Trigger counter,0,1\n")
          elif query == "COUNT?":
              set_status(chip, 0)
              send(chip, "%d\n" % chip["triggers"])
          elif chip["triggers"] >= 3:
              reported = chip["triggers"]
              set_status(chip, 0x01, request = True)
links:
  isa: {ends: [pc.bus, card.bus]}
  gpib: {ends: [card.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
notes:
  - at: 80us
    part: card
    span: 200us
    text: The card is the system controller. It holds IFC for over 100 µs, which puts it in charge.
  - at: 168.9us
    part: chip
    span: 40us
    text: The chip has recognised its listen address by itself. Each data byte now interrupts the firmware.
  - at: 240us
    link: gpib
    span: 60us
    text: As the talker, it sends each byte that the firmware writes to Data Out.
  - at: 390us
    link: gpib
    span: 30us
    text: Three triggers. The chip holds NDAC on each until the firmware has counted it.
  - at: 447.9us
    part: chip
    span: 30us
    text: The firmware sets its status byte and asks for service, and SRQ falls.
  - at: 484.3us
    link: gpib
    span: 40us
    text: >-
      The chip answers the serial poll with no help: 41 is RQS and the counter's own bit.
  - at: 620.4us
    link: gpib
    span: 100us
    text: The count comes back as an ordinary reply.
