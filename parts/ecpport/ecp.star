"""The ECP mode of ieee1284.star, from which scripts load these functions. The numbers are Annex B's events."""

load("ecp-port", "CNFGA", "DATA", "ECPAFIFO", "ECR")
load("fifo.star", "count_unsent", "measure", "move_by_dma", "read_on_interrupt", "read_polled",
     "whole_pwords", "write_on_interrupt", "write_polled")
load("lpt.star", "BUSY", "CONFIG_MODE", "DATA_IN", "ECP_MODE", "EMPTY", "FULL", "NACK", "NAUTOFD", "NERRINTREN",
     "NFAULT", "NINIT", "NSTROBE", "PERROR", "PS2_MODE", "T_L", "T_P", "T_S", "await_interrupt", "byte_values",
     "configure", "drive", "expect_event", "sense", "set_mode", "status", "take_ahead")

_COMPRESS = 0x80  # In cnfgB.
_LONG_FIRST_RUN = 0x08  # In cnfgA.
_RLE = 0x20  # In the request.
_LEAST_DEPTH = 16  # Of any port's FIFO.

# ECP forward (7.5.3). Each write returns the bytes that the port took, which are fewer only after a timeout.

def enter_ecp(port):
    """The setup phase, which follows negotiation."""
    drive(port, low = NAUTOFD)  # 30
    expect_event(port, 31, high = PERROR)
    drive(port, high = NAUTOFD)
    _hand_to_hardware(port)

def _hand_to_hardware(port):
    if port["hardware"]:
        # The port may compress only if the peripheral has agreed to expand.
        configure(port, _COMPRESS, _COMPRESS if (port["request"] or 0) & _RLE else 0)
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
    ecp_forward(port)
    if not port["hardware"]:
        return _ecp_by_software(port, odd, timeout)
    if port["ecr"] != ECP_MODE and not ecp_flush(port, timeout):
        return 0
    set_mode(port, ECP_MODE)
    sent = feed()
    port["fed"] = port["fed"] or sent > 0
    return sent if sent < whole else sent + _ecp_by_software(port, odd, timeout)

def ecp_channel(port, channel):
    """Sends a channel address, from 0 to 127."""
    ecp_forward(port)
    port["channel"] = channel
    if port["ecr"] == ECP_MODE:
        wait_for(port["base"] + ECR, FULL, 0)
        outb(port["base"] + ECPAFIFO, 0x80 | channel)
        port["fed"] = True
    else:
        ecp_flush(port)
        _ecp_byte(port, 0x80 | channel, command = True)
        ecp_flush(port)
        drive(port, high = NAUTOFD)

def ecp_write(port, data, timeout = None):
    """Feeds data to the FIFO by programmed I/O."""
    data = byte_values(data)
    whole = whole_pwords(port, len(data))
    return _ecp_by_fifo(port, lambda: write_polled(port, data[:whole], timeout), whole, data[whole:], timeout)

def ecp_write_irq(port, data, timeout = None):
    """Feeds the FIFO a burst at each service interrupt."""
    if port["hardware"] and "write_threshold" not in port:
        ecp_forward(port)
        if not ecp_flush(port, timeout):
            return 0
        set_mode(port, PS2_MODE)
        measure(port)
    data = byte_values(data)
    whole = whole_pwords(port, len(data))
    return _ecp_by_fifo(port, lambda: write_on_interrupt(port, data[:whole], timeout), whole, data[whole:], timeout)

def ecp_write_dma(port, address, length, timeout = None):
    """Feeds the FIFO from memory by DMA, and serves the interrupt that comes at terminal count."""
    whole = whole_pwords(port, length)
    odd = mem_read(address + whole, length - whole) if whole < length else []

    def feed():
        if _opens_with_long_run(port, address, whole):
            _allow_long_first_run(port, timeout == None)  # A caller with no timeout will never recover.
        return move_by_dma(port, "out", address, whole, timeout)

    return _ecp_by_fifo(port, feed, whole, odd, timeout)

def _opens_with_long_run(port, address, length):
    """Whether a block is the first of a compressed transfer, and begins with a run that may fill the FIFO."""
    if port["fed"] or not (port["request"] or 0) & _RLE or length < _LEAST_DEPTH:
        return False
    head = mem_read(address, _LEAST_DEPTH)
    return min(head) == max(head)

def _allow_long_first_run(port, allow):
    if allow != port["long_first_run"]:
        set_mode(port, CONFIG_MODE)
        outb(port["base"] + CNFGA, _LONG_FIRST_RUN if allow else 0)
        set_mode(port, ECP_MODE)
        port["long_first_run"] = allow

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

def _stalled(port):
    """Whether one byte stands at event 35 for T_S. Holding nStrobe makes an event 36 last long enough to be seen."""
    if status(port) & BUSY or ecp_flush(port, 0):
        return False
    drive(port, low = NSTROBE)
    if not sense(port, high = BUSY, timeout = T_S):
        return True
    drive(port, high = NSTROBE)  # 37
    return False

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
        if _stalled(port):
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
    return _read_by_software(port, n, timeout)

def _read_by_software(port, n, timeout):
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
    ecp_reverse(port)
    if port["hardware"] and port["ecr"] != ECP_MODE:
        measure(port)
        set_mode(port, ECP_MODE)
        drive(port, high = NAUTOFD)  # The hardware holds it low from here.

def _ecp_read_with(port, read, n, timeout):
    _receive_by_fifo(port)
    if not port["hardware"]:
        return _read_by_software(port, n, timeout)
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
    whole = whole_pwords(port, length - len(ahead))
    moved = move_by_dma(port, "in", address, whole, timeout)
    odd = ecp_read_fifo(port, length - len(ahead) - whole, timeout) if moved == whole else []
    if ahead:
        mem_write(address, ahead + mem_read(address, moved))
    if odd:
        mem_write(address + len(ahead) + moved, odd)
    return len(ahead) + moved + len(odd)

def wait_periph_request(port, timeout):
    """Sleeps until the peripheral asks to send, with nFault. False if it does not in time."""
    if port["ecr"] != ECP_MODE:
        return sense(port, low = NFAULT, timeout = timeout)
    outb(port["base"] + ECR, ECP_MODE & ~NERRINTREN)

    def requested():
        outb(port["base"] + ECR, ECP_MODE & ~NERRINTREN)  # This ends an interrupt whose cause has gone.
        return not status(port) & NFAULT

    called = await_interrupt(port, requested, timeout)
    outb(port["base"] + ECR, ECP_MODE)
    return called
