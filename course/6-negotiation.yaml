version: 1
title: Negotiation, and the way back
lesson:
  id: negotiation
  text: |
    A cable starts in compatibility mode, where data only goes to the printer. To hear anything back, the PC must negotiate. It puts a request on the data wires, raises `nSelectIn` and lowers `nAutoFd`. The printer answers on `Select`.

    A printer may refuse byte mode, which turns the data wires round. Every IEEE 1284 printer accepts nibble mode, which sends four bits at a time on the status wires.
  try: Step through the negotiation with →. Then choose a printer that has byte mode, and see the reply come on the data wires.
  task: The driver gives up when byte mode is refused. Make it read the reply from the printer that has only nibble mode.
  hint: Add `elif negotiate(port, NIBBLE):`, and read with `nibble_read(port)`.
  solution:
    mode: nibble
    pc.script: |
      load("ieee1284.star", "BYTE", "NIBBLE", "byte_read", "negotiate", "nibble_read", "open_port", "terminate")

      port = open_port()
      if negotiate(port, BYTE):
          print("byte mode:", str(bytes(byte_read(port))))
          terminate(port)
      elif negotiate(port, NIBBLE):
          print("nibble mode:", str(bytes(nibble_read(port))))
          terminate(port)
      else:
          print("the printer refuses")
params:
  mode: {default: nibble, values: [nibble, byte], label: The printer's best mode}
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "BYTE", "NIBBLE", "byte_read", "negotiate", "nibble_read", "open_port", "terminate")

      port = open_port()
      if negotiate(port, BYTE):
          print("byte mode:", str(bytes(byte_read(port))))
          terminate(port)
      else:
          print("the printer refuses")
  lpt1: {type: ecp-port}
  printer: {type: printer, reply: Ink low, modes: [{param: mode}]}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: 2m}
checks:
  - {that: pc.log, contains: "nibble mode: Ink low", text: "The PC prints “nibble mode: Ink low”"}
  - {that: cable.payload_bytes, at_least: 7, text: The reply crosses the cable}
editable: [pc.script]
