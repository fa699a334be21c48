version: 1
title: One byte's handshake
lesson:
  id: handshake
  text: |
    A parallel cable has eight data wires, so a whole byte crosses at once. But the printer cannot tell from those wires when a byte is there: two equal letters look like one.

    So the PC puts the byte out, and then pulses `nStrobe` low. The printer takes the byte, raises `Busy`, and pulses `nAck` to say that it has it.
  try: Press → to step from one event to the next, and watch the waveforms. Then send another word.
  task: This driver strobes first and puts the byte out afterwards, so the printer is always one byte behind. Mend it.
  hint: The byte must be on the wires before `nStrobe` falls. Move the line with `DATA` up.
  solution:
    pc.script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in ("%s!\n" % param("word")).elem_ords():
          wait_for(STATUS, 0x80, 0x80)  # Wait until Busy is low.
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)  # nStrobe high.
params:
  word: {default: Hi, values: [Hi, Hello, AAAA], label: Word to print}
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in ("%s!\n" % param("word")).elem_ords():
          wait_for(STATUS, 0x80, 0x80)  # Wait until Busy is low.
          outb(CONTROL, 0x0D)  # nStrobe low.
          outb(CONTROL, 0x0C)  # nStrobe high.
          outb(DATA, byte)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: printer.received, contains: "!\n", text: The line is printed to its end}
  - {that: cable.findings, equals: 0, text: No rule of the cable is broken}
editable: [pc.script]
