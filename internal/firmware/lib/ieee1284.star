"""A host's driver for IEEE 1284, on the PC's parallel port.

Every function takes the port first. The numbers in the comments are the events of IEEE 1284, Annex B.

    port = open_port()
    if negotiate(port, ECP_RLE):
        ecp_write(port, "Hello\\n")
        terminate(port)
    else:
        compat_write(port, "Hello\\n")
"""

load("ecp-port", "DATA", "DSR", "ECPAFIFO", "ECR", "EPPADDRESS", "EPPDATA")
load("fifo.star", "count_unsent", "measure", "move_by_dma", "read_on_interrupt", "read_polled", "write_on_interrupt", "write_polled")
load("lpt.star", "ACK_INTERRUPT", "BUSY", "DATA_IN", "NACK", "NAUTOFD", "NFAULT", "NINIT", "NSELECTIN", "NSTROBE", "PERROR", "SELECT")
load("lpt.star", "ECP_MODE", "EMPTY", "EPP_MODE", "FIFO_MODE", "FULL", "NERRINTREN", "PS2_MODE", "T_EL", "T_ER", "T_L", "T_P", "T_S")
load("lpt.star", "await_interrupt", "byte_values", "configure", "drive", "expect_event", "sense", "set_mode", "status", "take_ahead")
load("lpt.star", _choose_lines = "choose_lines", _open_port = "open_port")

open_port, choose_lines = _open_port, _choose_lines

# Extensibility request values (Table 4). DEVICE_ID may be added to any of the first four.
NIBBLE = 0x00
BYTE = 0x01
ECP = 0x10
ECP_RLE = 0x30
EPP = 0x40
LINK = 0x80
DEVICE_ID = 0x04

RESPONSE_TIME, RECOVERY_TIME = T_L, T_S

_COMPRESS = 0x80  # In cnfgB.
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

def _need_fifo(port):
    if not port["hardware"]:
        fail("this needs the FIFO of an ECP port, opened with its hardware")

def _whole(port, length):
    """As much of a length as fills whole PWords."""
    return length - length % port["pword"]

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
    _need_fifo(port)
    set_mode(port, FIFO_MODE)
    feed()
    wait_for(port["base"] + ECR, EMPTY, EMPTY)
    set_mode(port, PS2_MODE)
    compat_write(port, odd)

def compat_write_fifo(port, data):
    """As compat_write, but the port makes the strobes (mode 010)."""
    data = byte_values(data)
    whole = _whole(port, len(data))
    _compat_by_fifo(port, lambda: write_polled(port, data[:whole]), data[whole:])

def compat_write_dma(port, address, length):
    """As compat_write_fifo, from memory by DMA."""
    whole = _whole(port, length)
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
        _enter_ecp(port)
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

def wait_reverse_data(port, timeout = None):
    """Sleeps until the peripheral has data, in nibble, byte or ECP mode. False if it has none in time."""
    if port["request"] & ECP:
        return _wait_periph_request(port, timeout)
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
    read = ecp_read if mode & ECP else byte_read if mode & BYTE else nibble_read
    length = read(port, 2)  # High byte first, and it counts itself.
    text = read(port, max((length[0] << 8 | length[1]) - 2, 0)) if len(length) == 2 else None
    terminate(port)
    return None if text == None else str(bytes(text))

# ECP forward (7.5.3). Each write returns the bytes that the port took, which are fewer only after a timeout.

def _enter_ecp(port):
    drive(port, low = NAUTOFD)  # 30
    expect_event(port, 31, high = PERROR)
    drive(port, high = NAUTOFD)
    _hand_to_hardware(port)

def _hand_to_hardware(port):
    if port["hardware"]:
        # The port may compress only if the peripheral has agreed to expand.
        configure(port, _COMPRESS, _COMPRESS if port["request"] & ECP_RLE == ECP_RLE else 0)
        set_mode(port, ECP_MODE)  # From here nStrobe and nAutoFd are the hardware's.

def _ecp_byte(port, byte, command = False):
    """Offers one byte by software."""
    outb(port["base"] + DATA, byte)
    drive(port, high = 0 if command else NAUTOFD, low = NAUTOFD if command else 0)  # 34
    drive(port, low = NSTROBE)  # 35

def _ecp_taken(port, timeout):
    """Ends software's handshake, if one is open, and waits for the peripheral to be ready."""
    if not port["control"] & NSTROBE:
        if not sense(port, high = BUSY, timeout = timeout):  # 36
            return False
        drive(port, high = NSTROBE)  # 37
    return sense(port, low = BUSY, timeout = timeout)  # 32

def ecp_flush(port, timeout = None):
    """Waits until the peripheral has taken the last byte. False if it has not in time."""
    if port["ecr"] == ECP_MODE and not wait_for(port["base"] + ECR, EMPTY, EMPTY, timeout):
        return False
    return _ecp_taken(port, timeout)

def _ecp_by_software(port, data, timeout):
    for sent, byte in enumerate(data):
        if not ecp_flush(port, timeout):
            return sent
        set_mode(port, PS2_MODE)
        _ecp_byte(port, byte)
    if data and ecp_flush(port, timeout) and port["hardware"]:
        set_mode(port, ECP_MODE)
    return len(data)

def _ecp_by_fifo(port, feed, whole, odd, timeout):
    """Has feed() send the whole PWords. The odd bytes cannot go through the FIFO."""
    _need_fifo(port)
    ecp_forward(port)
    if port["ecr"] != ECP_MODE and not ecp_flush(port, timeout):
        return 0
    set_mode(port, ECP_MODE)
    sent = feed()
    return sent if sent < whole else sent + _ecp_by_software(port, odd, timeout)

def ecp_channel(port, channel):
    """Sends a channel address, from 0 to 127."""
    ecp_forward(port)
    port["channel"] = channel
    if port["ecr"] == ECP_MODE:
        wait_for(port["base"] + ECR, FULL, 0)
        outb(port["base"] + ECPAFIFO, 0x80 | channel)
    else:
        ecp_flush(port)
        _ecp_byte(port, 0x80 | channel, command = True)
        ecp_flush(port)
        drive(port, high = NAUTOFD)

def ecp_write(port, data, timeout = None):
    """Feeds data to the FIFO by programmed I/O, or without the hardware makes each handshake itself."""
    data = byte_values(data)
    if not port["hardware"]:
        ecp_forward(port)
        return _ecp_by_software(port, data, timeout)
    whole = _whole(port, len(data))
    return _ecp_by_fifo(port, lambda: write_polled(port, data[:whole], timeout), whole, data[whole:], timeout)

def ecp_write_irq(port, data, timeout = None):
    """Feeds the FIFO a burst at each service interrupt."""
    _need_fifo(port)
    if "write_threshold" not in port:
        ecp_forward(port)
        if not ecp_flush(port, timeout):
            return 0
        set_mode(port, PS2_MODE)
        measure(port)
    data = byte_values(data)
    whole = _whole(port, len(data))
    return _ecp_by_fifo(port, lambda: write_on_interrupt(port, data[:whole], timeout), whole, data[whole:], timeout)

def ecp_write_dma(port, address, length, timeout = None):
    """Feeds the FIFO from memory by DMA, and serves the interrupt that comes at terminal count."""
    whole = _whole(port, length)
    odd = mem_read(address + whole, length - whole) if whole < length else []
    return _ecp_by_fifo(port, lambda: move_by_dma(port, "out", address, whole, timeout), whole, odd, timeout)

# Host recovery (7.5.3, and the port's Appendix C)

def ecp_recover(port):
    """Breaks off a transfer that has stood at event 35 for T_S. Returns how many of the last bytes to send again."""
    drive(port, low = NSTROBE)  # No byte can move now, even if the peripheral wakes.
    unsent = count_unsent(port) if port["ecr"] == ECP_MODE else 1
    drive(port, high = DATA_IN)
    drive(port, low = NINIT)  # 72
    expect_event(port, 73, low = PERROR)
    drive(port, high = NSTROBE)
    drive(port, high = NINIT)  # 74
    expect_event(port, 75, high = PERROR)
    drive(port, high = NAUTOFD, low = DATA_IN)
    if port["hardware"]:
        set_mode(port, ECP_MODE)
    return unsent

def ecp_write_recovering(port, data, tries = 3):
    """Sends data, and recovers from up to tries stalls. Returns the bytes that the peripheral has taken."""
    data, sent = byte_values(data), 0
    ecp_forward(port)
    ecp_flush(port)
    if port["hardware"]:
        configure(port, _COMPRESS, 0)  # Padding the FIFO cannot count a run that the compressor holds.
    while tries >= 0:
        sent += ecp_write(port, data[sent:], T_S)
        if sent == len(data) and ecp_flush(port, T_S):
            break

        # With Busy high the peripheral is only slow. A stall is Busy low, and staying low.
        if not sense(port, high = BUSY, timeout = T_S) and not ecp_flush(port, 0):
            sent -= ecp_recover(port)
            tries -= 1
    _hand_to_hardware(port)
    return sent

# ECP reverse (7.5.3). Each read turns the bus if it must, and stops short if nothing comes for timeout.

def ecp_reverse(port):
    """Gives the peripheral the data wires."""
    if not port["control"] & NINIT:
        return
    ecp_flush(port)
    set_mode(port, PS2_MODE)
    drive(port, high = DATA_IN, low = NAUTOFD)  # 38
    delay(T_P)
    drive(port, low = NINIT)  # 39
    expect_event(port, 40, low = PERROR)

def ecp_forward(port):
    """Takes the data wires back. What the port has read ahead is kept for the next read."""
    if port["control"] & NINIT:
        return
    by_fifo = port["ecr"] == ECP_MODE
    if by_fifo:
        wait_for(port["base"] + ECR, FULL, FULL, 100 * US)  # A full port is not in mid-handshake.
    drive(port, high = NINIT)  # 47
    expect_event(port, 49, high = PERROR)  # 48, 49
    if by_fifo:
        port["ahead"] += read_polled(port, 1 << 20, 0)
    set_mode(port, PS2_MODE)
    drive(port, high = NAUTOFD, low = DATA_IN)
    if port["hardware"]:
        set_mode(port, ECP_MODE)

def ecp_read(port, n, timeout = T_L):
    """Reads n bytes, with software making each handshake and expanding each run."""
    ecp_reverse(port)
    if port["ecr"] == ECP_MODE:  # The hardware has begun, and only it can go on.
        return ecp_read_fifo(port, n, timeout)
    while len(port["ahead"]) < n and sense(port, low = NACK, timeout = timeout):  # 42, 43
        is_data, byte = status(port) & BUSY, inb(port["base"] + DATA)
        drive(port, high = NAUTOFD)  # 44
        expect_event(port, 45, high = NACK)
        drive(port, low = NAUTOFD)  # 46
        if is_data:
            port["ahead"] += [byte] * port["copies"]
            port["copies"] = 1
        elif byte & 0x80:
            port["channel"] = byte & 0x7F
        else:
            port["copies"] = byte + 1
    return take_ahead(port, n)

def _receive_by_fifo(port):
    _need_fifo(port)
    ecp_reverse(port)
    if port["ecr"] != ECP_MODE:
        measure(port)
        set_mode(port, ECP_MODE)
        drive(port, high = NAUTOFD)  # The hardware holds it low from here.

def _ecp_read_with(port, read, n, timeout):
    _receive_by_fifo(port)
    port["ahead"] += read(port, n - len(port["ahead"]), timeout)
    return take_ahead(port, n)

def ecp_read_fifo(port, n, timeout = T_L):
    """Reads n bytes from the FIFO by programmed I/O. The port expands runs, and drops channel addresses."""
    return _ecp_read_with(port, read_polled, n, timeout)

def ecp_read_irq(port, n, timeout = T_L):
    """Reads n bytes from the FIFO, a burst at each service interrupt."""
    return _ecp_read_with(port, read_on_interrupt, n, timeout)

def ecp_read_dma(port, address, length, timeout = T_L):
    """Reads into memory by DMA. Returns the bytes that came."""
    _receive_by_fifo(port)
    ahead = take_ahead(port, length)

    # DMA needs an even address, so it fills from the start, and its bytes then make way for those read ahead.
    whole = _whole(port, length - len(ahead))
    moved = move_by_dma(port, "in", address, whole, timeout)
    odd = ecp_read_fifo(port, length - len(ahead) - whole, timeout) if moved == whole else []
    if ahead:
        mem_write(address, ahead + mem_read(address, moved))
    if odd:
        mem_write(address + len(ahead) + moved, odd)
    return len(ahead) + moved + len(odd)

def _wait_periph_request(port, timeout):
    if port["ecr"] != ECP_MODE:
        return sense(port, low = NFAULT, timeout = timeout)
    outb(port["base"] + ECR, ECP_MODE & ~NERRINTREN)

    def requested():
        outb(port["base"] + ECR, ECP_MODE & ~NERRINTREN)  # This ends an interrupt whose cause has gone.
        return not status(port) & NFAULT

    called = await_interrupt(port, requested, timeout)
    outb(port["base"] + ECR, ECP_MODE)
    return called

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
