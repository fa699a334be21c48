"""A driver for the WD9914, as an instrument or as the controller. Every function takes the chip first.

    chip = open_instrument(9)               chip = open_controller()
    query = receive(chip)                   write(chip, 9, "*IDN?\\n")
    send(chip, "an answer\\n")               answer = read(chip, 9)

The chip serves commands only while one of these functions waits. A timeout is for each byte.
"""

load(
    "wd9914",
    "Address", "AddressStatus", "AuxiliaryCmd", "BusStatus", "CmdPassThru", "DataIn", "DataOut", "IntMask0", "IntMask1",
    "IntStatus0", "IntStatus1", "ParallelPoll", "SerialPoll",
    "APT", "BI", "BO", "DCAS", "END", "ERR", "GET", "INT1", "LADS", "NDAC", "UNC", "cs", "rsv1",
    "AUX_dacr", "AUX_feoi", "AUX_gts", "AUX_hdfa", "AUX_hdfe", "AUX_lon", "AUX_nbaf", "AUX_pts", "AUX_rhdf", "AUX_rlc",
    "AUX_rpp", "AUX_rqc", "AUX_rsv2", "AUX_shdw", "AUX_sic", "AUX_sre", "AUX_std1", "AUX_swrst", "AUX_tca", "AUX_tcs",
    "AUX_ton", "AUX_vstd1",
)
load("interrupts.star", "end_interrupt", "unmask")

# Commands (Table 19). An address or a poll's sense and line is added to the last four.
GTL, SDC, PPC, TRIGGER, TCT, LLO, DCL, PPU, SPE, SPD = 0x01, 0x04, 0x05, 0x08, 0x09, 0x11, 0x14, 0x15, 0x18, 0x19
UNL, UNT, PPD = 0x3F, 0x5F, 0x70
LISTEN, TALK, SECONDARY, PPE = 0x20, 0x40, 0x60, 0x60

_BASE, _IRQ = (0x300, 5) if PROCESSOR == "pc" else (0, 1)  # The part's defaults.
_IFC, _SRQ_LINE = 0x01, 0x04  # In IntStatus1 and BusStatus.
_NO_LISTENER, _CLEARED = ERR << 8, DCAS << 8  # chip["events"] has IntStatus1 above IntStatus0.
_TRANSFERS = BI | BO | END
_DMA_POLL = 20 * US  # The chip has no interrupt for the end of a block.

def _get(chip, register):
    return inb(chip["base"] + register)

def _set(chip, register, value):
    outb(chip["base"] + register, value)

def aux(chip, code, on = False):
    """Writes an auxiliary command, and waits the five clocks that must pass before the next."""
    _set(chip, AuxiliaryCmd, code | (cs if on else 0))
    delay(5 * chip["period"])

def open_instrument(address, secondary = None, base = _BASE, irq = _IRQ, dma = 1, fast = False, period = 200):
    """Resets the chip and puts it on the bus. fast shortens T1; period is the clock's, in nanoseconds."""
    chip = {
        "base": base, "irq": irq, "dma": dma, "period": period, "address": address, "secondary": secondary,
        "events": 0, "held": False, "end": False, "triggers": 0, "clears": 0, "poll": None, "ist": False,
        "role": "device",  # Or, in charge, "active" or "standby".
        "takes_control": False,
    }
    aux(chip, AUX_swrst, True)
    _set(chip, Address, address)
    _set(chip, SerialPoll, 0)
    _set(chip, ParallelPoll, 0)
    _set(chip, IntMask0, _TRANSFERS)
    _set(chip, IntMask1, GET | ERR | UNC | DCAS | _IFC | (0 if secondary == None else APT))
    aux(chip, AUX_hdfa, True)  # Each byte is let in by rhdf, so a transfer can stop after any of them.
    aux(chip, AUX_hdfe, True)
    aux(chip, AUX_std1, fast)
    aux(chip, AUX_vstd1, fast)
    unmask(irq)
    aux(chip, AUX_swrst)
    return chip

def _serve(chip):
    """Reads IntStatus1, and answers the command that the chip is holding on the bus, if there is one."""
    status = _get(chip, IntStatus1)
    chip["events"] |= (status & (ERR | DCAS)) << 8
    if status & _IFC:
        chip["role"] = "device"
    secondary = status & APT and chip["secondary"] != None
    if not (status & (GET | UNC | DCAS) or secondary):
        return
    code = _get(chip, CmdPassThru) & 0x7F
    if status & GET:
        chip["triggers"] += 1
    if status & DCAS:
        chip["clears"] += 1
        aux(chip, AUX_nbaf)
        if (chip["events"] | _get(chip, IntStatus0)) & BI:
            _get(chip, DataIn)
            chip["held"] = True
        chip["events"] &= ~_TRANSFERS
    if status & UNC:
        _unrecognised(chip, code)
    aux(chip, AUX_dacr, secondary and code == SECONDARY + chip["secondary"])

def _unrecognised(chip, code):
    if code == PPC:
        aux(chip, AUX_pts)
    elif code == PPU or code >= PPE:
        chip["poll"] = code if PPE <= code and code < PPD else None
        set_ist(chip, chip["ist"])
    elif code == TCT and chip["takes_control"]:
        chip["events"] &= ~BO
        _get(chip, IntStatus0)
        aux(chip, AUX_nbaf)
        aux(chip, AUX_rqc)
        chip["role"] = "active"

def _collect(chip):
    """Reads status until INT* is high, since a pc sees only its edges."""
    while True:
        status = _get(chip, IntStatus0)
        chip["events"] |= status & _TRANSFERS
        if not status & INT1:
            return
        _serve(chip)

def _sleep(timeout):
    line = wait_irq(timeout)
    if line != None:
        end_interrupt(line)
    return line != None

def _wait(chip, wanted, timeout):
    """Serves the chip until one of the wanted events has come, and returns those that have."""
    deadline = None if timeout == None else now() + timeout
    while not chip["events"] & wanted:
        _collect(chip)
        if not chip["events"] & wanted and not _sleep(None if deadline == None else max(deadline - now(), 0)):
            break
    return chip["events"] & wanted

def idle(chip, ns):
    """Serves commands for a while."""
    _wait(chip, 0, ns)

def set_status(chip, status, request = False):
    """Sets the status byte. With request, it asserts SRQ until the next serial poll."""
    _set(chip, SerialPoll, status & ~rsv1)
    if request:
        aux(chip, AUX_rsv2, True)

def set_ist(chip, ist):
    """Sets what a parallel poll asks about. The controller chooses the line and the sense."""
    chip["ist"], poll = ist, chip["poll"]
    _set(chip, ParallelPoll, 1 << (poll & 7) if poll != None and bool(poll & 8) == bool(ist) else 0)

# Data, in either role.

def _release(chip):
    if chip["held"]:
        chip["held"] = False
        aux(chip, AUX_rhdf)

def _take(chip, timeout):
    """The next data byte, or None after a timeout or a device clear."""
    _release(chip)
    if _wait(chip, BI | _CLEARED, timeout) != BI:
        chip["events"] &= ~_CLEARED
        return None
    chip["end"], chip["held"] = bool(chip["events"] & END), True
    chip["events"] &= ~(BI | END)
    return _get(chip, DataIn)

def receive(chip, limit = None, eos = None, timeout = None):
    """Returns the bytes up to END, the byte eos, limit bytes or a timeout. A device clear starts it again."""
    data, chip["end"] = [], False
    while not chip["end"] and len(data) != limit and (not data or data[-1] != eos):
        clears = chip["clears"]
        stale = chip["events"] & _CLEARED
        byte = _take(chip, timeout)
        if byte != None:
            data.append(byte)
        elif stale or chip["clears"] != clears:
            data = []
        else:
            break
    return data

def receive_dma(chip, address, room, timeout = None):
    """Receives into memory by DMA, up to END, room bytes, a timeout or a device clear. Returns how many came."""
    got, chip["end"] = 0, False
    chip["events"] &= ~_CLEARED
    while got < room and not chip["end"]:
        # The first byte goes without DMA, which also clears an ACCRQ* left over from sending.
        byte = _take(chip, timeout)
        if byte == None:
            break
        mem_write(address + got, [byte])
        got += 1
        if got < room and not chip["end"]:
            got += _stream_in(chip, address + got, room - got, timeout)
    return got

def _stream_in(chip, address, room, timeout):
    _set(chip, IntMask0, END)
    aux(chip, AUX_hdfa)
    _sleep(0)  # A pc may have latched an interrupt that is served already.
    dma(chip["dma"], "in", address, room)
    _release(chip)
    left, moved = room, now()
    while left > 0 and (timeout == None or now() - moved < timeout):
        interrupted, before = _sleep(_DMA_POLL), left
        if interrupted:
            delay(3 * US)  # For DMA to fetch the byte that came with END.
        left = dma_left(chip["dma"])
        moved = now() if left != before else moved
        if interrupted:
            break
    dma(chip["dma"], "in", address, 0)
    aux(chip, AUX_hdfa, True)
    _set(chip, IntMask0, _TRANSFERS)
    _collect(chip)
    if chip["events"] & (BI | END) == END:  # With BI, END is of a byte that found no room.
        chip["events"] &= ~END
        chip["end"], chip["held"] = True, True
    return room - left

def _can_send(chip, timeout):
    """Waits for BO. If a timeout, no listener, a device clear or a new message comes instead, drops the unsent byte."""
    stops = _NO_LISTENER | _CLEARED | (BI if chip["role"] == "device" else 0)
    if _wait(chip, BO | stops, timeout) & ~BI == BO:
        return True
    aux(chip, AUX_nbaf)
    chip["events"] &= ~_NO_LISTENER
    return False

def _put(chip, data, end, timeout):
    for i, byte in enumerate(data):
        if chip["events"] & BI and chip["role"] == "device" or not _can_send(chip, timeout):
            return False
        if end and i == len(data) - 1:
            aux(chip, AUX_feoi)
        chip["events"] &= ~BO
        _set(chip, DataOut, byte)
    return True

def _start_sending(chip):
    chip["events"] &= ~_CLEARED
    if chip["role"] == "device":
        _release(chip)  # A new message may come in place of a request for this one.

def send(chip, data, end = True, timeout = None):
    """Sends data once the chip is the talker, with EOI on the last byte if end. True if all of it was accepted."""
    _start_sending(chip)
    return _put(chip, list(bytes(data).elems()), end, timeout) and _can_send(chip, timeout)

def send_dma(chip, address, length, end = True, timeout = None):
    """Like send, for a block of memory. DMA moves all but the first byte and the last, which needs feoi."""
    if length < 3:
        return send(chip, mem_read(address, length), end, timeout)
    _start_sending(chip)
    if not _put(chip, mem_read(address, 1), False, timeout):
        return False
    _set(chip, IntMask0, 0)  # IntStatus0 is left unread, so that its BO is of the last byte.
    dma(chip["dma"], "out", address + 1, length - 2)
    left, moved = length - 2, now()
    while left > 0 and not chip["events"] & (_NO_LISTENER | _CLEARED) and (timeout == None or now() - moved < timeout):
        if _sleep(_DMA_POLL):
            _serve(chip)
        before, left = left, dma_left(chip["dma"])
        moved = now() if left != before else moved
    dma(chip["dma"], "out", address, 0)
    _set(chip, IntMask0, _TRANSFERS)
    if left > 0:
        aux(chip, AUX_nbaf)
        chip["events"] &= ~_NO_LISTENER
        return False
    return _put(chip, mem_read(address + length - 1, 1), end, timeout) and _can_send(chip, timeout)

# The controller. A device is a primary address, or (primary, secondary).

def open_controller(address = 0, base = _BASE, irq = _IRQ, dma = 1, fast = False, period = 200):
    """Opens the chip as the system controller: it sends IFC, which puts it in charge, and asserts REN."""
    chip = open_instrument(address, None, base, irq, dma, fast, period)
    ifc(chip)
    ren(chip, True)
    return chip

def ifc(chip):
    """Clears the interface, and takes charge."""
    if chip["role"] != "active":
        _forget_byte(chip)
    aux(chip, AUX_sic, True)
    delay(110 * US)
    aux(chip, AUX_sic)
    chip["role"] = "active"

def ren(chip, on):
    """Asserts REN, or releases it for long enough to count."""
    aux(chip, AUX_sre, on)
    if not on:
        delay(110 * US)

def _forget_byte(chip):
    aux(chip, AUX_nbaf)  # An unsent data byte would go out as a command.
    _collect(chip)
    chip["events"] &= ~BO

def _take_control(chip):
    if chip["role"] == "device":
        fail("the WD9914 is not the controller in charge")
    if chip["role"] == "standby":
        _forget_byte(chip)
        listening = _get(chip, AddressStatus) & LADS
        aux(chip, AUX_tcs if listening and chip["held"] else AUX_tca)
        chip["role"] = "active"
        _wait(chip, BO, None)

def standby(chip):
    """Releases ATN, so that the talker can talk."""
    chip["events"] &= ~BO
    aux(chip, AUX_gts)
    chip["role"] = "standby"

def command(chip, data, timeout = None):
    """Takes control and sends commands. False if no device accepts them."""
    _take_control(chip)
    for code in bytes(data).elems():
        if not _put(chip, [code], False, timeout):
            return False

        # The chip does not hear its own commands (Controller Self Addressing).
        if code in (UNL, LISTEN + chip["address"]):
            aux(chip, AUX_lon, code != UNL)
        elif code & 0x60 == TALK:
            aux(chip, AUX_ton, code == TALK + chip["address"])
    return _can_send(chip, timeout)

def _address_codes(group, device):
    return [group + device] if type(device) == "int" else [group + device[0], SECONDARY + device[1]]

def _address(chip, talker, listeners, first = []):
    return command(chip, [UNL] + first + _address_codes(TALK, talker) + [code for device in listeners for code in _address_codes(LISTEN, device)])

def _connect(chip, talker, listeners, first = []):
    if not _address(chip, talker, listeners, first):
        return False
    standby(chip)
    return True

def _finish(chip, result):
    """Asserts ATN again. That stops the talker, and so ends the EOI that a WD9914 holds after its last byte."""
    if chip["role"] == "standby":  # Unless IFC has taken control away.
        _take_control(chip)
    return result

def write(chip, device, data, end = True, timeout = None):
    """Sends data to a device, or to a list of them. True if all of it was accepted."""
    listeners = device if type(device) == "list" else [device]
    return _connect(chip, chip["address"], listeners) and _finish(chip, send(chip, data, end, timeout))

def write_dma(chip, device, address, length, end = True, timeout = None):
    """Like write, for a block of memory, by DMA."""
    return _connect(chip, chip["address"], [device]) and _finish(chip, send_dma(chip, address, length, end, timeout))

def write_file(chip, device, data, buffer = 0x10000):
    """Like write, for data of any length, by DMA through 64 KiB of memory at buffer."""
    listeners = device if type(device) == "list" else [device]
    if not _connect(chip, chip["address"], listeners):
        return False
    for start in range(0, len(data), 0x10000):
        block = data[start:start + 0x10000]
        mem_write(buffer, block)
        if not send_dma(chip, buffer, len(block), start + len(block) == len(data)):
            return _finish(chip, False)
    return _finish(chip, True)

def read(chip, device, limit = None, eos = None, timeout = None):
    """Returns what a device has to say, as receive does, or None if it says nothing."""
    return _connect(chip, device, [chip["address"]]) and _finish(chip, receive(chip, limit, eos, timeout)) or None

def read_dma(chip, device, address, room, timeout = None):
    """Like read, into memory, by DMA. Returns how many bytes came."""
    return _finish(chip, receive_dma(chip, address, room, timeout)) if _connect(chip, device, [chip["address"]]) else 0

def transfer(chip, talker, listeners, timeout = None):
    """Has one device talk to others, and follows by shadow handshake until END. False if END does not come in time."""
    if not _address(chip, talker, listeners):
        return False
    aux(chip, AUX_shdw, True)
    aux(chip, AUX_lon, True)
    _release(chip)
    standby(chip)
    chip["held"] = bool(_wait(chip, END, timeout))
    chip["events"] &= ~END
    _take_control(chip)
    aux(chip, AUX_lon)
    aux(chip, AUX_shdw)
    return chip["held"]

def find_listeners(chip):
    """The primary addresses at which a device holds NDAC when it is told to listen."""
    found = []
    for device in range(31):
        if device != chip["address"] and _connect(chip, chip["address"], [device]):
            delay(2 * US)
            if _get(chip, BusStatus) & NDAC:
                found.append(device)
    command(chip, [UNL])
    return found

def spoll(chip, device, timeout = 10 * MS):
    """A device's status byte, or None."""
    if not _connect(chip, device, [chip["address"]], [SPE]):
        return None
    status = receive(chip, 1, None, timeout)
    command(chip, [SPD, UNT])
    return status[0] if status else None

def ppoll(chip):
    """Conducts a parallel poll, and returns the data lines."""
    _take_control(chip)
    _wait(chip, BO, None)
    chip["events"] &= ~BO
    aux(chip, AUX_rpp, True)
    delay(2 * US)
    lines = _get(chip, CmdPassThru)
    aux(chip, AUX_rpp)
    _wait(chip, BO, None)
    return lines

def wait_srq(chip, timeout = None):
    """Waits for SRQ. False on timeout."""
    return wait_for(chip["base"] + BusStatus, _SRQ_LINE, _SRQ_LINE, timeout)

def pass_control(chip, device):
    """Hands control to a device that is in wait_control (Figure 13)."""
    if command(chip, _address_codes(TALK, device) + [TCT]):
        chip["events"] &= ~BO
        aux(chip, AUX_rlc)
        chip["role"] = "device"

def wait_control(chip, timeout = None):
    """Waits to be passed control. False on timeout."""
    deadline = None if timeout == None else now() + timeout
    chip["takes_control"] = True
    _collect(chip)
    while chip["role"] == "device" and _sleep(None if deadline == None else max(deadline - now(), 0)):
        _collect(chip)
    chip["takes_control"] = False
    return chip["role"] != "device" and bool(_wait(chip, BO, None))
