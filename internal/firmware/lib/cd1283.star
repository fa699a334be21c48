"""Firmware for a CD1283 that receives: reset, set-up, and a DMA receiver driven by service requests.

Every function takes the chip first. Section numbers are the data sheet's.

    chip = open_chip()
    while True:
        print(receive(chip, 0, 4096), "bytes")
"""

load(
    "cd1283",
    "AER", "DMABUF", "EOSRR", "GFRCR", "HRSR", "LIVR", "NER", "NSR", "OVR", "PACR", "PCIER", "PCISR", "PCR", "PFCR",
    "PFHR2", "PFSR", "PFTR", "RCR", "SDTCR", "SDTPR", "SPR",
    "AsyncDMA", "ClearTO", "DMAen", "DMAfull", "E1284", "ETxfr", "FIFOres", "HR1full", "HR2full", "HR2tag",
    "HRtag", "IntEn", "NegCh", "OneChar", "RLEen", "Stale",
)

# NSR's result codes (7.4.5).
MODE_NAMES = {
    0x0: "compatibility mode", 0x1: "a refused mode", 0x2: "compatibility mode",
    0x8: "nibble mode", 0xA: "byte mode", 0xC: "ECP", 0xE: "ECP with RLE",
}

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
    expect(wait_for(base + GFRCR, 0xFF, 0x25, 2 * MS), True, "a CD1283 at 0x%x" % base)
    _set(chip, GFRCR, 0)
    _set(chip, AER, 2)  # RCR is in the address space of channel 2.
    wait_for(base + RCR, 0xFF, 0)
    _set(chip, RCR, 0x81)
    wait_for(base + GFRCR, 0xFF, 0x25)
    _set(chip, AER, 0)

def open_chip(base = 0, irq = 1, dma = 1, threshold = 32, stale = 10):
    """Resets the chip, sets it to receive, and returns it. stale counts 0.1 ms at 25 MHz."""
    chip = {"base": base, "irq": irq, "dma": dma, "mode": MODE_NAMES[0], "channel": 0}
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
    if PROCESSOR == "pc":
        if irq >= 8:
            outb(0xA1, inb(0xA1) & ~(1 << irq - 8))
        outb(0x21, inb(0x21) & ~(1 << (irq if irq < 8 else 2)))
    return chip

def _acknowledge(chip):
    """Starts a service routine, and returns who asked (5.3.1, 5.3.2)."""
    return (ack_irq() if PROCESSOR == "mcu" else _get(chip, LIVR)) & 7

def _end_service(chip):
    if PROCESSOR == "mcu":
        _set(chip, EOSRR, 0)
    _set(chip, PFCR, chip["pfcr"] & ~IntEn)
    _set(chip, PFCR, chip["pfcr"])
    if PROCESSOR == "pc":
        if chip["irq"] >= 8:
            outb(0xA0, 0x20)
        outb(0x20, 0x20)

def _serve_port(chip):
    _set(chip, PCISR, 0)
    chip["mode"] = MODE_NAMES.get(_get(chip, NSR) & 0x0F, "a Device ID mode")
    _set(chip, NSR, 0)
    print("the host chose", chip["mode"])

def _take_by_hand(chip):
    """Takes what DMA cannot: an odd last byte (5.4.6), or a channel address and what is ahead of it (5.4.4)."""
    if not _get(chip, PFSR) & (OneChar | HRtag):
        return []
    holding = _get(chip, HRSR)
    if holding & DMAfull:
        word = inw(chip["base"] + DMABUF)
        return [word & 0xFF, word >> 8]
    data = []
    if holding & HR2tag:
        chip["channel"] = _get(chip, PFHR2) & 0x7F
    elif holding & HR2full:
        data = [_get(chip, PFHR2)]

    # With the FIFO empty, a byte in PFHR1 moves on only when the stale timer next runs out.
    if _get(chip, HRSR) & (HR1full | HR2full) == HR1full and _get(chip, PFSR) & Stale:
        _set(chip, SDTCR, 1)
    return data

def receive(chip, address, room):
    """Receives into room bytes of memory, and returns how many came.

    It returns when the room is used, the host pauses, or a channel address arrives, so 0 is a possible answer.
    DMA moves words: an odd last byte of room is not used.
    """
    room &= ~1
    dma(chip["dma"], "in", address, room)
    _set_fifo_control(chip, _RECEIVING | DMAen)
    while dma_left(chip["dma"]):
        if wait_irq(100 * US) == None:  # The end of a DMA does not interrupt.
            continue
        source = _acknowledge(chip)
        if source in (_FROM_PORT, _FROM_BOTH):
            _serve_port(chip)
        if source not in (_FROM_PIPELINE, _FROM_BOTH):
            _end_service(chip)
            continue

        # Stop DMA first, so that bytes taken by hand keep their place in the stream.
        _set_fifo_control(chip, _RECEIVING)
        got = room - dma_left(chip["dma"])
        data = _take_by_hand(chip) if got < room else []
        mem_write(address + got, data)
        _set(chip, PACR, AsyncDMA | ClearTO)
        _set(chip, PACR, AsyncDMA)
        _end_service(chip)
        return got + len(data)
    _set_fifo_control(chip, _RECEIVING)
    return room
