# Microsoft's ECP Compliance Test: two ports in one PC, joined by a cable that swaps their handshake lines.
# Try `pword: 2` on both ports, or give one a fault to find, such as `defects: [early-latch]`.
version: 1
title: The ECP compliance test
parts:
  pc:
    type: pc
    script: |
      load("ecp-port", "CNFGA", "CNFGB", "DATA", "DCR", "DSR", "ECPDFIFO", "ECR")
      load("interrupts.star", "end_interrupt", "unmask")

      SIZE = 8192
      PATIENCE = 500 * MS
      TX_BUFFER, RX_BUFFER = 0x20000, 0x40000

      # ecr, dcr and dsr. The cable takes STROBE to the other port's nAck, AUTOFD to Busy, NINIT to PError and
      # SELECTIN to nFault.
      SPP, PS2, CENTRONICS, ECP, TEST, CONFIG = 0x14, 0x34, 0x54, 0x74, 0xD4, 0xF4
      NERRINTREN, DMAEN, SERVICE, FULL, EMPTY = 0x10, 0x08, 0x04, 0x02, 0x01
      REVERSE, ACKINTEN, SELECTIN, NINIT, AUTOFD, STROBE = 0x20, 0x10, 0x08, 0x04, 0x02, 0x01
      NBUSY, NACK, PERROR, NFAULT = 0x80, 0x40, 0x20, 0x08
      OUTPUT, INPUT = NINIT, NINIT | REVERSE  # Every control line high.
      OUT, IN = {1: outb, 2: outw, 4: outl}, {1: inb, 2: inw, 4: inl}

      def find_port(name, base, irq, dma):
          """irq and dma are for a port with jumpers. Any other is asked."""
          port = {"name": name, "data": base + DATA, "dsr": base + DSR, "dcr": base + DCR, "fifo": base + ECPDFIFO, "ecr": base + ECR}
          outb(port["ecr"], PS2)
          expect(inb(port["ecr"]), PS2 | EMPTY, name + " is not an ECP port: ecr")
          outb(port["dcr"], INPUT)
          outb(port["ecr"], CONFIG)
          cnfga, cnfgb = inb(base + CNFGA), inb(base + CNFGB)
          outb(port["ecr"], PS2)
          expect(cnfga >> 4 & 7 <= 2, True, name + ": implID is defined")
          port.update(
              cnfga = base + CNFGA, cnfgb = base + CNFGB, pword = [2, 1, 4][cnfga >> 4 & 7],
              irq = [irq, 7, 9, 10, 11, 14, 15, 5][cnfgb >> 3 & 7], dma = cnfgb & 7 if cnfgb & 3 else dma,
          )
          unmask(port["irq"])
          return port

      def interrupts():
          """Takes the interrupts that are waiting, and lists their lines."""
          lines = []
          for _ in range(4):
              line = wait_irq(2 * US)
              if line == None:
                  break
              lines.append(line)
              end_interrupt(line)
          return lines

      def rest(tx, rx):
          """Both ports in mode 001 with every control line high, and only tx on the data lines."""
          for port, control in (rx, INPUT), (tx, OUTPUT):
              outb(port["ecr"], PS2)
              outb(port["dcr"], control)
          interrupts()

      def config(port, register, value = None):
          outb(port["ecr"], CONFIG)
          if value != None:
              outb(port[register], value)
          value = inb(port[register])
          outb(port["ecr"], PS2)
          return value

      def put(port, word):
          OUT[port["pword"]](port["fifo"], word)

      def get(port):
          return IN[port["pword"]](port["fifo"])

      def count_until(port, bit, step, note):
          """How many steps it takes to set a bit of ecr."""
          for n in range(1025):
              if inb(port["ecr"]) & bit:
                  return n
              step(n)
          fail(note + ": the bit is never set")

      def fill(port, note):
          return count_until(port, FULL, lambda n: put(port, n & 0xFF), note)

      # ---- Cable, register and test mode tests

      def check_wires(tx, rx, note):
          """Moves each of tx's control lines, and looks for it in rx's dsr."""
          for bit, seen, wire in (STROBE, NACK, "nStrobe to nAck"), (AUTOFD, NBUSY, "nAutoFd to Busy"), (NINIT, PERROR, "nInit to PError"), (SELECTIN, NFAULT, "nSelectIn to nFault"):
              for control, status in (OUTPUT ^ bit, seen), (OUTPUT, 0):
                  outb(tx["dcr"], control)
                  expect(inb(rx["dsr"]) & seen, (NACK | PERROR | NFAULT) & seen ^ status, note + ": " + wire)

      def cable_test(tx, rx):
          for bit in range(8):
              for byte in 1 << bit, 0xFF ^ 1 << bit:
                  outb(tx["data"], byte)
                  expect(inb(rx["data"]) >> bit & 1, byte >> bit & 1, "Cable test: D%d" % bit)
          check_wires(tx, rx, "Cable test")
          return "8 data lines and 4 handshake lines"

      def register_test(tx, rx):
          for register, values, mask in ("data", [0x55, 0xAA], 0xFF), ("dcr", [1, 2, 4, 8, 0x10, 0x20, OUTPUT], 0x3F):
              for value in values:
                  outb(tx[register], value)
                  expect(inb(tx[register]) & mask, value, "Register test: " + register)
          for value in SPP, PS2, CENTRONICS, PS2, ECP, PS2, TEST, PS2, CONFIG, PS2, 0x24, 0x30, 0x3C, PS2 | FULL:
              outb(tx["ecr"], value)
              expect(inb(tx["ecr"]), value & ~FULL | EMPTY, "Register test: ecr")
          cnfga, cnfgb = config(tx, "cnfga"), config(tx, "cnfgb") & 0x3F
          expect(config(tx, "cnfga", ~cnfga & 0xF4) & 0xF4, cnfga & 0xF4, "Register test: cnfgA is read-only")
          expect(config(tx, "cnfgb", cnfgb | 0x80) & 0x3F, cnfgb, "Register test: cnfgB with compress")
          expect(config(tx, "cnfgb", cnfgb) & 0xBF, cnfgb, "Register test: cnfgB")
          return "PWord %d, IRQ %d, DMA %d" % (tx["pword"], tx["irq"], tx["dma"])

      def test_mode_test(tx, rx):
          note = "Test mode test"
          outb(tx["ecr"], TEST)
          tx["depth"] = fill(tx, note + ": full")
          expect(tx["depth"] * tx["pword"] >= 16, True, note + ": at least 16 bytes")
          for name, control, step in (
              ("write_threshold", INPUT, lambda n: expect(get(tx), n & 0xFF, note + ": PWords in order")),
              ("read_threshold", OUTPUT, lambda n: put(tx, 0)),
          ):
              outb(tx["ecr"], TEST & ~SERVICE)
              tx[name] = count_until(tx, SERVICE, step, note + ": serviceIntr")
              expect(set(interrupts()), set([tx["irq"]]), note + ": the interrupt at " + name)
              outb(tx["ecr"], PS2)
              outb(tx["dcr"], control)
              outb(tx["ecr"], TEST)
              expect(inb(tx["ecr"]), TEST | EMPTY, note + ": mode 001 empties the FIFO")
          return "FIFO of %d PWords, thresholds %d and %d" % (tx["depth"], tx["write_threshold"], tx["read_threshold"])

      # ---- The drivers. Each starts its port and returns its state: "serve" is its interrupt handler, and "run" the
      # loop of one that has no interrupts. A receiver's "got" gives the bytes.

      def random_data():
          data, seed = [], 1284
          while len(data) < SIZE:
              seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
              data += [seed >> 16 & 0xFF] * (1 if seed >> 8 & 15 else 2 + (seed >> 24))  # One in 16 is a run.
          return data[:SIZE]

      PATTERNS = {"random": random_data(), "ones": [0xFF] * SIZE, "zeros": [0] * SIZE, "ff00": [0xFF, 0] * (SIZE // 2), "55aa": [0x55, 0xAA] * (SIZE // 2)}
      ENCODED = {}

      def encode(pattern, compress, pword):
          """The pattern as PWords, and counts as negative numbers: ~count. A count covers the next PWord's first byte."""
          key, data, at, items = (pattern, compress, pword), PATTERNS[pattern], 0, []
          while key not in ENCODED and at < SIZE:
              more = 0
              while compress and more < 127 and at + more + pword < SIZE and data[at + more + 1] == data[at]:
                  more += 1
              more -= more % pword
              if more:
                  items.append(~more)
              word = 0
              for i in range(pword):
                  word |= data[at + more + i] << 8 * i
              items.append(word)
              at += more + pword
          return ENCODED.setdefault(key, items)

      def pio_transmitter(port, mode, pattern, compress):
          data, dsr, dcr = port["data"], port["dsr"], port["dcr"]
          outb(port["ecr"], SPP)

          def run(wait):
              for item in encode(pattern, compress, 1):
                  control = OUTPUT | AUTOFD if item < 0 else OUTPUT
                  outb(data, 0xAA)  # What a receiver gets if it latches as the strobe falls.
                  outb(dcr, control | STROBE)
                  while inb(dsr) & NBUSY:
                      wait()
                  outb(data, ~item if item < 0 else item)
                  outb(dcr, control)
                  while not inb(dsr) & NBUSY:
                      wait()
              outb(dcr, OUTPUT)

          return {"run": run, "done": True}

      def intr_transmitter(port, mode, pattern, compress):
          items, out, fifo = encode(pattern, compress, port["pword"]), OUT[port["pword"]], port["fifo"]
          state = {"done": False, "at": 0}

          def serve():
              ecr = inb(port["ecr"])
              if ecr & SERVICE and not state["done"]:
                  outb(port["ecr"], mode)
                  at = state["at"]
                  state["at"] += port["depth"] if ecr & EMPTY else port["write_threshold"]
                  for item in items[at:state["at"]]:
                      if item < 0:
                          outb(port["data"], ~item)  # ecpAFifo
                      else:
                          out(fifo, item)
                  state["done"] = state["at"] >= len(items)
                  outb(port["ecr"], mode if state["done"] else mode & ~SERVICE)

          state["serve"] = serve
          outb(port["ecr"], mode)
          outb(port["ecr"], mode & ~SERVICE)
          return state

      def by_dma(port, mode, direction, address):
          state = {"done": False}

          def serve():
              if inb(port["ecr"]) & SERVICE:
                  outb(port["ecr"], mode)
                  state["done"] = True

          state["serve"] = serve
          dma(port["dma"], direction, address, SIZE)
          outb(port["ecr"], mode | DMAEN)
          outb(port["ecr"], (mode | DMAEN) & ~SERVICE)
          return state

      def dma_transmitter(port, mode, pattern, compress):
          # Software cannot compress for DMA, but a port that has a compressor can.
          config(port, "cnfgb", config(port, "cnfgb") & 0x3F | (0x80 if compress else 0))
          mem_write(TX_BUFFER, PATTERNS[pattern])
          return by_dma(port, mode, "out", TX_BUFFER)

      def pio_receiver(port, size = SIZE):
          data, dsr, dcr, got = port["data"], port["dsr"], port["dcr"], []

          def run(wait):
              copies = 1
              outb(dcr, INPUT | AUTOFD)
              while len(got) < size:
                  status = inb(dsr)
                  if status & NACK:
                      wait()
                      continue
                  byte = inb(data)
                  outb(dcr, INPUT)
                  while not inb(dsr) & NACK:
                      wait()
                  if inb(data) != byte:
                      fail("ECP test: the transmitter takes byte %d off the lines before the handshake is over" % len(got))
                  outb(dcr, INPUT | AUTOFD)
                  if status & NBUSY:
                      copies = byte + 1
                  else:
                      got.extend([byte] * copies)
                      copies = 1

          return {"run": run, "done": True, "got": lambda: got}

      def intr_receiver(port):
          words, total, read, fifo = [], SIZE // port["pword"], IN[port["pword"]], port["fifo"]
          state = {"done": False}

          def serve():
              ecr = inb(port["ecr"])
              if ecr & SERVICE and not state["done"]:
                  outb(port["ecr"], ECP)
                  words.extend([read(fifo) for _ in range(port["depth"] if ecr & FULL else port["read_threshold"])])
                  state["done"] = total - len(words) < port["read_threshold"]
                  outb(port["ecr"], ECP if state["done"] else ECP & ~SERVICE)

          def got():
              while len(words) < total and wait_for(port["ecr"], EMPTY, 0, MS):  # Too few to interrupt.
                  words.append(read(fifo))
              return words if port["pword"] == 1 else [word >> 8 * i & 0xFF for word in words for i in range(port["pword"])]

          state.update(serve = serve, got = got)
          outb(port["ecr"], ECP & ~SERVICE)
          return state

      def dma_receiver(port):
          mem_write(RX_BUFFER, [0x5C] * SIZE)
          state = by_dma(port, ECP, "in", RX_BUFFER)
          state["got"] = lambda: mem_read(RX_BUFFER, SIZE)
          return state

      def dispatch(drivers, timeout):
          """Gives one interrupt to the driver of its line, and counts it. False if none comes."""
          line = wait_irq(timeout)
          if line == None:
              return False
          drivers[line]["interrupts"] = drivers[line].get("interrupts", 0) + 1
          drivers[line]["serve"]()
          end_interrupt(line)
          return True

      def complete(drivers, note):
          deadline = now() + PATIENCE

          def wait(timeout = 0):
              if not dispatch(drivers, timeout) and now() > deadline:
                  fail(note + ": the transfer is not done in half a second")

          for driver in drivers.values():
              if "run" in driver:
                  driver["run"](wait)
          for driver in drivers.values():
              while not driver["done"]:
                  wait(MS)

      # ---- Centronics and ECP tests

      def centronics_test(tx, rx):
          counts = []
          for name, transmitter in ("INTR", intr_transmitter), ("DMA", dma_transmitter):
              note = "Centronics test, " + name
              rest(tx, rx)  # Busy is high.
              driver = transmitter(tx, CENTRONICS, "random", False)
              drivers = {tx["irq"]: driver}
              for _ in range(4):
                  dispatch(drivers, 2 * MS)
              expect(wait_for(rx["dsr"], NACK, 0, 20 * US) or inb(tx["ecr"]) & FULL == 0, False, note + ": the FIFO drains while Busy is high")
              outb(rx["dcr"], INPUT | AUTOFD)
              complete(drivers, note)
              expect(wait_for(tx["ecr"], SERVICE | EMPTY, SERVICE | EMPTY, PATIENCE), True, note + ": serviceIntr and empty")
              counts.append(driver["interrupts"] + len(interrupts()))
          expect(counts[0] >= SIZE // (tx["depth"] * tx["pword"]), True, "Centronics test, INTR: an interrupt for each burst")
          expect(counts[1], 1, "Centronics test, DMA: interrupts")
          return "%d bytes in %d interrupts, and by DMA in %d" % (SIZE, counts[0], counts[1])

      TRANSMITTERS = {"PIO": pio_transmitter, "INTR": intr_transmitter, "DMA": dma_transmitter}
      RECEIVERS = {"PIO": pio_receiver, "INTR": intr_receiver, "DMA": dma_receiver}

      def ecp_test(tx, rx, sends, receives, patterns, compressions):
          for pattern in patterns:
              for compress in compressions:
                  note = "ECP test, %s to %s, %s%s" % (sends, receives, pattern, ", compressed" if compress else "")
                  rest(tx, rx)
                  receiver = RECEIVERS[receives](rx)
                  complete({rx["irq"]: receiver, tx["irq"]: TRANSMITTERS[sends](tx, ECP, pattern, compress)}, note)
                  expect(receiver["got"](), PATTERNS[pattern], note)
                  expect([inb(tx["ecr"]) & EMPTY, inb(rx["ecr"]) & EMPTY], [EMPTY, EMPTY], note + ": nothing is left over")
                  outb(tx["ecr"], PS2)
                  config(tx, "cnfgb", config(tx, "cnfgb") & 0x3F)
          print("  ECP test, %s to %s: %d bytes of %s, %s" % (
              sends, receives, SIZE, ", ".join(patterns), "plain and compressed" if False in compressions else "compressed",
          ))

      # ---- Abort and miscellaneous tests

      def abort_test(tx, rx):
          note, pword = "Abort test", tx["pword"]
          in_transceiver = 0 if config(tx, "cnfga") & 0x04 else 1
          for taken in range(pword + 1):  # Stall at each byte of a PWord.
              rest(tx, rx)
              outb(rx["dcr"], INPUT | AUTOFD)  # Busy is low, and stays low.
              outb(tx["ecr"], ECP)
              written = fill(tx, note)
              expect(written, tx["depth"] + in_transceiver // pword, note + ": PWords that fill the FIFO")
              pio_receiver(rx, taken)["run"](lambda: None)

              outb(tx["dcr"], OUTPUT | STROBE)
              outb(rx["dcr"], INPUT)
              expect(inb(rx["dsr"]) & NACK, 0, note + ": dcr holds nStrobe low though Busy has risen")
              unsent = (tx["depth"] - fill(tx, note)) * pword + in_transceiver
              outb(tx["ecr"], PS2)
              unsent -= -config(tx, "cnfga") % pword  # What had gone of the PWord at the head.
              expect(unsent, written * pword - taken, note + ": bytes to send again")
          return "no byte is lost from a stall at any byte of a PWord"

      def misc_test(tx, rx):
          def interrupted(want, what):
              expect(set(interrupts()), set([tx["irq"]] if want else []), "Misc test: the interrupt when " + what)

          outb(tx["ecr"], ECP & ~NERRINTREN)
          interrupted(False, "nFault is high")
          outb(rx["dcr"], INPUT | SELECTIN)
          interrupted(True, "nFault falls")
          outb(tx["ecr"], ECP)
          interrupted(False, "nFault is masked")
          outb(tx["ecr"], ECP & ~NERRINTREN)
          interrupted(True, "nFault is low and is unmasked")
          for enable in 0, ACKINTEN:
              rest(tx, rx)
              outb(tx["dcr"], OUTPUT | enable)
              outb(rx["dcr"], INPUT | STROBE)
              outb(rx["dcr"], INPUT)
              interrupted(enable, "nAck rises" if enable else "nAck is masked")

          rest(tx, rx)
          outb(tx["ecr"], ECP)
          check_wires(tx, rx, "Misc test: dcr in mode 011")
          outb(tx["ecr"], PS2)
          outb(tx["dcr"], INPUT)
          outb(rx["dcr"], OUTPUT)
          outb(tx["ecr"], ECP)
          outb(rx["dcr"], OUTPUT ^ (AUTOFD | NINIT | SELECTIN))  # Not nStrobe: the hardware would answer it.
          expect(inb(tx["dsr"]) & (NBUSY | PERROR | NFAULT), NBUSY, "Misc test: dsr in mode 011")
          outb(rx["dcr"], OUTPUT)
          expect(inb(tx["dsr"]) & (NBUSY | PERROR | NFAULT), PERROR | NFAULT, "Misc test: dsr in mode 011")
          return "nFault and nAck interrupt, and dcr and dsr work in mode 011"

      def run(name, test, tx, rx):
          rest(tx, rx)
          print("  %s: %s" % (name, test(tx, rx)))

      lpt1, lpt2 = find_port("lpt1", 0x378, 7, 3), find_port("lpt2", 0x278, 5, 1)
      for tx, rx in (lpt1, lpt2), (lpt2, lpt1):
          rest(tx, rx)
          print("Cable test, %s to %s: %s" % (tx["name"], rx["name"], cable_test(tx, rx)))
      for tx, rx in (lpt1, lpt2), (lpt2, lpt1):
          print("%s by itself" % tx["name"])
          run("Register test", register_test, tx, rx)
          run("Test mode test", test_mode_test, tx, rx)
          run("Centronics test", centronics_test, tx, rx)
          run("Abort test", abort_test, tx, rx)
          run("Misc test", misc_test, tx, rx)

      # Every pair but PIO to PIO and DMA to DMA. Then the ports change places, for a shorter round.
      for tx, rx, patterns, compressions in (lpt1, lpt2, PATTERNS.keys(), [False, True]), (lpt2, lpt1, ["random"], [True]):
          print("%s transmits and %s receives" % (tx["name"], rx["name"]))
          for sends in TRANSMITTERS:
              for receives in RECEIVERS:
                  if sends != receives or sends == "INTR":
                      ecp_test(tx, rx, sends, receives, patterns, compressions)
      rest(lpt1, lpt2)
      print("Both ports comply.")
  lpt1: {type: ecp-port, base: 0x378, irq: 7, dma: 3, pword: 1}
  lpt2: {type: ecp-port, base: 0x278, irq: 5, dma: 1, pword: 1}
links:
  isa: {ends: [pc.bus, lpt1.bus, lpt2.bus]}
  cable: {ends: [lpt1.port, lpt2.port], length: 2m, crossover: true, mode: ecp}
# The test breaks IEEE 1284 on purpose.
expect:
  - event-order  # It wiggles single lines, and strobes with nobody answering.
  - data-hold    # The PIO transmitter puts the true byte on the lines only after its strobe.
  - t-s          # The cable test lowers nInit without waiting 35 ms.
notes:
  - at: 58.9us
    link: cable
    span: 70us
    text: The cable test moves one line at a time, and reads it at the other port. That breaks IEEE 1284 on purpose.
  - at: 234.9us
    part: lpt1
    span: 80us
    text: In test mode the FIFO is off the cable. The script fills and empties it to find its depth and thresholds.
  - at: 24.803ms
    part: lpt1
    span: 60us
    text: The Centronics test has sent its block by interrupts, and now sends it by DMA. lpt2 plays the printer.
  - at: 51.3223ms
    link: cable
    span: 80us
    text: The abort test stalls a transfer, and checks that no byte is lost.
  - at: 163.2698ms
    link: cable
    span: 600us
    text: >-
      The ECP tests send 8,192 bytes at a time between the ports. With compression on, a run crosses as a count and one
      byte.
  - at: 2707.3318ms
    part: lpt2
    span: 600us
    text: The ports change places, for a shorter round.
  - at: 2831.065ms
    part: pc
    span: 200ms
    text: >-
      Both ports comply. Give one a fault, such as defects: [early-latch], to see the test that catches it.
