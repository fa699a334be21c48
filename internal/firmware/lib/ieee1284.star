"""A host's driver for IEEE 1284, on the ECP port's registers.

Every function takes the port first. The numbers in the comments are the events of IEEE 1284, Annex B.

    port = open_port()
    if negotiate(port, ECP_RLE):
        ecp_write(port, "Hello\\n")
        terminate(port)
    else:
        compat_write(port, "Hello\\n")
"""

load("ecp-port", "CNFGB", "DATA", "DCR", "DSR", "ECPAFIFO", "ECPDFIFO", "ECR")
load("interrupts.star", "end_interrupt", "unmask")

# Extensibility request values (Table 4).
NIBBLE = 0x00
BYTE = 0x01
ECP = 0x10
ECP_RLE = 0x30

# T_L, the longest that a peripheral may take to answer (Table 5).
RESPONSE_TIME = 35 * MS

# The cable's wires, as bits of dsr and dcr. The port inverts some; sense and drive undo that.
_BUSY, _NACK, _PERROR, _SELECT, _NFAULT = 0x80, 0x40, 0x20, 0x10, 0x08
_NSELECTIN, _NINIT, _NAUTOFD, _NSTROBE = 0x08, 0x04, 0x02, 0x01
_INVERTED_INPUTS = _BUSY
_INVERTED_OUTPUTS = _NSELECTIN | _NAUTOFD | _NSTROBE

# ecr: three modes, each with the nFault and service interrupts off, and the bits below the mode.
_PS2_MODE, _ECP_MODE, _CONFIG_MODE = 0x34, 0x74, 0xF4
_DMA_EN, _SERVICE_INTR, _FULL, _EMPTY = 0x08, 0x04, 0x02, 0x01
_COMPRESS = 0x80  # In cnfgB.

def _drive(port, high = 0, low = 0):
    """Sets some control wires high and some low, in one write."""
    port["control"] = (port["control"] | high) & ~low
    outb(port["base"] + DCR, port["control"] ^ _INVERTED_OUTPUTS)

def _sense(port, high = 0, low = 0, timeout = None):
    """Waits for some status wires to be high and some low. False if they are not in time."""
    wires = high | low
    return wait_for(port["base"] + DSR, wires, (high ^ _INVERTED_INPUTS) & wires, timeout)

def _expect_event(port, event, high = 0, low = 0):
    if not _sense(port, high, low, RESPONSE_TIME):
        fail("the peripheral did not give event %d within 35 ms" % event)

def _byte_values(data):
    if type(data) == "string":
        return list(data.elem_ords())
    return list(data.elems()) if type(data) == "bytes" else data

def open_port(base = 0x378, irq = 7, dma = 3):
    """Puts the port in compatibility mode, at rest, and returns it."""
    port = {"base": base, "irq": irq, "dma": dma, "control": 0}
    outb(base + ECR, _PS2_MODE)
    _drive(port, high = _NSTROBE | _NAUTOFD | _NINIT, low = _NSELECTIN)
    return port

def wait_online(port, timeout = None):
    """Waits until the peripheral is selected and not busy. False if it is not in time."""
    return _sense(port, high = _SELECT, low = _BUSY, timeout = timeout)

# Compatibility mode (7.3)

def compat_write(port, data):
    """Sends data a byte at a time, waiting for as long as the peripheral is busy."""
    for byte in _byte_values(data):
        _sense(port, low = _BUSY)
        outb(port["base"] + DATA, byte)
        delay(750)  # T_setup
        _drive(port, low = _NSTROBE)
        delay(750)  # T_strobe
        _drive(port, high = _NSTROBE)
        delay(750)  # T_hold

# Negotiation (7.4) and termination (7.7)

def negotiate(port, request):
    """Asks the peripheral for a mode. If the answer is False, the link is back in compatibility mode."""
    outb(port["base"] + DATA, request)  # 0
    delay(500)  # T_P
    _drive(port, high = _NSELECTIN, low = _NAUTOFD)  # 1
    if not _sense(port, high = _PERROR | _SELECT | _NFAULT, low = _NACK, timeout = RESPONSE_TIME):  # 2
        _drive(port, high = _NAUTOFD, low = _NSELECTIN)  # Not an IEEE 1284 device.
        return False
    _drive(port, low = _NSTROBE)  # 3
    delay(500)  # T_P
    _drive(port, high = _NSTROBE | _NAUTOFD)  # 4
    _expect_event(port, 6, high = _NACK)  # 5, 6

    # Select high says yes, to every request but nibble mode's.
    xflag = inb(port["base"] + DSR) & _SELECT != 0
    if xflag == (request == NIBBLE):
        terminate(port)
        return False
    if request & ECP:
        _enter_ecp(port, rle = request & ECP_RLE == ECP_RLE)
    return True

def terminate(port):
    """Lets the FIFO drain, then returns the link to compatibility mode."""
    if inb(port["base"] + ECR) & 0xE0 == _ECP_MODE & 0xE0:
        ecp_flush(port)
        outb(port["base"] + ECR, _PS2_MODE)
    _drive(port, high = _NAUTOFD, low = _NSELECTIN)  # 22
    _expect_event(port, 24, low = _NACK)  # 23, 24
    _drive(port, low = _NAUTOFD)  # 25
    _expect_event(port, 27, high = _NACK)  # 26, 27
    _drive(port, high = _NAUTOFD)  # 28

# ECP forward (7.5.3). The port's hardware makes events 34 to 37.

def _enter_ecp(port, rle):
    _drive(port, low = _NAUTOFD)  # 30
    _expect_event(port, 31, high = _PERROR)
    _drive(port, high = _NAUTOFD)  # From here nStrobe and nAutoFd are the hardware's.

    # The port may compress only if the peripheral has agreed to expand.
    base = port["base"]
    outb(base + ECR, _CONFIG_MODE)
    outb(base + CNFGB, inb(base + CNFGB) & ~_COMPRESS | (_COMPRESS if rle else 0))
    outb(base + ECR, _PS2_MODE)
    outb(base + ECR, _ECP_MODE)

def _put(port, fifo, byte):
    wait_for(port["base"] + ECR, _FULL, 0)
    outb(port["base"] + fifo, byte)

def ecp_channel(port, channel):
    """Sends a channel address, from 0 to 127."""
    _put(port, ECPAFIFO, 0x80 | channel)

def ecp_write(port, data):
    """Feeds data to the FIFO by programmed I/O."""
    for byte in _byte_values(data):
        _put(port, ECPDFIFO, byte)

def ecp_write_dma(port, address, length):
    """Feeds the FIFO from memory by DMA, and serves the interrupt that comes at terminal count."""
    ecr = port["base"] + ECR
    unmask(port["irq"])
    while length > 0:
        # An 8237 cannot carry from one 64 KiB page into the next.
        block = min(length, 0x10000 - address % 0x10000)
        dma(port["dma"], "out", address, block)
        outb(ecr, _ECP_MODE | _DMA_EN)
        outb(ecr, (_ECP_MODE | _DMA_EN) & ~_SERVICE_INTR)  # DMA starts here.
        served = False
        while not served:
            line = wait_irq()
            served = line == port["irq"] and inb(ecr) & _SERVICE_INTR != 0
            if served:
                outb(ecr, _ECP_MODE)
            end_interrupt(line)
        address += block
        length -= block

def ecp_flush(port):
    """Waits until the peripheral has taken the last byte."""
    wait_for(port["base"] + ECR, _EMPTY, _EMPTY)
    _sense(port, low = _BUSY)  # 32
