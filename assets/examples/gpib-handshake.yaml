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
