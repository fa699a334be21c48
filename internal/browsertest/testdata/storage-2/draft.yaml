# The Centronics handshake on bare registers: wait for Busy to be low, put out the byte, pulse nStrobe.
version: 1
title: With a file
parts:
  pc:
    type: pc
    script: |
      DATA, STATUS, CONTROL = 0x378, 0x379, 0x37A

      for byte in (printable_payload() or b"Hello, printer!\n").elems():  # A file that is dropped on the bench, or the greeting.
          wait_for(STATUS, 0x80, 0x80)  # The port inverts Busy.
          outb(DATA, byte)
          outb(CONTROL, 0x0D)  # nStrobe low. An access takes 1 µs, which is long enough.
          outb(CONTROL, 0x0C)
    file: letter.txt
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
notes:
  - at: 1.9us
    part: lpt1
    span: 8us
    text: The script has seen Busy low, and writes H to the data register. The byte appears on the wires.
  - at: 3us
    link: cable
    span: 8us
    text: nStrobe falls, and the printer latches the byte. It raises Busy at once.
  - at: 4us
    link: cable
    span: 8us
    text: The printer pulses nAck to say that it has the byte.
  - at: 5.3us
    link: cable
    span: 8us
    text: Busy falls, and the script's wait ends. A byte takes 6 µs in all.
  - at: 92.9us
    part: printer
    span: 100us
    text: The line feed is the last of 16 bytes, each with the same handshake.
files:
  letter.txt: {base64: "RGVhciBwcmludGVyLAo="}
