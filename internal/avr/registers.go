package avr

// ioStart is the first I/O register, which IN, OUT, SBI and CBI count from.
const ioStart = 0x20

// The I/O registers, by their addresses in the data space (the data sheet's Register Summary).
const (
	regPINB   = 0x23 // PIN, DDR and PORT follow each other, for ports B, C and D.
	regPORTD  = 0x2B
	regTIFR0  = 0x35
	regTIFR1  = 0x36
	regTIFR2  = 0x37
	regPCIFR  = 0x3B
	regEIFR   = 0x3C
	regEIMSK  = 0x3D
	regEECR   = 0x3F
	regEEDR   = 0x40
	regEEARL  = 0x41
	regGTCCR  = 0x43
	regTCCR0A = 0x44
	regOCR0B  = 0x48
	regSPCR   = 0x4C
	regSPSR   = 0x4D
	regSPDR   = 0x4E
	regACSR   = 0x50
	regSMCR   = 0x53
	regMCUSR  = 0x54
	regMCUCR  = 0x55
	regSPMCSR = 0x57
	regSPL    = 0x5D
	regSREG   = 0x5F
	regWDTCSR = 0x60
	regCLKPR  = 0x61
	regPRR    = 0x64
	regPCICR  = 0x68
	regEICRA  = 0x69
	regPCMSK0 = 0x6B
	regTIMSK0 = 0x6E
	regTIMSK1 = 0x6F
	regTIMSK2 = 0x70
	regADCSRA = 0x7A
	regTCCR1A = 0x80
	regOCR1BH = 0x8B
	regTCCR2A = 0xB0
	regOCR2B  = 0xB4
	regASSR   = 0xB6
	regTWCR   = 0xBC
	regUCSR0A = 0xC0
	regUCSR0B = 0xC1
	regUCSR0C = 0xC2
	regUBRR0L = 0xC4
	regUDR0   = 0xC6
)

// Bits of the registers that belong to no peripheral with a file of its own.
const (
	bitPORF  = 0x01 // MCUSR
	bitWDRF  = 0x08
	bitIVSEL = 0x02 // MCUCR
	bitPUD   = 0x10
	bitSPE   = 0x40 // SPCR
	bitSPIF  = 0x80 // SPSR
	bitADIF  = 0x10 // ADCSRA
	bitADSC  = 0x40
	bitACIC  = 0x04 // ACSR
	bitACIE  = 0x08
	bitACO   = 0x20
	bitACD   = 0x80
	bitTWEN  = 0x04 // TWCR
	bitAS2   = 0x20 // ASSR
	bitSPMEN = 0x01 // SPMCSR
	bitCLKPS = 0x0F // CLKPR
)

// timerAt returns the timer that has a register at an address, or nil.
func (c *Chip) timerAt(address uint16) *timer {
	switch {
	case address >= regTCCR0A && address <= regOCR0B:
		return &c.timers[0]
	case address >= regTCCR1A && address <= regOCR1BH:
		return &c.timers[1]
	case address >= regTCCR2A && address <= regOCR2B:
		return &c.timers[2]
	}
	return nil
}

func isPortRegister(address uint16) bool { return address >= regPINB && address <= regPORTD }

// read reads outside the RAM, in the last cycle of the instruction at here, which ends at end.
func (c *Chip) read(address, here uint16, end int64) byte {
	cycle := end - 1
	c.current = here
	c.catchUp(cycle)
	if isPortRegister(address) {
		return c.readPort(address)
	}
	if t := c.timerAt(address); t != nil {
		return t.read(address, cycle)
	}
	switch {
	case address > RAMEnd:
		c.badAddress(cycle, "reads", address)
		return 0
	case address == regUDR0:
		return c.readUDR()
	case address == regEECR:
		return c.readEECR(cycle)
	case address == regSPL:
		c.stack.readAt = cycle
	case address == regACSR && c.memory[regACSR]&bitACD == 0 && c.testedBits(address)&bitACO != 0:
		c.notModelled(cycle, "the analog comparator")
	}
	return c.memory[address]
}

// write writes the bits of mask outside the RAM, as the instruction at here ends. It returns the cycle at which the
// next instruction begins, which the EEPROM can delay.
func (c *Chip) write(address uint16, value, mask byte, here uint16, cycle int64) int64 {
	c.current = here
	c.catchUp(cycle)
	switch {
	case isPortRegister(address):
		c.writePort(address, value, mask, cycle)
	case address == regSREG:
		c.setSREG(value, cycle)
	case address > RAMEnd:
		c.badAddress(cycle, "writes to", address)
	case address == regEECR:
		cycle += c.writeEECR(c.memory[regEECR]&^mask|value, cycle)
		c.reschedule()
	default:
		c.writeRegister(address, value, mask, cycle)
		c.reschedule()
	}
	return cycle
}

func (c *Chip) writeRegister(address uint16, value, mask byte, cycle int64) {
	m := &c.memory
	if t := c.timerAt(address); t != nil {
		t.write(address, value, cycle)
		return
	}
	switch address {
	case regTIFR0, regTIFR1, regTIFR2, regPCIFR, regEIFR: // A one clears a flag.
		m[address] &^= value
	case regMCUSR:
		m[address] &= value
	case regUCSR0A, regUCSR0B, regUCSR0C, regUDR0:
		c.writeUSART(address, value, cycle)
	case regWDTCSR:
		c.writeWDTCSR(value, cycle)
	case regGTCCR:
		c.writeGTCCR(value, cycle)
	case regPRR:
		c.advanceTimers(cycle)
		m[address] = value
		c.advanceTimers(cycle)
	case regSPL:
		m[address] = value
		c.stackMoved(cycle)
	case regMCUCR:
		m[address] = value
		c.drivePins(cycle)
		c.writeUnmodelled(address, value, cycle)
	default:
		m[address] = m[address]&^mask | value
		c.writeUnmodelled(address, value, cycle)
	}
}

// writeUnmodelled reports a write that starts something which the model leaves out. A conversion or a transfer ends
// at once with zero, so that the program goes on.
func (c *Chip) writeUnmodelled(address uint16, value byte, cycle int64) {
	m := &c.memory
	switch {
	case address == regADCSRA && value&bitADSC != 0: // Arduino enables the ADC for every sketch.
		m[regADCSRA] = value&^bitADSC | bitADIF
		c.notModelled(cycle, "the ADC")
	case address == regSPCR && value&bitSPE != 0:
		c.notModelled(cycle, "SPI")
	case address == regSPDR:
		m[regSPDR] = 0
		m[regSPSR] |= bitSPIF
	case address == regTWCR && value&bitTWEN != 0:
		c.notModelled(cycle, "TWI (I²C)")
	case address == regACSR && value&(bitACIE|bitACIC) != 0:
		c.notModelled(cycle, "the analog comparator")
	case address == regASSR && value&bitAS2 != 0:
		c.notModelled(cycle, "timer 2's asynchronous clock")
	case address == regCLKPR && value&bitCLKPS != 0:
		c.notModelled(cycle, "the system clock prescaler")
	case address == regMCUCR && value&bitIVSEL != 0:
		c.notModelled(cycle, "moving the vectors to the boot section")
	case address == regSPMCSR && value&bitSPMEN != 0:
		m[regSPMCSR] &^= bitSPMEN
		c.notModelled(cycle, "access to flash, fuses and signature through SPMCSR")
	}
}
