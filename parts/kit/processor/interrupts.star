"""What a driver owes the PC's 8259s. An mcu's interrupts need neither step, so there both do nothing."""

_MASTER, _SLAVE = 0x20, 0xA0  # Each has its mask at the next address.
_CASCADE = 2  # The master's line that the slave hangs on.
_EOI = 0x20

def unmask(irq):
    """Lets a line interrupt."""
    if PROCESSOR == "pc":
        if irq >= 8:
            outb(_SLAVE + 1, inb(_SLAVE + 1) & ~(1 << (irq - 8)))
            irq = _CASCADE
        outb(_MASTER + 1, inb(_MASTER + 1) & ~(1 << irq))

def end_interrupt(irq):
    """Ends the interrupt that wait_irq() gave, so that the line can interrupt again."""
    if PROCESSOR == "pc":
        if irq >= 8:
            outb(_SLAVE, _EOI)
        outb(_MASTER, _EOI)
