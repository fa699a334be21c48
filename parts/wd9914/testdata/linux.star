# The register sequences of Linux's tms9914 driver, on a pc's card with its defaults.
B = 0x300
state = {"ready": False, "in": False, "end": False, "held": False}

def aux(code):
    outb(B + AUXILIARY_CMD, code)
    delay(US)

def online(address):
    aux(SET | SWRST)
    outb(B + INT_MASK_0, 0)
    outb(B + INT_MASK_1, 0)
    aux(SET | DAI)
    [inb(B + n) for n in [6, 0, 1]]
    outb(B + SERIAL_POLL, 0)
    outb(B + PARALLEL_POLL, 0)
    aux(CLEAR | HDFE)
    aux(SET | HDFA)
    outb(B + ADDRESS, address)
    outb(B + INT_MASK_0, INT_BI | INT_BO | INT_END | INT_SPAS | INT_RLC | INT_MAC)
    outb(B + INT_MASK_1, INT_GET | INT_ERR | INT_UNC | INT_DCAS | INT_MA | INT_SRQ | INT_IFC)
    aux(CLEAR | DAI)
    aux(CLEAR | SWRST)
    outb(0x21, inb(0x21) & ~0x20)

def until(flag):
    while not state[flag]:
        expect(wait_irq(100 * MS) != None, True, flag)
        first, second = inb(B + INT_STATUS_0), inb(B + INT_STATUS_1)
        state["ready"] = state["ready"] or first & INT_BO != 0
        state["in"] = state["in"] or first & INT_BI != 0
        state["end"] = state["end"] or first & INT_END != 0
        expect(second & INT_ERR, 0, "ERR")
        outb(0x20, 0x20)

def out(byte):
    state["ready"] = False
    outb(B + DATA_OUT, byte)

def attention(code, want, limit):
    state["ready"] = False
    aux(code)
    expect(wait_for(B + ADDRESS_STATUS, IS_ATN, want, limit), True, "ATN follows")

def command(codes):
    for code in codes:
        until("ready")
        out(code)
        if code in [LISTEN, UNL]:
            aux(SET | LON if code == LISTEN else CLEAR | LON)
        elif code & 0x60 == TALK:
            aux(SET | TON if code == TALK else CLEAR | TON)
    until("ready")

def write(device, text):
    command([UNL, TALK, LISTEN + device])
    attention(GTS, 0, MS)
    for i, byte in enumerate(bytes(text).elems()):
        until("ready")
        if i == len(text) - 1:
            aux(FEOI)
        out(byte)
    until("ready")
    attention(TCA, IS_ATN, 100 * US)

def read(device):
    command([UNL, LISTEN, TALK + device])
    attention(GTS, 0, MS)
    aux(CLEAR | HDFA)
    aux(SET | HDFE)
    data, state["end"] = [], False
    while not state["end"]:
        if state["held"]:
            aux(RHDF)
            state["held"] = False
        until("in")
        state["in"] = False
        data.append(inb(B + DATA_IN))
    state["held"] = True
    attention(TCS, IS_ATN, 100 * US)
    return data

online(0)
aux(SET | SIC)
delay(MS)
aux(CLEAR | SIC)
aux(SET | SRE)
