"""The ECP port's FIFO, tended by polling, by interrupt and by DMA, after the ECP Driver Hardware Notes.

These move whole PWords in whichever mode the port is in. The caller chooses the mode and sees to odd bytes.
"""

load("ecp-port", "CNFGA", "ECPDFIFO", "ECR")
load("lpt.star", "DATA_IN", "DMA_EN", "EMPTY", "FULL", "PS2_MODE", "SERVICE_INTR", "TEST_MODE", "await_interrupt",
     "read_config", "set_mode")

_OUT, _IN = {1: outb, 2: outw, 4: outl}, {1: inb, 2: inw, 4: inl}

def whole_pwords(port, length):
    """As much of a length as can go through the FIFO. The rest is software's to move."""
    return length - length % port["pword"] if port["hardware"] else 0

def _put(port, data, at):
    """Writes the PWord that starts at data[at], low byte first."""
    word = 0
    for i in range(port["pword"]):
        word |= data[at + i] << 8 * i
    _OUT[port["pword"]](port["base"] + ECPDFIFO, word)

def _get(port):
    word = _IN[port["pword"]](port["base"] + ECPDFIFO)
    return [word >> 8 * i & 0xFF for i in range(port["pword"])]

def _pad_until(port, bit):
    """Writes PWords until a bit of ecr is set, and counts them."""
    words = 0
    while not inb(port["base"] + ECR) & bit:
        _put(port, [0] * 4, 0)
        words += 1
    return words

def measure(port):
    """Finds the depth, and the threshold of the present direction, in test mode. The port must be in mode 001."""
    ecr, reverse = port["base"] + ECR, port["control"] & DATA_IN
    name = "read_threshold" if reverse else "write_threshold"
    if name in port:
        return
    set_mode(port, TEST_MODE)
    if reverse:
        outb(ecr, TEST_MODE & ~SERVICE_INTR)
        port[name] = _pad_until(port, SERVICE_INTR)
        port["depth"] = port[name] + _pad_until(port, FULL)
    else:
        port["depth"], port[name] = _pad_until(port, FULL), 0
        outb(ecr, TEST_MODE & ~SERVICE_INTR)
        while not inb(ecr) & SERVICE_INTR:
            _get(port)
            port[name] += 1
    set_mode(port, PS2_MODE)

def _await_service(port, enable = 0, timeout = None):
    """Asks for a service interrupt, waits for it and masks it again. False on timeout."""
    ecr = port["base"] + ECR
    outb(ecr, (port["ecr"] | enable) & ~SERVICE_INTR)
    served = await_interrupt(port, lambda: inb(ecr) & SERVICE_INTR != 0, timeout)
    outb(ecr, port["ecr"])
    return served

def write_polled(port, data, timeout = None):
    """Writes a PWord whenever there is room. Returns the bytes written."""
    for at in range(0, len(data), port["pword"]):
        if not wait_for(port["base"] + ECR, FULL, 0, timeout):
            return at
        _put(port, data, at)
    return len(data)

def write_on_interrupt(port, data, timeout = None):
    """Writes a burst at each service interrupt. Returns the bytes written."""
    sent = 0
    while sent < len(data) and _await_service(port, timeout = timeout):
        room = port["depth"] if inb(port["base"] + ECR) & EMPTY else port["write_threshold"]
        end = min(sent + room * port["pword"], len(data))
        for at in range(sent, end, port["pword"]):
            _put(port, data, at)
        sent = end
    return sent

def read_polled(port, n, timeout = None):
    """Reads PWords until it has n bytes or more."""
    data = []
    while len(data) < n and wait_for(port["base"] + ECR, EMPTY, 0, timeout):
        data += _get(port)
    return data

def read_on_interrupt(port, n, timeout = None):
    """Reads a burst at each service interrupt, and polls for a tail too short to raise one."""
    data, size = [], port["pword"]
    while n - len(data) >= port["read_threshold"] * size and _await_service(port, timeout = timeout):
        held = port["depth"] if inb(port["base"] + ECR) & FULL else port["read_threshold"]
        for _ in range(min(held, (n - len(data)) // size)):
            data += _get(port)
    return data + read_polled(port, n - len(data), timeout)

def move_by_dma(port, direction, address, length, timeout = None):
    """Moves bytes between memory and the FIFO, until all have gone or none has for timeout. Returns how many."""
    channel, ecr, moved = port["dma"], port["base"] + ECR, 0
    while moved < length:
        # An 8237 cannot carry from one page into the next.
        start = address + moved
        block = min(length - moved, 0x10000 - start % 0x10000)
        dma(channel, direction, start, block)
        outb(ecr, port["ecr"] | DMA_EN)
        outb(ecr, (port["ecr"] | DMA_EN) & ~SERVICE_INTR)  # DMA starts here, and interrupts at terminal count.
        left = block
        while not await_interrupt(port, lambda: inb(ecr) & SERVICE_INTR != 0, timeout):
            before, left = left, dma_left(channel)
            if left == before:
                outb(ecr, port["ecr"])
                moved += block - dma_left(channel)
                dma(channel, direction, start, 0)
                return moved
        outb(ecr, port["ecr"])
        moved += block
    return moved

def count_unsent(port):
    """Empties a port that dcr holds at event 35, and returns the bytes that it had (Appendix C, steps 2, 3 and 8)."""
    padding = _pad_until(port, FULL)
    set_mode(port, PS2_MODE)
    cnfga = read_config(port, CNFGA)
    if "depth" not in port:
        measure(port)
    unsent = (port["depth"] - padding) * port["pword"]
    partial = cnfga & (port["pword"] - 1)
    if partial:
        unsent -= port["pword"] - partial
    return unsent if cnfga & 0x04 else unsent + 1  # The transceiver's byte.
