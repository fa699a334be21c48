"""Firmware for a CD1283, driven by its service requests: it receives, sends and gives a Device ID in every mode.

Every function takes the chip first. Section numbers are the data sheet's.

    chip = open_chip()
    while True:
        n = receive(chip, 0, 4096)
        send(chip, 0, n)
"""

load(
    "cd1283",
    "AER", "DMABUF", "EAR", "EOSRR", "GFRCR", "HRSR", "HTVR", "IVR", "LIVR", "NER", "NSR", "OVR", "PACR", "PCIER", "PCISR",
    "PCR", "PFCR", "PFHR1", "PFHR2", "PFSR", "PFTR", "RCR", "SCR", "SDTCR", "SDTPR", "SPR", "SVRR",
    "AsyncDMA", "ClearTO", "DMAREQ", "DMAbufWe", "DMAdir", "DMAen", "DMAfull", "DirCh", "E1284", "EPIrq", "EPP", "EPPAW",
    "ETxfr", "FFempty", "FIFOlock", "FIFOres", "HR1full", "HR1tag", "HR2full", "HR2tag", "HRdata", "HRtag", "IntEn",
    "NegCh", "NegOK", "OneChar", "RID", "RLEen", "RevRq", "SRP", "nInit", "setTAG",
)
load("interrupts.star", "end_interrupt", "unmask")

# NSR's result codes (7.4.5). From nibble mode on, a Device ID request adds 1.
_EPP, _NIBBLE, _ECP, _RLE = 0x6, 0x8, 0xC, 0xE
MODE_NAMES = {
    0x0: "compatibility mode", 0x1: "a refused mode", 0x2: "compatibility mode",
    _EPP: "EPP", _NIBBLE: "nibble mode", 0xA: "byte mode", _ECP: "ECP", _RLE: "ECP with RLE",
}

_ON_PC = PROCESSOR == "pc"
_BASE, _IRQ, _DMA = (0x300, 5, 5) if _ON_PC else (0, 1, 1)  # The part's defaults.
_ID = "MFG:Strobe;MDL:CD1283;CMD:TEXT;"
_RECEIVING, _SENDING = IntEn | RLEen, IntEn | DMAdir
_FROM_PORT, _FROM_PIPELINE, _FROM_BOTH = 4, 5, 6  # A vector's low three bits (Table 10).

def _get(chip, register):
    return inb(chip["base"] + register)

def _set(chip, register, value):
    outb(chip["base"] + register, value)

def _set_fifo_control(chip, value):
    chip["pfcr"] = value
    _set(chip, PFCR, value)

def reset(chip):
    """Resets the chip and waits for its revision code (6.2.1)."""
    base = chip["base"]
    expect(wait_for(base + GFRCR, 0xFF, 0x25, 20 * MS), True, "a CD1283 at 0x%x" % base)
    _set(chip, GFRCR, 0)
    _set(chip, AER, 2)  # RCR is in the address space of channel 2.
    wait_for(base + RCR, 0xFF, 0)
    _set(chip, RCR, 0x81)
    wait_for(base + GFRCR, 0xFF, 0x25)
    _set(chip, AER, 0)

def _reset_fifo(chip, control):
    _set_fifo_control(chip, control | FIFOres)
    _set_fifo_control(chip, control)

def open_chip(base = _BASE, irq = _IRQ, dma = _DMA, threshold = 32, stale = 10, by = "dma", id = _ID, mhz = 25, quiet = False):
    """Resets the chip, sets it to receive, and returns it. stale counts 0.1 ms at 25 MHz.

    Data moves by "dma", by "irq" if DMAREQ* is wired as an interrupt (5.2.6), or by "pio" through the holding registers.
    """
    if by not in ("dma", "irq", "pio"):
        fail('by must be "dma", "irq" or "pio", not %r' % by)
    chip = {
        "base": base, "irq": irq, "dma": dma, "by": by, "id": id, "quiet": quiet, "mode": MODE_NAMES[0], "channel": 0,
        "address": 0, "kept": [], "nsr": 0, "code": 0, "changes": 0, "id_wanted": False,
    }
    reset(chip)
    _set(chip, SPR, (mhz + 1) // 2)  # 500 ns.
    _set(chip, HTVR, mhz * 1000000 // (2048 * 64) + 1)  # 1 s.
    _set(chip, NER, 0x0F | EPP | (RID if id else 0))  # With nibble, byte, ECP and RLE.
    _set(chip, PFTR, threshold)
    _set(chip, SDTPR, stale)
    _set(chip, LIVR, 0x40)
    _set(chip, PCIER, NegCh | DirCh | EPPAW)
    _reset_fifo(chip, _RECEIVING)
    _set(chip, PACR, AsyncDMA)
    _set(chip, PCR, E1284 | ETxfr)
    _set(chip, OVR, 0x18)  # Select high: the host may start.
    unmask(irq)
    return chip

# Service requests (5.3)

def _acknowledge(chip):
    """Starts a service routine, and returns who asked (5.3.1, 5.3.2)."""
    return (_get(chip, LIVR) if _ON_PC else ack_irq()) & 7

def _end_service(chip):
    if not _ON_PC:
        _set(chip, EOSRR, 0)
    _set(chip, PFCR, chip["pfcr"] & ~IntEn)
    _set(chip, PFCR, chip["pfcr"])
    end_interrupt(chip["irq"])

def _serve_port(chip):
    """True if the program has something to act on: a new EPP address, or a request for the Device ID."""
    causes = _get(chip, PCISR)
    _set(chip, PCISR, 0)

    # NSR is compared and not cleared, so that a change between the two accesses above is not lost.
    status = _get(chip, NSR)
    if causes & NegCh or status != chip["nsr"]:
        code = status & 0x0F if status & NegOK else 0
        chip.update(nsr = status, code = code, changes = chip["changes"] + 1, id_wanted = code > _NIBBLE and code % 2 == 1)
        chip["mode"] = MODE_NAMES.get(1 if status & 0x0F == 1 else code, "a Device ID mode")
        if not chip["quiet"]:
            print("the host chose", chip["mode"])
    if chip["code"] == _EPP:
        chip["address"] = _get(chip, EAR)
    return chip["id_wanted"] or causes & EPPAW != 0

def _take_word(chip):
    word = inw(chip["base"] + DMABUF)
    return [word & 0xFF, word >> 8]

def _take_without_dma(chip):
    """Takes what DMA cannot: an odd last byte (5.4.6), or a channel address and what is ahead of it (5.4.4)."""
    if not _get(chip, PFSR) & (OneChar | HRtag):
        return []
    holding = _get(chip, HRSR)
    if holding & DMAfull:
        return _take_word(chip)
    if holding & HR2tag:
        chip["channel"] = _get(chip, PFHR2) & 0x7F
        return []
    if not holding & HR2full:  # A lone byte in PFHR1 may move at any moment; it is safe to read once it has.
        return []
    if holding & HR1tag:
        chip["channel"] = _get(chip, PFHR1) & 0x7F
    return [_get(chip, PFHR2)]

def _serve_pipeline(chip):
    _set_fifo_control(chip, _RECEIVING)  # Stop DMA first, so that bytes taken without DMA keep their place.
    chip["kept"] += _take_without_dma(chip)
    _set(chip, PACR, AsyncDMA | ClearTO)
    _set(chip, PACR, AsyncDMA)

def _serve(chip, timeout = 100 * US):
    """Serves a request, if one comes soon: the end of a DMA does not interrupt. True if it ends a received block."""
    line = wait_irq(timeout)
    if line == None:
        return False
    if line != chip["irq"] or not _get(chip, SVRR) & SRP:  # DMAREQ* must not be acknowledged (5.2.6).
        end_interrupt(line)
        return False
    source, ends = _acknowledge(chip), False
    if source in (_FROM_PORT, _FROM_BOTH):
        ends = _serve_port(chip)
    if source in (_FROM_PIPELINE, _FROM_BOTH) and not chip["pfcr"] & DMAdir:
        _serve_pipeline(chip)
        ends = True
    _end_service(chip)
    return ends

# Receiving (5.4.4)

def _take_held(chip):
    """Moves what is next in the pipeline to chip["kept"]. False if nothing is ready."""
    holding = _get(chip, HRSR)
    if holding & DMAfull:
        chip["kept"] += _take_word(chip)
    elif holding & HR2tag:
        chip["channel"] = _get(chip, PFHR2) & 0x7F
    elif holding & HR2full:
        chip["kept"].append(_get(chip, PFHR2))
    return holding & (DMAfull | HR2full) != 0

def _receive_polled(chip, room):
    while len(chip["kept"]) < room:
        if not _take_held(chip) and _serve(chip, 2 * US):
            return

def _receive_on_interrupt(chip, room):
    _set_fifo_control(chip, _RECEIVING | DMAen)
    while not _get(chip, SVRR) & DMAREQ:
        if _serve(chip):
            break
    _set_fifo_control(chip, _RECEIVING)  # This takes the request away; the burst goes on (5.2.6).
    while len(chip["kept"]) < room and _get(chip, HRSR) & DMAfull:
        chip["kept"] += _take_word(chip)

def _receive_words(chip, address, room):
    """Receives by DMA, and returns how many bytes came. Those taken without DMA are left in chip["kept"]."""

    # An 8237 moves words only to even addresses, and cannot carry from one 128 KiB page into the next.
    start = address + address % 2 if _ON_PC else address
    length = (address + room - start) & ~1
    if _ON_PC:
        length = min(length, 0x20000 - start % 0x20000)
    dma(chip["dma"], "in", start, length)
    _set_fifo_control(chip, _RECEIVING | DMAen)
    while not _serve(chip):
        if length and not dma_left(chip["dma"]):
            break
        if not length and _get(chip, HRSR) & DMAfull:  # No word fits.
            chip["kept"] = _take_word(chip)
            break
    _set_fifo_control(chip, _RECEIVING)
    got = length - dma_left(chip["dma"])
    if start != address:
        mem_write(address, mem_read(start, got))
    return got

def receive(chip, address, room):
    """Receives into room bytes of memory, and returns how many came.

    It may return before the room is used, as when the host pauses or a channel address arrives, and even with 0.
    """
    got = 0
    if room and not chip["kept"] and not chip["id_wanted"]:
        if chip["by"] == "dma":
            got = _receive_words(chip, address, room)
        elif chip["by"] == "irq":
            _receive_on_interrupt(chip, room)
        else:
            _receive_polled(chip, room)
    _give_id(chip)
    fits, chip["kept"] = chip["kept"][:room - got], chip["kept"][room - got:]
    if fits:
        mem_write(address + got, fits)
    return got + len(fits)

# Sending (5.4.7)

def _host_reads(chip):
    """True in a mode and direction that can carry data to the host. In ECP that is while nInit is low."""
    if chip["code"] >= _ECP:
        return not _get(chip, IVR) & nInit
    return chip["code"] >= _EPP

def _turn(chip):
    """Turns the pipeline round. What the host has sent is saved first, since FIFOres would lose it."""
    _set(chip, PACR, AsyncDMA | FIFOlock)
    while _get(chip, PFSR) & HRdata or _get(chip, HRSR) & DMAfull:
        if not _take_held(chip):
            _set(chip, SDTCR, 0)  # Stale data moves on from PFHR1.
    if chip["by"] == "dma":
        dma(chip["dma"], "in", 0, 0)  # Left armed, it would answer a request for data by reading.
    _reset_fifo(chip, _SENDING)
    _set(chip, PACR, AsyncDMA)
    chip["turned_at"] = chip["changes"]

def _await(chip, done):
    """Serves requests until done() is true. False if the host stops reading first."""
    while not done():
        if chip["changes"] != chip["turned_at"] or not _host_reads(chip):
            return done()
        _serve(chip, 5 * US)
    return True

def _put(chip, data, tag = 0):
    for byte in data:
        if not _await(chip, lambda: not _get(chip, HRSR) & (HR1full | DMAfull)):
            return False
        if tag:
            _set(chip, PFCR, _SENDING | tag)
        _set(chip, PFHR1, byte)
    return True

def _put_words_on_interrupt(chip, address, length):
    for at in range(address, address + length, 2):
        if not _await(chip, lambda: _get(chip, SVRR) & DMAREQ):
            return False
        low, high = mem_read(at, 2)
        outw(chip["base"] + DMABUF, low | high << 8)
    return True

def _put_words_by_dma(chip, address, length):
    while length:
        part = min(length, 0x20000 - address % 0x20000) if _ON_PC else length
        dma(chip["dma"], "out", address, part)
        _set(chip, PCR, E1284 | ETxfr)
        if not _await(chip, lambda: not dma_left(chip["dma"])):
            dma(chip["dma"], "out", 0, 0)
            return False
        address, length = address + part, length - part
    return True

def _put_block(chip, address, length):
    if chip["by"] == "pio":
        return _put(chip, mem_read(address, length))
    by_dma = chip["by"] == "dma"
    head = address % 2 if _ON_PC and by_dma else 0  # An 8237 takes words only from even addresses.
    words = (length - head) & ~1
    if head and words:
        _set(chip, PCR, E1284)  # Until DMA is armed, or the host would find the first byte to be the last.
    if not _put(chip, mem_read(address, head)):
        return False
    _set_fifo_control(chip, _SENDING | DMAen | (0 if by_dma else DMAbufWe) | (RLEen if chip["code"] == _RLE else 0))
    whole = (_put_words_by_dma if by_dma else _put_words_on_interrupt)(chip, address + head, words)
    _set_fifo_control(chip, _SENDING)  # This releases the two bytes that the compressor holds.
    return whole and _put(chip, mem_read(address + head + words, length - head - words))

def _finish(chip, whole):
    """Waits for the host to take the rest, and turns the pipeline back."""
    whole = whole and _await(chip, lambda: _get(chip, PFSR) & (FFempty | HRdata) == FFempty)
    _reset_fifo(chip, _RECEIVING)
    _set(chip, PCR, E1284 | ETxfr)
    return bool(whole)

def _give_id(chip):
    while chip["id_wanted"]:
        if not _host_reads(chip):
            _serve(chip)
            continue
        chip["id_wanted"] = False
        text = list(bytes(chip["id"]).elems())
        length = len(text) + 2  # It goes high byte first, and counts itself.
        _turn(chip)
        _finish(chip, _put(chip, [length >> 8, length & 0xFF] + text))

def send(chip, address, length, channel = None):
    """Offers length bytes of memory, and sends them in the mode in which the host next reads.

    In ECP a channel address may go first, and with RLE the chip compresses all but "pio" data. False if the host
    stops reading before the end; the rest is thrown away.
    """
    if not length:
        return True
    _serve(chip, 0)
    while chip["id_wanted"] or chip["code"] > _NIBBLE and chip["code"] % 2 or not _host_reads(chip):
        _give_id(chip)
        _set(chip, SCR, RevRq)
        if not _take_held(chip):  # The host may finish writing before it reads.
            _serve(chip)
    _turn(chip)
    _set(chip, SCR, 0)
    addressed = channel == None or chip["code"] < _ECP or _put(chip, [0x80 | channel], setTAG)
    return _finish(chip, addressed and _put_block(chip, address, length))

def interrupt_host(chip):
    """Pulses Intr, in EPP."""
    _set(chip, SCR, EPIrq)
