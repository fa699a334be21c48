"""Firmware for a W91284PIC: set-up, the interrupt routine, the Device ID, and transfers by DMA or by interrupt.

Every function takes the chip first. Section numbers are the data sheet's.

    chip = open_chip()
    while True:
        print(receive(chip, 0, 4096), "bytes")
"""

load(
    "w91284pic",
    "CADR", "DATA", "FDCR", "IER1", "IER2", "ISR1", "ISR2", "NEMR", "PCCR", "PCSR", "PCVR", "RFCR", "TCPR", "TFCR",
    "ACKPOS_DURING", "AddressRecv", "AllowByte", "AllowECP", "AllowEPP", "AllowID", "AutoCentronics", "DCDisable",
    "DCServiceRequest", "DMADir", "DMAEn", "DMATC", "DataReceive", "DeviceID", "GlobalIntEn", "IRQLevel", "InterfaceEn",
    "MODE_BYTE", "MODE_DEVICE_ID", "MODE_ECP_FORWARD", "MODE_ECP_REVERSE", "MODE_EPP", "MODE_NIBBLE", "Mode",
    "ModeChange", "RecvEnable", "RecvReset", "XmitEmptied", "XmitEnable", "XmitReset",
)
load("interrupts.star", "end_interrupt", "unmask")
load("lpt.star", "byte_values")

_ON_PC = PROCESSOR == "pc"
_BASE, _IRQ = (0x300, 5) if _ON_PC else (0, 1)  # The part's defaults.
_DEPTH = 16
_FIFOS_ON = XmitEnable | RecvEnable
_ALWAYS = ModeChange | AddressRecv
_CAN_SEND = (MODE_NIBBLE, MODE_BYTE, MODE_ECP_FORWARD, MODE_ECP_REVERSE, MODE_EPP)

def _get(chip, register):
    return inb(chip["base"] + register)

def _set(chip, register, value):
    outb(chip["base"] + register, value)

def _reset_fifos(chip, which):
    _set(chip, FDCR, _FIFOS_ON | which)
    _set(chip, FDCR, _FIFOS_ON)

def open_chip(base = _BASE, irq = _IRQ, dma = 1, chain = False, id = "MFG:Strobe;MDL:W91284PIC;CMD:TEXT;", mhz = 16, ack = ACKPOS_DURING):
    """Sets the chip up and starts it (4.1). With chain it is transparent until the host selects it."""
    chip = {"base": base, "irq": irq, "dma": dma, "id": id, "mode": 0, "address": None}
    chip["pccr"] = IRQLevel | AutoCentronics | GlobalIntEn | InterfaceEn | (0 if chain else DCDisable)
    expect(_get(chip, PCVR), 0x20, "a W91284PIC at 0x%x" % base)
    _set(chip, TCPR, ack | (mhz + 1) // 2)  # The clocks in 500 ns.
    _set(chip, NEMR, AllowEPP | AllowECP | AllowByte | (AllowID if id else 0))
    _reset_fifos(chip, XmitReset | RecvReset)
    _set(chip, IER1, _ALWAYS)
    _set(chip, IER2, DeviceID)
    unmask(irq)
    _set(chip, PCCR, chip["pccr"])
    return chip

def _send_id(chip):
    """Keeps the FIFO topped up, since some hosts take an empty one for the end of the text (4.5)."""
    text = byte_values(chip["id"])
    left = [(len(text) + 2) >> 8, (len(text) + 2) & 0xFF] + text
    while left and _get(chip, PCSR) & Mode == MODE_DEVICE_ID:
        left = _fill(chip, left)

def _fill(chip, data):
    """Writes what fits in the transmit FIFO, and returns the rest."""
    room = _DEPTH - _get(chip, TFCR)
    for byte in data[:room]:
        _set(chip, DATA, byte)
    return data[room:]

def serve(chip, timeout = None):
    """Sleeps until the chip interrupts, and deals with the mode, an address and the Device ID. Returns ISR1's bits."""
    line = wait_irq(timeout)
    causes = 0
    while line == chip["irq"]:  # The line must fall, or a PC gets no new edge; ISR2 may have held it up.
        first, second = _get(chip, ISR1), _get(chip, ISR2)
        causes |= first
        if first & ModeChange:
            if chip["mode"] == MODE_DEVICE_ID:
                _reset_fifos(chip, XmitReset)  # The host may have read only the start.
            chip["mode"] = _get(chip, PCSR) & Mode
        if first & AddressRecv:
            chip["address"] = _get(chip, CADR) & (0xFF if chip["mode"] == MODE_EPP else 0x7F)
        if second & DeviceID:
            _send_id(chip)
        if not second:
            break
    if line != None:
        end_interrupt(line)
    return causes

def _await_data(chip):
    _set(chip, IER1, _ALWAYS | DataReceive)
    while not _get(chip, RFCR):
        serve(chip)
    _set(chip, IER1, _ALWAYS | DMATC)

def _within_page(address, length):
    """An 8237 cannot carry from one 64 KiB page into the next."""
    return min(length, 0x10000 - address % 0x10000) if _ON_PC else length

def receive(chip, address, room, pause = 200 * US):
    """Waits for data, and takes it by DMA until room is used or the host pauses. Returns how many bytes came."""
    room = _within_page(address, room)
    if not room:
        return 0
    _await_data(chip)
    dma(chip["dma"], "in", address, room)
    _set(chip, PCCR, chip["pccr"] | DMAEn)
    left = room
    while left:
        causes = serve(chip, pause)
        before, left = left, dma_left(chip["dma"])
        if left == before and not causes:
            break
    _set(chip, PCCR, chip["pccr"])
    return room - dma_left(chip["dma"])

def read(chip, most = _DEPTH):
    """Sleeps until there is data, and returns up to most bytes from the receive FIFO."""
    _await_data(chip)
    return [_get(chip, DATA) for _ in range(min(most, _get(chip, RFCR)))]

def _may_send(chip):
    """A chip with a Device ID must keep its FIFO empty until it knows what the host wants (4.5)."""
    return not chip["id"] or chip["mode"] in _CAN_SEND

def _send(chip, length, start, step):
    """Runs start(sent), then step(queued) at each interrupt. Both return how many bytes have gone into the FIFO."""
    _set(chip, IER1, _ALWAYS | XmitEmptied)
    sent = 0
    while sent < length:
        while not _may_send(chip):
            serve(chip)
        queued = start(sent)
        while _may_send(chip) and (queued < length or _get(chip, TFCR)):
            serve(chip)
            queued = step(queued)

        # If the host has left early, take back what it has not read.
        _set(chip, PCCR, chip["pccr"])
        sent = step(queued, stopped = True) - _get(chip, TFCR)
        _reset_fifos(chip, XmitReset)
    _set(chip, IER1, _ALWAYS)

def write(chip, data):
    """Sends data, refilling the FIFO at each interrupt. It returns when the host has read it all."""
    data = byte_values(data)

    def refill(queued, stopped = False):
        if stopped or not _may_send(chip):
            return queued
        burst = data[queued:queued + _DEPTH]
        return queued + len(burst) - len(_fill(chip, burst))

    _send(chip, len(data), refill, refill)

def send(chip, address, length):
    """Sends from memory by DMA. It returns when the host has read it all."""
    while length:
        block = _within_page(address, length)
        _send_block(chip, address, block)
        address, length = address + block, length - block

def _send_block(chip, address, length):
    def start(sent):
        dma(chip["dma"], "out", address + sent, length - sent)
        _set(chip, PCCR, chip["pccr"] | DMADir)  # The direction changes only while DMA is off (3.3).
        _set(chip, PCCR, chip["pccr"] | DMADir | DMAEn)
        return sent

    _send(chip, length, start, lambda queued, stopped = False: length - dma_left(chip["dma"]))

def set_address(chip, address):
    """Sets what the host's next EPP address read gives."""
    _set(chip, CADR, address)

def request_service(chip):
    """Asks the host for attention through the daisy chain (4.7)."""
    _set(chip, IER2, DCServiceRequest | DeviceID)
