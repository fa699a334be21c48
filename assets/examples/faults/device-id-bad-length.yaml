# Reading the Device ID hangs, because its length comes low byte first. With `id_length: short` the length leaves out
# its own two bytes, and the text is cut short instead. The fix: set the printer's `id_length` to `correct`.
version: 1
title: A Device ID with the wrong length
patience: 20ms
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "DEVICE_ID", "NIBBLE", "negotiate", "open_port", "read_waiting", "terminate")

      port = open_port()
      expect(negotiate(port, NIBBLE | DEVICE_ID), True, "the Device ID")
      high, low = read_waiting(port, 2)
      length = high << 8 | low
      print("the length is", length)
      text = str(bytes(read_waiting(port, length - 2, timeout = None)))
      terminate(port)
      print(text)
      expect(len(text), 60, "characters")
  lpt1: {type: ecp-port}
  printer:
    type: printer
    id: "MFG:Strobe;MDL:Line printer 60;CMD:TEXT,PCL,PJL;CLS:PRINTER;"
    id_length: swapped
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
notes:
  - at: 15us
    link: cable
    span: 16us
    text: The printer accepts the request for its Device ID.
  - at: 43.9us
    link: cable
    span: 50us
    text: The length comes as 3E 00, low byte first. The host reads that as 15,872, where 62 was meant.
  - at: 886us
    link: cable
    span: 40us
    text: >-
      After 62 bytes nFault (nDataAvail) stays high: there is no more. The host waits for the rest.
  - at: 20.891ms
    part: printer
    span: 42ms
    text: >-
      The run has stalled. The fix: set the printer's id_length to correct.
