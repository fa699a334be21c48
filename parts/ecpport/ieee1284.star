"""A host's driver for IEEE 1284, on the PC's parallel port.

Every function takes the port first. The numbers in the comments are the events of IEEE 1284, Annex B.

    port = open_port()
    if negotiate(port, ECP_RLE):
        ecp_write(port, "Hello\\n")
        terminate(port)
    else:
        compat_write(port, "Hello\\n")
"""

load("ecp-port", "DATA", "DSR", "ECR", "EPPADDRESS", "EPPDATA")
load("ecp.star", "enter_ecp", "wait_periph_request")
load("fifo.star", "move_by_dma", "whole_pwords", "write_polled")
load("lpt.star", "ACK_INTERRUPT", "BUSY", "DATA_IN", "ECP_MODE", "EMPTY", "EPP_MODE", "FIFO_MODE", "NACK", "NAUTOFD",
     "NFAULT", "NINIT", "NSELECTIN", "NSTROBE", "PERROR", "PS2_MODE", "SELECT", "T_EL", "T_ER", "T_L", "T_P", "T_S",
     "await_interrupt", "byte_values", "drive", "expect_event", "sense", "set_mode", "status")

# A name that is only loaded cannot be loaded again from here, so these are bound afresh.
load("lpt.star", _choose_lines = "choose_lines", _open_port = "open_port")
load("ecp.star", _channel = "ecp_channel", _flush = "ecp_flush", _forward = "ecp_forward", _read = "ecp_read",
     _read_dma = "ecp_read_dma", _read_fifo = "ecp_read_fifo", _read_irq = "ecp_read_irq", _recover = "ecp_recover",
     _reverse = "ecp_reverse", _write = "ecp_write", _write_dma = "ecp_write_dma", _write_irq = "ecp_write_irq",
     _write_recovering = "ecp_write_recovering")

open_port, choose_lines = _open_port, _choose_lines
ecp_write, ecp_write_irq, ecp_write_dma, ecp_channel, ecp_flush = _write, _write_irq, _write_dma, _channel, _flush
ecp_read, ecp_read_fifo, ecp_read_irq, ecp_read_dma = _read, _read_fifo, _read_irq, _read_dma
ecp_reverse, ecp_forward, ecp_recover, ecp_write_recovering = _reverse, _forward, _recover, _write_recovering

# Extensibility request values (Table 4). DEVICE_ID may be added to any of the first four.
NIBBLE = 0x00
BYTE = 0x01
ECP = 0x10
ECP_RLE = 0x30
EPP = 0x40
LINK = 0x80
DEVICE_ID = 0x04

RESPONSE_TIME, RECOVERY_TIME = T_L, T_S

_EPP_TIMEOUT = 0x01  # In dsr.

def wait_online(port, timeout = None):
    """Waits until the peripheral is selected and not busy. False if it is not in time."""
    return sense(port, high = SELECT, low = BUSY, timeout = timeout)

def reset(port):
    """Returns the link to compatibility mode from any state, and may reset the peripheral (7.2)."""
    set_mode(port, PS2_MODE)
    drive(port, high = NSTROBE | NAUTOFD, low = NINIT | NSELECTIN | ACK_INTERRUPT)
    delay(T_ER)
    drive(port, high = NINIT, low = DATA_IN)
    port["request"] = None

# Compatibility mode (7.3)

def compat_write(port, data):
    """Sends data a byte at a time, waiting for as long as the peripheral is busy."""
    for byte in byte_values(data):
        sense(port, low = BUSY)
        outb(port["base"] + DATA, byte)
        delay(750)  # T_setup
        drive(port, low = NSTROBE)
        delay(750)  # T_strobe
        drive(port, high = NSTROBE)
        delay(750)  # T_hold

def _compat_by_fifo(port, feed, odd):
    if port["hardware"]:
        set_mode(port, FIFO_MODE)
        feed()
        wait_for(port["base"] + ECR, EMPTY, EMPTY)
        set_mode(port, PS2_MODE)
    compat_write(port, odd)

def compat_write_fifo(port, data):
    """As compat_write, but the port makes the strobes (mode 010)."""
    data = byte_values(data)
    whole = whole_pwords(port, len(data))
    _compat_by_fifo(port, lambda: write_polled(port, data[:whole]), data[whole:])

def compat_write_dma(port, address, length):
    """As compat_write_fifo, from memory by DMA."""
    whole = whole_pwords(port, length)
    _compat_by_fifo(port, lambda: move_by_dma(port, "out", address, whole), mem_read(address + whole, length - whole))

# Negotiation (7.4) and termination (7.7)

def negotiate(port, request, extension = None):
    """Asks the peripheral for a mode. If the answer is False, the link is back in compatibility mode.

    A request for the LINK goes on to ask for extension, if one is given.
    """
    outb(port["base"] + DATA, request)  # 0
    delay(T_P)
    drive(port, high = NSELECTIN, low = NAUTOFD)  # 1
    if not sense(port, high = PERROR | SELECT | NFAULT, low = NACK, timeout = T_L):  # 2
        drive(port, high = NAUTOFD, low = NSELECTIN)  # Not an IEEE 1284 device.
        return False
    drive(port, low = NSTROBE)  # 3
    delay(T_P)
    drive(port, high = NSTROBE | NAUTOFD)  # 4
    expect_event(port, 6, high = NACK)  # 5, 6

    # Select high says yes, to every request but nibble mode's.
    accepted = (status(port) & SELECT != 0) != (request == NIBBLE)
    if accepted and request == LINK and extension != None:
        accepted = _extend(port, extension)
    if not accepted:
        _terminate(port)
        return False
    port.update(request = request, channel = 0, ahead = [], copies = 1)
    if request & ECP:
        enter_ecp(port)
    elif request == EPP and port["hardware"]:
        _enter_epp(port)
    return True

def _extend(port, extension):
    outb(port["base"] + DATA, extension)  # 50
    delay(T_P)
    drive(port, low = NSTROBE)  # 51
    expect_event(port, 52, low = NACK)
    delay(T_P)
    drive(port, high = NSTROBE)  # 53
    expect_event(port, 55, high = NACK)  # 54, 55
    return status(port) & SELECT != 0

def terminate(port):
    """Returns the link to compatibility mode from any mode, once the FIFO has drained."""
    request, port["request"] = port["request"], None
    if request == EPP:
        set_mode(port, PS2_MODE)
        drive(port, low = NINIT | ACK_INTERRUPT)  # 68
        delay(T_ER)
        drive(port, high = NINIT, low = NSELECTIN | DATA_IN)  # 69
        return
    ecp_forward(port)
    if port["extended"] and inb(port["base"] + ECR) & 0xE0 == ECP_MODE & 0xE0:
        wait_for(port["base"] + ECR, EMPTY, EMPTY)
        sense(port, low = BUSY)  # 32
        outb(port["base"] + ECR, PS2_MODE)
    port["ecr"] = PS2_MODE
    _terminate(port)

def _terminate(port):
    drive(port, high = NAUTOFD, low = NSELECTIN | ACK_INTERRUPT)  # 22

    # nAck alone could be a reverse-idle interrupt that has collided with event 22 (7.8).
    expect_event(port, 24, high = BUSY | NFAULT, low = NACK)  # 23, 24
    drive(port, low = NAUTOFD)  # 25
    expect_event(port, 27, high = NACK)  # 26, 27
    drive(port, high = NAUTOFD, low = DATA_IN)  # 28

# Nibble mode (7.5.1) and byte mode (7.5.2)

def _nibble(port):
    drive(port, low = NAUTOFD)  # 7, or 12
    expect_event(port, 9, low = NACK)  # 8, 9
    wires = status(port)
    drive(port, high = NAUTOFD)  # 10
    expect_event(port, 11, high = NACK)  # 13 after the second nibble, 11
    return wires >> 3 & 0x07 | wires >> 4 & 0x08  # nFault, Select, PError; Busy.

def _byte(port):
    drive(port, low = NAUTOFD)  # 7
    expect_event(port, 9, low = NACK)  # 15, 9
    byte = inb(port["base"] + DATA)
    drive(port, high = NAUTOFD, low = NSTROBE)  # 10, 16
    expect_event(port, 11, high = NACK)  # 13, 11
    delay(T_P)
    drive(port, high = NSTROBE)  # 17
    return byte

def _read_available(port, most, read):
    data = []
    if port["control"] & NAUTOFD or wait_reverse_data(port, 0):
        while len(data) != most and not status(port) & NFAULT:
            data.append(read())
    return data

def nibble_read(port, most = None):
    """Reads what the peripheral has, up to most bytes, four bits at a time on the status wires."""
    return _read_available(port, most, lambda: _nibble(port) | _nibble(port) << 4)

def byte_read(port, most = None):
    """Reads what the peripheral has, up to most bytes, on the data wires."""
    drive(port, high = DATA_IN)  # 14
    delay(T_P)
    return _read_available(port, most, lambda: _byte(port))

def read_waiting(port, n, timeout = T_L):
    """Reads n bytes in nibble or byte mode, from a peripheral that may pause. It stops after timeout with no data."""
    read = byte_read if port["request"] & BYTE else nibble_read
    data = []
    while len(data) < n and wait_reverse_data(port, timeout):
        data += read(port, n - len(data))
    return data

def wait_reverse_data(port, timeout = None):
    """Sleeps until the peripheral has data, in nibble, byte or ECP mode. False if it has none in time."""
    if port["request"] in (None, EPP, LINK):
        fail("wait_reverse_data needs nibble, byte or ECP mode")
    if port["request"] & ECP:
        return wait_periph_request(port, timeout)
    if port["control"] & NAUTOFD:
        if not status(port) & NFAULT:
            return True
        if port["request"] & BYTE:
            drive(port, high = DATA_IN)  # 14
            delay(T_P)
        drive(port, high = ACK_INTERRUPT, low = NAUTOFD)  # 7: with no data, this is reverse idle.

    def called():
        drive(port, low = ACK_INTERRUPT)  # This ends an interrupt that is a level.
        drive(port, high = ACK_INTERRUPT)
        return status(port) & (NFAULT | NACK) == NACK  # 18, 19

    if not await_interrupt(port, called, timeout):
        return False
    drive(port, high = NAUTOFD, low = ACK_INTERRUPT)  # 20
    expect_event(port, 21, low = PERROR)
    return True

# Device ID (7.6)

def device_id(port, mode = NIBBLE):
    """The peripheral's Device ID, read in NIBBLE, BYTE, ECP or ECP_RLE; or None if it refuses."""
    if not negotiate(port, mode | DEVICE_ID):
        return None
    read = ecp_read if mode & ECP else read_waiting
    length = read(port, 2)  # High byte first, and it counts itself.
    text = read(port, max((length[0] << 8 | length[1]) - 2, 0)) if len(length) == 2 else None
    terminate(port)
    return None if text == None else str(bytes(text))

# EPP (7.5.4). A cycle that the peripheral does not answer within 10 µs ends the call early.

def _enter_epp(port):
    set_mode(port, EPP_MODE)
    outb(port["base"] + DSR, _EPP_TIMEOUT)
    if inb(port["base"] + DSR) & _EPP_TIMEOUT:  # It would clear on a port that had EPP.
        set_mode(port, PS2_MODE)

def _epp_cycle(port, strobe, byte = None):
    """Writes byte, or without one reads. Returns the byte that crossed, or None on timeout."""
    reading = byte == None
    if reading != (port["control"] & DATA_IN != 0):
        sense(port, low = BUSY, timeout = T_EL)  # 60: the last cycle is over.
        drive(port, high = DATA_IN if reading else 0, low = 0 if reading else DATA_IN)
    if port["ecr"] != EPP_MODE:
        return _epp_by_software(port, strobe, byte)
    register = port["base"] + (EPPADDRESS if strobe == NSELECTIN else EPPDATA)
    if reading:
        byte = inb(register)
    else:
        outb(register, byte)
    if inb(port["base"] + DSR) & _EPP_TIMEOUT:
        outb(port["base"] + DSR, _EPP_TIMEOUT)
        return None
    return byte

def _epp_by_software(port, strobe, byte):
    if not sense(port, low = BUSY, timeout = T_EL):
        return None
    if byte != None:
        outb(port["base"] + DATA, byte)
    drive(port, low = strobe if byte == None else strobe | NSTROBE)  # 56 or 62 to write, 64 or 67 to read
    answered = sense(port, high = BUSY, timeout = T_EL)  # 65 for a read, 58
    if byte == None:
        byte = inb(port["base"] + DATA)
    drive(port, high = strobe)  # 59 or 63
    sense(port, low = BUSY, timeout = T_EL)  # 66 for a read, 60
    drive(port, high = NSTROBE)  # 61
    return byte if answered else None

def epp_write_address(port, address):
    """Runs an address write cycle. False on timeout."""
    return _epp_cycle(port, NSELECTIN, address) != None

def epp_read_address(port):
    """Runs an address read cycle. None on timeout."""
    return _epp_cycle(port, NSELECTIN)

def epp_write(port, data):
    """Runs a data write cycle for each byte. Returns the bytes written."""
    data = byte_values(data)
    for sent, byte in enumerate(data):
        if _epp_cycle(port, NAUTOFD, byte) == None:
            return sent
    return len(data)

def epp_read(port, n):
    """Runs n data read cycles."""
    data = []
    for _ in range(n):
        byte = _epp_cycle(port, NAUTOFD)
        if byte == None:
            break
        data.append(byte)
    return data

# Whole files

def send_data(port, data, buffer = 0x10000):
    """Sends data of any length by DMA, through 64 KiB of memory at buffer, in the best mode that the peripheral accepts."""
    in_ecp = negotiate(port, ECP_RLE) or negotiate(port, ECP)
    for start in range(0, len(data), 0x10000):
        block = data[start:start + 0x10000]
        mem_write(buffer, block)
        if in_ecp:
            ecp_write_dma(port, buffer, len(block))
        else:
            compat_write_dma(port, buffer, len(block))
    if in_ecp:
        terminate(port)
