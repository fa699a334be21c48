"""A host's driver for the daisy chain of IEEE 1284.3. It goes with ieee1284.star, whose port it takes.

    port = open_port()
    devices, printer = start_chain(port)
    if select(port, 0):
        compat_write(port, "Hello\\n")
    deselect(port)
"""

load("ecp-port", "DATA")
load("ieee1284.star", "device_id", "reset")
load("lpt.star", "ACK_INTERRUPT", "BUSY", "NFAULT", "NSTROBE", "PERROR", "SELECT", "await_interrupt", "drive", "status")

_REPLY = BUSY | PERROR | SELECT | NFAULT
_QUERY, _DESELECT, _DISABLE, _ENABLE, _CLEAR, _SET, _SELECT = 0x08, 0x30, 0x40, 0x48, 0x50, 0x58, 0xE0
_MOST = 4

def _show(port, *values):
    """Puts each value on the data lines with no strobe, and returns the status after the last."""
    for value in values:
        outb(port["base"] + DATA, value)
        delay(2 * US)
    return status(port)

def _open_packet(port):
    """The preamble. Returns the status that follows it, or None if no chain device answers."""
    if _show(port, 0xAA, 0x55, 0x00, 0xFF) & _REPLY != PERROR | SELECT | NFAULT:
        return None
    if _show(port, 0x87) & _REPLY != BUSY | SELECT | NFAULT:
        return None
    return _show(port, 0x78)

def _strobe(port, command):
    """Returns the status during the strobe."""
    _show(port, command)
    drive(port, low = NSTROBE)
    delay(US)
    wires = status(port)
    drive(port, high = NSTROBE)
    delay(US)
    return wires

def command(port, byte):
    """Sends one command. True if a device says yes, False if none does, and None if there is no chain."""
    if _open_packet(port) == None:
        return None
    wires = _strobe(port, byte)
    _show(port, 0xFF)
    return not wires & NFAULT

def assign_addresses(port):
    """Numbers the devices from 0, nearest first, and returns how many there are."""
    wires, count = _open_packet(port), 0
    if wires == None:
        return 0
    while count < _MOST and wires & (PERROR | SELECT) == PERROR | SELECT:
        _strobe(port, count)
        count += 1
        if wires & BUSY:  # That one said that it was the last.
            break
        wires = status(port)
    _show(port, 0xFF)
    return count

def _command_for(port, verb, address):
    if address not in range(_MOST):
        fail("a chain has the addresses 0 to 3, not %r" % (address,))
    return command(port, verb + address) == True

def select(port, address):
    """Gives a device the cable, in compatibility mode. False if none has that address."""
    return _command_for(port, _SELECT, address)

def deselect(port):
    """Makes every device transparent, so that the printer at the end has the cable."""
    command(port, _DESELECT)

def start_chain(port):
    """Linux's start-up order. Returns a list with each device's ID, and the end printer's ID; None for a missing ID."""
    for attempt in range(2):
        _show(port, 0xAA, 0x55, 0xF0, 0x0F, 0x52, 0xAD, 0x51)  # A multiplexer would answer this. A chain does not.
        deselect(port)
        devices = [device_id(port) if select(port, n) else None for n in range(assign_addresses(port))]
        deselect(port)
        printer = device_id(port)
        if devices or printer != None or attempt:
            return devices, printer
        reset(port)
        delay(50 * US)

def wait_service(port, timeout = None):
    """Deselects all, and sleeps until a device interrupts. Returns those that want service, with their latches cleared."""
    deselect(port)
    drive(port, high = ACK_INTERRUPT)
    command(port, _ENABLE)
    await_interrupt(port, lambda: True, timeout)
    drive(port, low = ACK_INTERRUPT)
    command(port, _DISABLE)
    wanting = [n for n in range(_MOST) if query(port, n)]
    for n in wanting:
        clear_latch(port, n)
    return wanting

def query(port, address):
    """Whether a device wants service."""
    return _command_for(port, _QUERY, address)

def set_latch(port, address):
    """Makes a device want service."""
    _command_for(port, _SET, address)

def clear_latch(port, address):
    """Ends a device's request for service."""
    _command_for(port, _CLEAR, address)
