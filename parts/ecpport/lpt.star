"""The parallel port as wires to drive and sense. It is the bottom layer of ieee1284.star."""

load("ecp-port", "CNFGA", "CNFGB", "DCR", "DSR", "ECR")
load("interrupts.star", "end_interrupt", "unmask")

# IEEE 1284, Table 5.
T_P = 500  # The least setup time or pulse width.
T_L = 35 * MS  # The longest that a peripheral may take to answer.
T_S = 35 * MS  # The least that a host waits before it recovers.
T_EL = 10 * US  # The longest that an EPP peripheral may take.
T_ER = 50 * US  # The pulse on nInit that ends EPP.

# The cable's wires, as bits of dsr and dcr. The port inverts some; sense and drive undo that.
BUSY, NACK, PERROR, SELECT, NFAULT = 0x80, 0x40, 0x20, 0x10, 0x08
NSELECTIN, NINIT, NAUTOFD, NSTROBE = 0x08, 0x04, 0x02, 0x01
DATA_IN, ACK_INTERRUPT = 0x20, 0x10  # dcr's other two bits.
_INVERTED_INPUTS = BUSY
_INVERTED_OUTPUTS = NSELECTIN | NAUTOFD | NSTROBE

# ecr: the modes, each with the nFault and service interrupts off, and the bits below the mode.
PS2_MODE, FIFO_MODE, ECP_MODE, EPP_MODE, TEST_MODE, CONFIG_MODE = 0x34, 0x54, 0x74, 0x94, 0xD4, 0xF4
NERRINTREN, DMA_EN, SERVICE_INTR, FULL, EMPTY = 0x10, 0x08, 0x04, 0x02, 0x01

_PWORDS = [2, 1, 4]  # By cnfgA's implID.
_IRQS = [None, 7, 9, 10, 11, 14, 15, 5]  # By cnfgB's intrLine.

def open_port(base = 0x378, irq = 7, dma = 3, hardware = True):
    """Puts the port in compatibility mode, at rest, and returns it. Without hardware, software makes every edge."""
    port = {
        "base": base,
        "irq": irq,
        "dma": dma,
        "pword": 1,
        "request": None,  # The mode that was negotiated.
        "channel": 0,  # The last that an ECP peripheral named.
        "ahead": [],  # Bytes that have come and not yet been asked for.
        "copies": 1,  # Of the next byte that an ECP peripheral sends.
        "control": 0,
        "ecr": PS2_MODE,
        "fed": False,  # The FIFO has been given something since the mode last changed.
        "long_first_run": False,  # As in cnfgA.
    }
    drive(port, high = NSTROBE | NAUTOFD | NINIT)

    # A plain card decodes ten address bits, so it shows dcr where ecr would be.
    port["extended"] = inb(base + ECR) != inb(base + DCR)
    port["hardware"] = hardware and port["extended"]
    if port["extended"]:
        outb(base + ECR, PS2_MODE)
        drive(port)  # Only now is the direction sure to change.
        port["pword"] = _PWORDS[read_config(port, CNFGA) >> 4 & 7]
    return port

def set_mode(port, mode):
    """Changes ecr's mode, by way of 001 as the port demands."""
    if port["extended"] and mode != port["ecr"]:
        if PS2_MODE not in (mode, port["ecr"]):
            outb(port["base"] + ECR, PS2_MODE)
        outb(port["base"] + ECR, mode)
        port["ecr"], port["fed"] = mode, False

def read_config(port, register):
    """Reads cnfgA or cnfgB, and leaves the port in mode 001."""
    set_mode(port, CONFIG_MODE)
    value = inb(port["base"] + register)
    set_mode(port, PS2_MODE)
    return value

def configure(port, mask, value):
    """Changes some bits of cnfgB, and leaves the port in mode 001. False if they are read-only."""
    cnfgb = port["base"] + CNFGB
    set_mode(port, CONFIG_MODE)
    outb(cnfgb, inb(cnfgb) & ~mask | value)
    taken = inb(cnfgb) & mask == value
    set_mode(port, PS2_MODE)
    return taken

def choose_lines(port, irq, dma):
    """Moves an idle port to another interrupt line and DMA channel. False if it cannot go there."""
    if not port["extended"] or irq not in _IRQS[1:] or dma not in (1, 2, 3, 5, 6, 7):
        return False
    if not configure(port, 0x3F, _IRQS.index(irq) << 3 | dma):
        return False
    port["irq"], port["dma"] = irq, dma
    return True

def drive(port, high = 0, low = 0):
    """Sets some control wires high and some low, in one write."""
    port["control"] = (port["control"] | high) & ~low
    outb(port["base"] + DCR, port["control"] ^ _INVERTED_OUTPUTS)

def status(port):
    """The levels of the status wires."""
    return inb(port["base"] + DSR) ^ _INVERTED_INPUTS

def sense(port, high = 0, low = 0, timeout = None):
    """Waits for some status wires to be high and some low. False if they are not in time."""
    wires = high | low
    return wait_for(port["base"] + DSR, wires, (high ^ _INVERTED_INPUTS) & wires, timeout)

def expect_event(port, event, high = 0, low = 0):
    """Waits for an event that the peripheral owes."""
    if not sense(port, high, low, T_L):
        fail("the peripheral did not give event %d within 35 ms" % event)

def await_interrupt(port, caused, timeout = None):
    """Sleeps until the port interrupts and caused() holds; any other interrupt is false. False on timeout."""
    unmask(port["irq"])
    deadline = None if timeout == None else now() + timeout
    while True:
        line = wait_irq(None if deadline == None else max(deadline - now(), 0))
        if line == None:
            return False
        served = line == port["irq"] and caused()
        end_interrupt(line)
        if served or deadline != None and now() >= deadline:
            return served

def byte_values(data):
    """A string, bytes or list, as a list of integers."""
    if type(data) == "string":
        return list(data.elem_ords())
    return list(data.elems()) if type(data) == "bytes" else list(data)

def take_ahead(port, n):
    """Removes up to n of the bytes that have come and not been asked for."""
    data, port["ahead"] = port["ahead"][:n], port["ahead"][n:]
    return data
