package avr

// Bits of EECR.
const (
	bitEERE  = 0x01
	bitEEPE  = 0x02
	bitEEMPE = 0x04
	bitEERIE = 0x08
	bitsEEPM = 0x30

	eraseOnly = 0x10
	writeOnly = 0x20
)

// unlockCycles is how long EEMPE, or the watchdog's WDCE, stays set.
const unlockCycles = 4

type eeprom struct {
	bytes      [EEPROMSize]byte
	armedUntil int64 // The end of EEMPE.
	doneAt     int64 // The end of the write under way, or never.
}

func (c *Chip) readEECR(cycle int64) byte {
	return c.memory[regEECR] | bitsIf(bitEEMPE, cycle < c.eeprom.armedUntil) | bitsIf(bitEEPE, c.eeprom.doneAt != never)
}

// writeEECR returns the cycles for which the processor is halted (8.6.3).
func (c *Chip) writeEECR(value byte, cycle int64) (halted int64) {
	const microsecond = Hertz / 1_000_000
	m, e := &c.memory, &c.eeprom
	if e.doneAt != never {
		m[regEECR] = m[regEECR]&bitsEEPM | value&bitEERIE
		return 0
	}
	m[regEECR] = value & (bitsEEPM | bitEERIE)
	cell := &e.bytes[c.pair(regEEARL)%EEPROMSize]
	switch {
	case value&bitEEPE != 0 && cycle <= e.armedUntil:
		switch value & bitsEEPM { // Table 8-1.
		case eraseOnly:
			*cell, e.doneAt = 0xFF, cycle+1800*microsecond
		case writeOnly:
			*cell, e.doneAt = *cell&m[regEEDR], cycle+1800*microsecond
		default:
			*cell, e.doneAt = m[regEEDR], cycle+3400*microsecond
		}
		return 2
	case value&bitEEMPE != 0:
		e.armedUntil = cycle + unlockCycles
	case value&bitEERE != 0:
		m[regEEDR] = *cell
		return 4
	}
	return 0
}
