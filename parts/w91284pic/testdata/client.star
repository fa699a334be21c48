# Firmware on bare registers, written from the data sheet and sharing nothing with w91284pic.star.

# Table 3: registers.
DATA_REGISTER, CADR, PCCR, PCSR = 0x00, 0x01, 0x02, 0x03
NEMR, ISR1, IER1, FDCR = 0x04, 0x05, 0x06, 0x07
FDSR, SSCR, CSSR, TCPR = 0x08, 0x09, 0x0A, 0x0B
TFCR, RFCR, ISR2, IER2 = 0x0C, 0x0D, 0x0E, 0x0F

# PCCR.
IRQ_LEVEL, DC_DISABLE, REVERSE_REQUEST, AUTO_CENTRONICS = 0x80, 0x40, 0x20, 0x10
DMA_DIR, DMA_EN, GLOBAL_INT_EN, INTERFACE_EN = 0x08, 0x04, 0x02, 0x01
ON_CHAIN = IRQ_LEVEL | AUTO_CENTRONICS | GLOBAL_INT_EN | INTERFACE_EN
USUAL = ON_CHAIN | DC_DISABLE

# PCSR, and Table 4's modes in its high half.
REVERSE, ADDR_IN, ADDR_OUT, ACTIVE = 0x08, 0x04, 0x02, 0x01
MODE, DESELECTED, IN_COMPATIBILITY, NEGOTIATING, TERMINATING = 0xF0, 0x10, 0x20, 0x30, 0x40
IN_NIBBLE, IN_BYTE, IN_ECP_FORWARD, IN_ECP_REVERSE, IN_EPP, IN_DEVICE_ID = 0x50, 0x60, 0x70, 0x80, 0xB0, 0xC0

# ISR2 and IER2.
EPP_WRITE_TIMEOUT, EPP_READ_TIMEOUT, INIT_ASSERTED, ID_REQUESTED = 0x08, 0x04, 0x02, 0x01

# FDSR.
XMIT_FULL, XMIT_EMPTY, RECV_FULL, RECV_EMPTY = 0x08, 0x04, 0x02, 0x01

# ISR1 and IER1.
XMIT_EMPTIED, RECV_FILLED, REV_2_FWD, DMA_TC = 0x80, 0x40, 0x20, 0x10
RLE_ERROR, ADDRESS_RECV, DATA_RECEIVE, MODE_CHANGE = 0x08, 0x04, 0x02, 0x01

# FDCR.
MANUAL_DATA_DIR, XMIT_ENABLE, RECV_ENABLE, XMIT_RESET = 0x10, 0x08, 0x04, 0x02
RECV_RESET = 0x01

def start(ier1 = 0, pccr = USUAL):
    outb(TCPR, 0x88)  # nAck during the fall of Busy, and 8 clocks to 500 ns.
    outb(IER1, ier1)
    outb(PCCR, pccr)

def interrupt():
    wait_irq()
    return inb(ISR1)

def take(how, n, pause):
    got = []
    if how == "dma":
        start(DMA_TC)
        for at in range(0, n, 19):
            delay(19 * pause)
            dma(1, "in", at, min(19, n - at))
            outb(PCCR, USUAL | DMA_EN)
            expect(interrupt(), DMA_TC)
        return mem_read(0, n)
    start(DATA_RECEIVE if how == "irq" else 0)
    while len(got) < n:
        if how == "irq":
            interrupt()
        for _ in range(inb(RFCR)):
            delay(pause)
            got.append(inb(DATA_REGISTER))
    return got

def give(how, data):
    if how == "dma":
        mem_write(0, data)
        dma(1, "out", 0, len(data))
        start(DMA_TC, USUAL | DMA_DIR | DMA_EN)
        expect(interrupt(), DMA_TC)
        return
    start(XMIT_EMPTIED if how == "irq" else 0)
    for i, byte in enumerate(data):
        if how == "irq" and i and i % 16 == 0:
            interrupt()
        wait_for(FDSR, XMIT_FULL, 0)
        outb(DATA_REGISTER, byte)
