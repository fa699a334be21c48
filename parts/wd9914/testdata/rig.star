# Bare registers, with the names of codes.star. One processor has three chips: C, which is made the controller at
# address 0, D, a device at address 9, and E, which stays in swrst unless a test starts it.
C, D, E = 0x00, 0x10, 0x20
ATN, DAV, NDAC, NRFD, EOI, SRQ, IFC, REN = 0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01
PACE = [200]  # The clock's period.

def aux(chip, *codes):
    for code in codes:
        outb(chip + AUXILIARY_CMD, code)
        delay(5 * PACE[0])

def mark(name, chip, offset, value):
    """Writes a register, and logs the name 40 ns after the write ends."""
    outb(chip + offset, value)
    print(name)

def start(chip, address):
    outb(chip + INT_MASK_0, 0)
    outb(chip + INT_MASK_1, 0)
    outb(chip + ADDRESS, address)
    aux(chip, CLEAR | SWRST)

def put(chip, *data):
    for byte in data:
        outb(chip + DATA_OUT, byte)
        delay(30 * PACE[0])

def cmd(*codes):
    put(C, *codes)

def take_control():
    aux(C, TCA)
    delay(25 * PACE[0])

def expect_bits(chip, offset, mask, want, note = ""):
    expect(inb(chip + offset) & mask, want, note)

def expect_lines(mask, want, note = ""):
    expect_bits(E, BUS_STATUS, mask, want, note)

def clear_interrupts():
    for chip in [C, D, E]:
        inb(chip + INT_STATUS_0)
        inb(chip + INT_STATUS_1)

def start_bus():
    start(D, 9)
    start(C, 0)
    aux(C, SET | SIC)
    delay(100 * US)
    aux(C, CLEAR | SIC)
    clear_interrupts()

def c_talks():
    cmd(UNL, TALK + 0, LISTEN + 9)
    aux(C, SET | TON, GTS)
    clear_interrupts()

def d_talks():
    cmd(UNL, TALK + 9)
    aux(C, SET | LON, GTS)
    clear_interrupts()

def spoll():
    cmd(UNL, SPE, TALK + 9)
    aux(C, SET | HDFA, RHDF, SET | LON, GTS)
    delay(5 * US)
    status = inb(C + DATA_IN)
    aux(C, TCS)
    delay(5 * US)
    cmd(SPD, UNT)
    return status
