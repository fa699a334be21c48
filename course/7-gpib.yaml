version: 1
title: GPIB's three wires
lesson:
  id: gpib
  text: |
    On a GPIB one talker can have many listeners. The talker pulls `DAV` low to say that the data is valid. Each listener holds `NRFD` low until it is ready for data, and `NDAC` low until it has accepted it.

    Anyone can pull those wires low, and they rise only when the last listener lets go. So nobody misses a byte, and the slowest listener sets the pace for all.
  try: Change the slow meter's speed, and watch how long `NRFD` stays low.
  task: Only the fast meter needs this message. Send it at 150 kB/s or more, however slow the other is.
  hint: A device that is not a listener takes no part in the handshake of data. Take address 23 out of the `command`.
  solution:
    ctl.script: |
      UNL, LISTEN, TALK = 0x3F, 0x20, 0x40

      command([UNL, TALK + 0, LISTEN + 22])
      for _ in range(8):
          send("DISP:TEXT 'HELLO'\n")
params:
  speed: {default: 50000, min: 20000, max: 100000, step: 10000, label: Bytes a second for the slow meter}
parts:
  ctl:
    type: gpib-controller
    script: |
      UNL, LISTEN, TALK = 0x3F, 0x20, 0x40

      command([UNL, TALK + 0, LISTEN + 22, LISTEN + 23])
      for _ in range(8):
          send("DISP:TEXT 'HELLO'\n")
  fast: {type: multimeter, address: 22}
  slow: {type: multimeter, address: 23, speed: {param: speed}}
links:
  gpib: {ends: [ctl.port, fast.port, slow.port]}
checks:
  - {that: gpib.payload_bytes, at_least: 144, text: All 144 bytes are sent}
  - {that: gpib.bytes_per_second, at_least: 150000, text: At least 150 kB/s}
editable: [ctl.script]
