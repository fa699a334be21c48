# Bare registers, with the data sheet's numbers. One processor has three chips: C, which is made the controller at
# address 0, D, a device at address 9, and E, which stays in swrst unless a test starts it.
C, D, E = 0x00, 0x10, 0x20
ATN, DAV, NDAC, NRFD, EOI, SRQ, IFC, REN = 0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01
PACE = [200]  # The clock's period.

def aux(chip, *codes):
    for code in codes:
        outb(chip + 3, code)
        delay(5 * PACE[0])

def mark(name, chip, offset, value):
    """Writes a register, and logs the name 40 ns after the write ends."""
    outb(chip + offset, value)
    print(name)

def start(chip, address):
    outb(chip + 4, address)
    aux(chip, 0x00)

def put(chip, *data):
    for byte in data:
        outb(chip + 7, byte)
        delay(30 * PACE[0])

def cmd(*codes):
    put(C, *codes)

def take():
    aux(C, 0x0C)
    delay(25 * PACE[0])

def reg(chip, offset, mask, want, note = ""):
    expect(inb(chip + offset) & mask, want, note)

def lines(mask, want, note = ""):
    reg(E, 3, mask, want, note)

def forget():
    for chip in [C, D, E]:
        inb(chip)
        inb(chip + 1)

def up():
    start(D, 9)
    start(C, 0)
    aux(C, 0x8F)
    delay(100 * US)
    aux(C, 0x0F)
    forget()

def c_talks():
    cmd(0x3F, 0x40, 0x29)
    aux(C, 0x8A, 0x0B)
    forget()

def d_talks():
    cmd(0x3F, 0x49)
    aux(C, 0x89, 0x0B)
    forget()

def spoll():
    cmd(0x3F, 0x18, 0x49)
    aux(C, 0x83, 0x02, 0x89, 0x0B)
    delay(5 * US)
    status = inb(C + 7)
    aux(C, 0x0D)
    delay(5 * US)
    cmd(0x19, 0x5F)
    return status
