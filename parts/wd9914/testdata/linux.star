# The register sequences of Linux's tms9914 driver, on a pc's card with its defaults.
B = 0x300
state = {"ready": False, "in": False, "end": False, "held": False}

def aux(code):
    outb(B + 3, code)
    delay(US)

def online(address):
    aux(0x80)
    outb(B, 0)
    outb(B + 1, 0)
    aux(0x93)
    [inb(B + n) for n in [6, 0, 1]]
    outb(B + 5, 0)
    outb(B + 6, 0)
    aux(0x04)
    aux(0x83)
    outb(B + 4, address)
    outb(B, 0x3F)
    outb(B + 1, 0xEF)
    aux(0x13)
    aux(0x00)
    outb(0x21, inb(0x21) & ~0x20)

def until(flag):
    while not state[flag]:
        expect(wait_irq(100 * MS) != None, True, flag)
        first, second = inb(B), inb(B + 1)
        state["ready"] = state["ready"] or first & 0x10 != 0
        state["in"] = state["in"] or first & 0x20 != 0
        state["end"] = state["end"] or first & 0x08 != 0
        expect(second & 0x40, 0, "ERR")
        outb(0x20, 0x20)

def out(byte):
    state["ready"] = False
    outb(B + 7, byte)

def attention(code, want, limit):
    state["ready"] = False
    aux(code)
    expect(wait_for(B + 2, 0x20, want, limit), True, "ATN follows")

def command(codes):
    for code in codes:
        until("ready")
        out(code)
        if code in [0x20, 0x3F]:
            aux(0x89 if code == 0x20 else 0x09)
        elif code & 0x60 == 0x40:
            aux(0x8A if code == 0x40 else 0x0A)
    until("ready")

def write(device, text):
    command([0x3F, 0x40, 0x20 + device])
    attention(0x0B, 0, MS)
    for i, byte in enumerate(bytes(text).elems()):
        until("ready")
        if i == len(text) - 1:
            aux(0x08)
        out(byte)
    until("ready")
    attention(0x0C, 0x20, 100 * US)

def read(device):
    command([0x3F, 0x20, 0x40 + device])
    attention(0x0B, 0, MS)
    aux(0x03)
    aux(0x84)
    data, state["end"] = [], False
    while not state["end"]:
        if state["held"]:
            aux(0x02)
            state["held"] = False
        until("in")
        state["in"] = False
        data.append(inb(B + 7))
    state["held"] = True
    attention(0x0D, 0x20, 100 * US)
    return data

online(0)
aux(0x8F)
delay(MS)
aux(0x0F)
aux(0x90)
