# Firmware on bare registers, written from the data sheet and sharing nothing with w91284pic.star.

def start(ier1 = 0, pccr = 0xD3):
    outb(0x0B, 0x88)
    outb(0x06, ier1)
    outb(0x02, pccr)

def interrupt():
    wait_irq()
    return inb(0x05)

def take(how, n, dawdle):
    got = []
    if how == "dma":
        start(0x10)
        for at in range(0, n, 19):
            delay(19 * dawdle)
            dma(1, "in", at, min(19, n - at))
            outb(0x02, 0xD7)
            expect(interrupt(), 0x10)
        return mem_read(0, n)
    start(0x02 if how == "irq" else 0)
    while len(got) < n:
        if how == "irq":
            interrupt()
        for _ in range(inb(0x0D)):
            delay(dawdle)
            got.append(inb(0x00))
    return got

def give(how, data):
    if how == "dma":
        mem_write(0, data)
        dma(1, "out", 0, len(data))
        start(0x10, 0xDF)
        expect(interrupt(), 0x10)
        return
    start(0x80 if how == "irq" else 0)
    for i, byte in enumerate(data):
        if how == "irq" and i and i % 16 == 0:
            interrupt()
        wait_for(0x08, 0x08, 0)
        outb(0x00, byte)
