# One talker, two listeners. NRFD and NDAC are wired-OR: each rises only when the last listener lets go of it,
# so the slow meter sets the pace, and neither misses a byte.
version: 1
title: The three-wire handshake waits for the slowest
parts:
  ctl:
    type: gpib-controller
    script: |
      UNL, LISTEN, TALK = 0x3F, 0x20, 0x40

      def timed(who, listeners):
          command([UNL, TALK + 0] + [LISTEN + addr for addr in listeners])
          start = now()
          send("DISP:TEXT 'HI'\n")
          print("to", who, "it takes", (now() - start) // US, "us")

      timed("the fast one", [22])
      timed("both", [22, 23])
  fast: {type: multimeter, address: 22}
  slow: {type: multimeter, address: 23, speed: 100000}
links:
  gpib: {ends: [ctl.port, fast.port, slow.port]}
notes:
  - at: 9.4us
    link: gpib
    span: 12us
    text: >-
      With ATN low the bytes are commands: unlisten, talk 0, listen 22. Every device takes them.
  - at: 15.3us
    link: gpib
    span: 6us
    text: >-
      One byte: NRFD high says ready, DAV low says valid, and NDAC high says taken.
  - at: 59us
    link: gpib
    span: 14us
    text: This time both meters are made listeners.
  - at: 66us
    part: slow
    span: 24us
    text: The fast meter has let go of NDAC, but the slow one still pulls it. The wire stays low until the last lets go.
  - at: 209us
    link: gpib
    span: 220us
    text: The same message took 149 µs in place of 37, and both meters have all of it.
