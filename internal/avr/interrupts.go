package avr

import "math/bits"

// Vectors names the interrupt vectors, in order of priority (Table 12-6).
var Vectors = [...]string{
	"RESET", "INT0", "INT1", "PCINT0", "PCINT1", "PCINT2", "WDT", "TIMER2_COMPA", "TIMER2_COMPB", "TIMER2_OVF",
	"TIMER1_CAPT", "TIMER1_COMPA", "TIMER1_COMPB", "TIMER1_OVF", "TIMER0_COMPA", "TIMER0_COMPB", "TIMER0_OVF",
	"SPI_STC", "USART_RX", "USART_UDRE", "USART_TX", "ADC", "EE_READY", "ANALOG_COMP", "TWI", "SPM_READY",
}

// The first vector of each source.
const (
	vectorINT0    = 1
	vectorPCINT0  = 3
	vectorWDT     = 6
	vectorTimer2  = 7
	vectorCapture = 10
	vectorTimer1  = 11
	vectorTimer0  = 14
	vectorRX      = 18
	vectorUDRE    = 19
	vectorTX      = 20
	vectorEEPROM  = 22
)

// clearedOnEntry is the flag that the hardware clears as it takes each vector.
var clearedOnEntry = [len(Vectors)]struct{ register, flag byte }{
	vectorINT0: {regEIFR, 1}, {regEIFR, 2},
	vectorPCINT0: {regPCIFR, 1}, {regPCIFR, 2}, {regPCIFR, 4},
	vectorWDT:    {regWDTCSR, bitWDIF},
	vectorTimer2: {regTIFR2, bitOCFA}, {regTIFR2, bitOCFB}, {regTIFR2, bitTOV},
	vectorCapture: {regTIFR1, bitICF},
	vectorTimer1:  {regTIFR1, bitOCFA}, {regTIFR1, bitOCFB}, {regTIFR1, bitTOV},
	vectorTimer0: {regTIFR0, bitOCFA}, {regTIFR0, bitOCFB}, {regTIFR0, bitTOV},
	vectorTX: {regUCSR0A, bitTXC},
}

// responseCycles is the time to reach a vector, and also the time that waking adds to that (7.7.1).
const responseCycles = 4

// sleepMode is one setting of SM2 to SM0 (Table 10-1).
type sleepMode struct {
	wakers      uint32 // The vectors that end it.
	startUp     int64  // In cycles. The Uno's fuses give its oscillator 16K.
	ioClock     bool
	timer2Clock bool
}

const (
	pinAndWatchdogVectors = 1<<vectorTimer2 - 1
	timer2Vectors         = 7 << vectorTimer2
)

var (
	idleMode   = sleepMode{wakers: ^uint32(0), ioClock: true, timer2Clock: true}
	sleepModes = [8]sleepMode{
		0: idleMode,
		1: {wakers: pinAndWatchdogVectors | 1<<vectorEEPROM},                                     // ADC noise reduction
		2: {wakers: pinAndWatchdogVectors, startUp: 16 << 10},                                    // Power-down
		3: {wakers: pinAndWatchdogVectors | timer2Vectors, startUp: 16 << 10, timer2Clock: true}, // Power-save
		4: idleMode, 5: idleMode,                                                                 // Reserved
		6: {wakers: pinAndWatchdogVectors, startUp: 6},                                    // Standby
		7: {wakers: pinAndWatchdogVectors | timer2Vectors, startUp: 6, timer2Clock: true}, // Extended standby
	}
)

type interrupts struct {
	requested   uint32 // A bit for each vector whose flag and enable bit are set.
	allowedFrom int64  // One instruction always runs after the one that sets I (7.7).
	asleep      bool
	mode        *sleepMode
	awakeAt     int64 // Zero until something has begun to wake the chip.
}

// clocks returns the mode that says which clocks are running.
func (c *Chip) clocks() *sleepMode {
	if c.interrupts.asleep {
		return c.interrupts.mode
	}
	return &idleMode
}

func (c *Chip) requests() uint32 {
	m := &c.memory
	// A timer's vectors are in the order A, B, overflow, and its flags in the order overflow, A, B.
	timerVectors := func(flags byte) uint32 { return uint32(flags>>1&3 | flags&bitTOV<<2) }
	timer1, usart := m[regTIFR1]&m[regTIMSK1], m[regUCSR0A]&m[regUCSR0B]
	requests := uint32((m[regEIFR]|c.lowLevelRequests())&m[regEIMSK]&3)<<vectorINT0 |
		uint32(m[regPCIFR]&m[regPCICR]&7)<<vectorPCINT0 |
		timerVectors(m[regTIFR2]&m[regTIMSK2])<<vectorTimer2 |
		timerVectors(timer1)<<vectorTimer1 |
		timerVectors(m[regTIFR0]&m[regTIMSK0])<<vectorTimer0
	for _, source := range [...]struct {
		vector    uint8
		requested bool
	}{
		{vectorWDT, m[regWDTCSR]&(bitWDIF|bitWDIE) == bitWDIF|bitWDIE},
		{vectorCapture, timer1&bitICF != 0},
		{vectorRX, usart&bitRXC != 0},
		{vectorUDRE, usart&bitUDRE != 0},
		{vectorTX, usart&bitTXC != 0},
		{vectorEEPROM, m[regEECR]&bitEERIE != 0 && c.eeprom.doneAt == never},
	} {
		if source.requested {
			requests |= 1 << source.vector
		}
	}
	return requests
}

func (c *Chip) interruptWanted() bool {
	return c.interrupts.requested != 0 && c.memory[regSREG]&flagI != 0
}

// setSREG writes the status register, in an instruction that ends at cycle.
func (c *Chip) setSREG(value byte, cycle int64) {
	if value&^c.memory[regSREG]&flagI != 0 {
		c.interrupts.allowedFrom = cycle + 1
	}
	c.memory[regSREG] = value
	if c.interruptWanted() {
		c.limit = 0
	}
}

func (c *Chip) takeInterrupt() {
	vector := bits.TrailingZeros32(c.interrupts.requested)
	cleared := clearedOnEntry[vector]
	c.memory[cleared.register] &^= cleared.flag
	if vector == vectorWDT && c.memory[regWDTCSR]&bitWDE != 0 { // The next timeout resets the chip.
		c.memory[regWDTCSR] &^= bitWDIE
	}
	c.current = c.pc % flashWords
	c.emit(Interrupted, c.Cycle, byte(vector))
	c.pc = uint16(2 * vector)
	c.call(c.current, c.pc, 0, c.Cycle) // A handler has no caller.
	c.memory[regSREG] &^= flagI
	c.Cycle += responseCycles
	c.reschedule()
}

// sleep executes SLEEP, which does nothing unless SE is set.
func (c *Chip) sleep(cycle int64) {
	const bitSE = 0x01
	smcr := c.memory[regSMCR]
	if smcr&bitSE == 0 {
		return
	}
	c.catchUp(cycle)
	c.advanceTimers(cycle)
	c.interrupts.asleep, c.interrupts.mode, c.interrupts.awakeAt = true, &sleepModes[smcr>>1&7], 0
	c.advanceTimers(cycle)
	c.reschedule()
	c.emit(Slept, cycle, 0)
}

// advanceAsleep lets time pass in sleep. An enabled interrupt wakes the chip even while I is clear, but is then not taken.
func (c *Chip) advanceAsleep() {
	s := &c.interrupts
	if s.awakeAt == 0 && s.requested&s.mode.wakers != 0 {
		s.awakeAt = c.Cycle + s.mode.startUp + responseCycles
	}
	switch {
	case s.awakeAt == 0:
		c.Cycle = c.limit
	case c.Cycle < s.awakeAt:
		c.Cycle = min(c.limit, s.awakeAt)
	default:
		c.advanceTimers(c.Cycle)
		s.asleep = false
		c.advanceTimers(c.Cycle)
		c.reschedule()
		c.emit(Woke, c.Cycle, 0)
	}
}
