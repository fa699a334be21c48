"""Firmware for a CD1283 that receives: reset, set-up, and a DMA receiver driven by service requests.

Every function takes the chip first. Section numbers are the data sheet's.

    chip = open_chip()
    while True:
        print(receive(chip, 0, 4096), "bytes")
"""

load(
    "cd1283",
    "AER", "DMABUF", "EOSRR", "GFRCR", "HRSR", "LIVR", "NER", "NSR", "OVR", "PACR", "PCIER", "PCISR", "PCR", "PFCR",
    "PFHR1", "PFHR2", "PFSR", "PFTR", "RCR", "SDTPR", "SPR",
    "AsyncDMA", "ClearTO", "DMAen", "DMAfull", "E1284", "ETxfr", "FIFOres", "HR1tag", "HR2full", "HR2tag",
    "HRtag", "IntEn", "NegCh", "OneChar", "RLEen",
)
load("interrupts.star", "end_interrupt", "unmask")

# NSR's result codes (7.4.5).
MODE_NAMES = {
    0x0: "compatibility mode", 0x1: "a refused mode", 0x2: "compatibility mode",
    0x8: "nibble mode", 0xA: "byte mode", 0xC: "ECP", 0xE: "ECP with RLE",
}

_ON_PC = PROCESSOR == "pc"
_BASE, _IRQ, _DMA = (0x300, 5, 5) if _ON_PC else (0, 1, 1)  # The part's defaults.
_RECEIVING = IntEn | RLEen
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

def open_chip(base = _BASE, irq = _IRQ, dma = _DMA, threshold = 32, stale = 10):
    """Resets the chip, sets it to receive, and returns it. stale counts 0.1 ms at 25 MHz."""
    chip = {"base": base, "irq": irq, "dma": dma, "mode": MODE_NAMES[0], "channel": 0, "kept": []}
    reset(chip)
    _set(chip, SPR, 13)  # 500 ns at 25 MHz.
    _set(chip, NER, 0x0F)  # Nibble, byte, ECP and RLE.
    _set(chip, PFTR, threshold)
    _set(chip, SDTPR, stale)
    _set(chip, LIVR, 0x40)
    _set(chip, PCIER, NegCh)
    _set_fifo_control(chip, _RECEIVING | FIFOres)
    _set_fifo_control(chip, _RECEIVING)
    _set(chip, PACR, AsyncDMA)
    _set(chip, PCR, E1284 | ETxfr)
    _set(chip, OVR, 0x18)  # Select high: the host may start.
    unmask(irq)
    return chip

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
    _set(chip, PCISR, 0)
    chip["mode"] = MODE_NAMES.get(_get(chip, NSR) & 0x0F, "a Device ID mode")
    _set(chip, NSR, 0)
    print("the host chose", chip["mode"])

def _take_word(chip):
    word = inw(chip["base"] + DMABUF)
    return [word & 0xFF, word >> 8]

def _take_by_hand(chip):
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
    _set_fifo_control(chip, _RECEIVING)  # Stop DMA first, so that bytes taken by hand keep their place.
    chip["kept"] = _take_by_hand(chip)
    _set(chip, PACR, AsyncDMA | ClearTO)
    _set(chip, PACR, AsyncDMA)

def _serve(chip):
    """Serves a request, if one comes soon. True if it was the pipeline's, which ends a block."""
    line = wait_irq(100 * US)  # The end of a DMA does not interrupt.
    if line != chip["irq"]:
        if line != None:
            end_interrupt(line)
        return False
    source = _acknowledge(chip)
    if source in (_FROM_PORT, _FROM_BOTH):
        _serve_port(chip)
    if source in (_FROM_PIPELINE, _FROM_BOTH):
        _serve_pipeline(chip)
    _end_service(chip)
    return source in (_FROM_PIPELINE, _FROM_BOTH)

def _receive_words(chip, address, room):
    """Receives by DMA, and returns how many bytes came. Those taken by hand are left in chip["kept"]."""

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
    got = _receive_words(chip, address, room) if room and not chip["kept"] else 0
    fits, chip["kept"] = chip["kept"][:room - got], chip["kept"][room - got:]
    if fits:
        mem_write(address + got, fits)
    return got + len(fits)
