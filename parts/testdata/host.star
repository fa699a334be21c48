# A host on bare pins, written from IEEE 1284's Annex B and sharing nothing with ieee1284.star. The numbers are events.
# It holds the peripheral to Table 5 as it goes.

def put(**levels):
    for wire, level in levels.items():
        drive(wire, level)

def see(note, **levels):
    expect({wire: sense(wire) for wire in levels}, levels, note)

def event(number, wire, level, limit = 35 * MS):
    expect(wait_pin(wire, level, limit), True, "event %d" % number)

def quiet(note, wire):
    expect(wait_pin(wire, 1 - sense(wire), 50 * US), False, note)

def text(data):
    return list(data.elem_ords())

def until(ns):
    delay(ns - now())

def compatible(note):
    delay(US)
    see(note, nAck = 1, Busy = 0, PError = 0, Select = 1, nFault = 1)

def strobe(byte):
    put(D = byte)
    delay(US)
    put(nStrobe = 0)
    delay(US)
    put(nStrobe = 1)
    delay(US)

def write(data):
    for byte in text(data):
        wait_pin("Busy", 0)
        strobe(byte)
    wait_pin("Busy", 0)

def negotiate(request, xflag = None):
    put(D = request)  # 0
    delay(US)
    put(nSelectIn = 1, nAutoFd = 0)  # 1
    event(2, "nAck", 0)
    see("event 2", PError = 1, Select = 1, nFault = 1)
    put(nStrobe = 0)  # 3
    delay(US)
    put(nStrobe = 1, nAutoFd = 1)  # 4
    event(6, "nAck", 1)
    see("Xflag for %x" % request, Select = int(request != 0) if xflag == None else xflag)
    if request & 0x10 and xflag != 0:
        see("event 5", PError = 0)
        put(nAutoFd = 0)  # 30
        event(31, "PError", 1)
    if request & 0x01 and xflag != 0:
        put(D = None)  # 14
    delay(US)

def terminate():
    xflag = sense("Select")
    put(nSelectIn = 0, nAutoFd = 1)  # 22
    event(24, "nAck", 0)
    see("events 23 and 24", Busy = 1, nFault = 1, Select = 1 - xflag)
    finish_termination()

def finish_termination():
    put(nAutoFd = 0)  # 25
    event(27, "nAck", 1)
    see("event 26", Busy = 1)
    put(nAutoFd = 1, D = 0)  # 28
    delay(US)

def nibble():
    put(nAutoFd = 0)  # 7, 12
    event(9, "nAck", 0)
    value = sense("nFault") | sense("Select") << 1 | sense("PError") << 2 | sense("Busy") << 3
    put(nAutoFd = 1)  # 10
    event(11, "nAck", 1)
    return value

def read_nibbles():
    return [nibble() | nibble() << 4]

def read_byte():
    put(nAutoFd = 0)  # 7
    event(9, "nAck", 0)
    value = sense("D")
    put(nAutoFd = 1, nStrobe = 0)  # 10, 16
    event(11, "nAck", 1)
    put(nStrobe = 1)  # 17
    delay(100)
    return [value]

COMMAND = 0x100

def ecp_send(*values):
    for value in values:
        wait_pin("Busy", 0)  # 32
        put(D = value & 0xFF, nAutoFd = int(value < COMMAND))  # 34
        put(nStrobe = 0)  # 35
        wait_pin("Busy", 1)  # 36
        put(nStrobe = 1)  # 37
    wait_pin("Busy", 0)

def reverse():
    put(D = None, nAutoFd = 0)  # 38
    delay(US)
    put(nInit = 0)  # 39
    event(40, "PError", 0)

def forward():
    put(nInit = 1)  # 47
    event(49, "PError", 1)
    see("event 48", nAck = 1, D = 0xFF)

def ecp_take():
    event(43, "nAck", 0)
    put(nAutoFd = 1)  # 44
    event(45, "nAck", 1)
    value = sense("D") | (0 if sense("Busy") else COMMAND)
    put(nAutoFd = 0)  # 46
    return value

def read_ecp():
    value = ecp_take()
    if value < COMMAND:
        return [value]
    return [] if value & 0x80 else [ecp_take()] * ((value & 0x7F) + 1)

def epp(strobe, byte = None):
    event(60, "Busy", 0, 125)
    put(D = byte, nStrobe = int(byte == None))
    put(**{strobe: 0})  # 56, 62, 64, 67
    event(58, "Busy", 1, 10 * US)
    value = sense("D")
    put(**{strobe: 1})  # 59, 63
    event(60, "Busy", 0, 125)
    put(D = None, nStrobe = 1)  # 61
    delay(100)
    return value

def address(byte = None):
    return epp("nSelectIn", byte)

def data(byte = None):
    return epp("nAutoFd", byte)

def leave_epp():
    put(nInit = 0)  # 68
    delay(51 * US)
    put(nInit = 1, nSelectIn = 0, D = 0)  # 69
    compatible("after EPP")

def fetch(request, most = 1 << 30):
    """Negotiates, reads until there is no more or it has at least most bytes, and returns to compatibility mode."""
    negotiate(request)
    got = []
    if request == 0x40:
        address(0)
        while len(got) < most and not sense("nFault"):
            got.append(data())
        leave_epp()
        return got
    read = read_ecp if request & 0x10 else read_byte if request & 0x01 else read_nibbles
    if request & 0x10:
        reverse()
    while len(got) < most and not sense("nFault"):
        got += read()
        if not request & 0x10:
            see("event 13", Busy = 0, PError = sense("nFault"), Select = int(request != 0))
    if request & 0x10:
        forward()
    terminate()
    return got

put(nStrobe = 1, nAutoFd = 1, nInit = 1, nSelectIn = 0, D = 0)
delay(US)
