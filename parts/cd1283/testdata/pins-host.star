# A host for matrix_test.go, on bare wires, written from Annex B. It defines start, write, read and stop.
def put(**levels):
    for wire, level in levels.items():
        drive(wire, level)
    delay(800)
def event(number, wire, level):
    expect(wait_pin(wire, level, 35 * MS), True, "event %d" % number)
    delay(100)
put(nStrobe = 1, nAutoFd = 1, nInit = 1, nSelectIn = 0, D = 0)
delay(MS)
wait_pin("Select", 1)
def start():
    if REQUEST == None:
        return
    put(D = REQUEST)
    put(nSelectIn = 1, nAutoFd = 0)
    event(2, "nAck", 0)
    put(nStrobe = 0)
    put(nStrobe = 1, nAutoFd = 1)
    event(6, "nAck", 1)
    expect(sense("Select"), 1 if REQUEST else 0, "Xflag")
    if REQUEST & 0x10:
        put(nAutoFd = 0)
        event(31, "PError", 1)
    if REVERSE and REQUEST:
        put(D = None)
    if REVERSE and REQUEST & 0x10:
        event(38, "nFault", 0)
        put(nInit = 0)
        event(40, "PError", 0)
def ecp(host_ack, byte):
    put(D = byte, nAutoFd = host_ack)
    drive("nStrobe", 0)
    event(36, "Busy", 1)
    drive("nStrobe", 1)
    event(32, "Busy", 0)
def epp():
    drive("nAutoFd", 0)
    event(58, "Busy", 1)
    byte = sense("D")
    drive("nAutoFd", 1)
    event(60, "Busy", 0)
    return byte
def write(data):
    while data:
        n = 1
        if REQUEST == None:
            wait_pin("Busy", 0)
            put(D = data[0])
            put(nStrobe = 0)
            put(nStrobe = 1)
        elif REQUEST == 0x40:
            put(nStrobe = 0, D = data[0])
            epp()
            put(nStrobe = 1)
        else:
            while REQUEST == 0x30 and n < min(len(data), 128) and data[n] == data[0]:
                n += 1
            if n > 1:
                ecp(0, n - 1)
            ecp(1, data[0])
        data = data[n:]
def clocked(sample):
    drive("nAutoFd", 0)
    event(9, "nAck", 0)
    value = sample()
    drive("nAutoFd", 1)
    event(11, "nAck", 1)
    return value
def nibble():
    return sense("nFault") | sense("Select") << 1 | sense("PError") << 2 | sense("Busy") << 3
def read(n):
    got, copies = [], 1
    while len(got) < n:
        if REQUEST == 0x40:
            got.append(epp())
        elif REQUEST & 0x10:
            is_data, byte = clocked(lambda: (sense("Busy"), sense("D")))
            got += [byte] * copies if is_data else []
            copies = 1 if is_data else byte + 1
        else:
            expect(sense("nFault"), 0, "nDataAvail")
            got.append(clocked(lambda: sense("D")) if REQUEST else clocked(nibble) | clocked(nibble) << 4)
            if REQUEST:
                put(nStrobe = 0)
                put(nStrobe = 1)
    return got
def stop():
    if REQUEST == 0x40:
        put(nInit = 0)
        delay(60 * US)
        put(nInit = 1, nSelectIn = 0)
    elif REQUEST != None:
        if REVERSE:
            expect(sense("nFault"), 1, "no more data")
        if REVERSE and REQUEST & 0x10:
            put(nInit = 1)
            event(49, "PError", 1)
        put(nSelectIn = 0, nAutoFd = 1)
        event(24, "nAck", 0)
        put(nAutoFd = 0)
        event(27, "nAck", 1)
        put(nAutoFd = 1)
