# The daisy chain on bare pins, with the waits and tests of Linux's daisy.c. It follows fixture.HostOnPins.

# The commands of a packet (W91284PIC, Table 6). Those for one device have its address added.
QUERY_INTERRUPT, DESELECT, DISABLE_INTERRUPTS, ENABLE_INTERRUPTS = 0x08, 0x30, 0x40, 0x48
CLEAR_LATCH, SET_LATCH, SELECT = 0x50, 0x58, 0xE0

def show(*values):
    for value in values:
        put(D = value)
        delay(2 * US)

def preamble():
    show(0xAA, 0x55, 0x00, 0xFF)
    expect_levels("after FF", Busy = 0, PError = 1, Select = 1, nFault = 1)
    show(0x87)
    expect_levels("after 87", Busy = 1, PError = 0, Select = 1, nFault = 1)
    show(0x78)

def clock(byte):
    show(byte)
    put(nStrobe = 0)
    delay(US)
    yes = not sense("nFault")
    put(nStrobe = 1)
    delay(US)
    return yes

def packet(byte):
    preamble()
    yes = clock(byte)
    show(0xFF)
    return yes

def assign():
    preamble()
    n, last = 0, False
    while n < 4 and not last and sense("PError") and sense("Select"):
        last = sense("Busy")
        clock(n)
        n += 1
    show(0xFF)
    return n

def read_id():
    negotiate(0x04)
    got = []
    event(18, "nFault", 0)
    while not sense("nFault"):
        got += read_nibbles()
    terminate()
    expect(got[0] << 8 | got[1], len(got), "the length")
    return str(bytes(got[2:]))
