package avr

import "fmt"

// Bits of WDTCSR.
const (
	bitWDE  = 0x08
	bitWDCE = 0x10
	bitWDIE = 0x40
	bitWDIF = 0x80
	bitsWDP = 0x27
)

type watchdog struct {
	unlockedUntil int64
	startedAt     int64
	expiresAt     int64
}

// resetWatchdog leaves the watchdog running after a reset that it caused itself, as WDRF overrides WDE (11.9.2).
func (c *Chip) resetWatchdog(cycle int64) {
	c.watchdog = watchdog{}
	c.memory[regWDTCSR] = bitsIf(bitWDE, c.memory[regMCUSR]&bitWDRF != 0)
	c.restartWatchdog(cycle)
}

// watchdogMilliseconds returns the timeout: from 2K to 1024K cycles of 128 kHz (Table 11-2).
func (c *Chip) watchdogMilliseconds() int64 {
	control := c.memory[regWDTCSR]
	return 16 << min(control&7|control>>2&8, 9)
}

func (c *Chip) restartWatchdog(cycle int64) {
	c.watchdog.startedAt = cycle
	c.scheduleWatchdog(cycle)
}

func (c *Chip) scheduleWatchdog(cycle int64) {
	w := &c.watchdog
	w.expiresAt = never
	if c.memory[regWDTCSR]&(bitWDE|bitWDIE) != 0 {
		w.expiresAt = max(cycle+1, w.startedAt+c.watchdogMilliseconds()*Hertz/1000)
	}
}

// writeWDTCSR keeps to the timed sequence, without which WDE cannot be cleared nor the timeout changed (11.8.2).
func (c *Chip) writeWDTCSR(value byte, cycle int64) {
	m, w := &c.memory, &c.watchdog
	old := m[regWDTCSR]
	guarded := old&(bitsWDP|bitWDE) | value&bitWDE
	switch {
	case cycle <= w.unlockedUntil:
		guarded = value&(bitsWDP|bitWDE) | bitsIf(bitWDE, m[regMCUSR]&bitWDRF != 0)
		w.unlockedUntil = 0
	case value&(bitWDCE|bitWDE) == bitWDCE|bitWDE:
		w.unlockedUntil = cycle + unlockCycles
	}
	m[regWDTCSR] = guarded | value&bitWDIE | old&^value&bitWDIF
	if w.expiresAt == never {
		w.startedAt = cycle
	}
	c.scheduleWatchdog(cycle)
}

func (c *Chip) watchdogExpired(cycle int64) {
	control := c.memory[regWDTCSR]
	interruptIgnored := control&(bitWDIF|bitWDE) == bitWDIF|bitWDE
	if control&bitWDIE != 0 && !interruptIgnored {
		c.memory[regWDTCSR] |= bitWDIF
		c.restartWatchdog(cycle)
		return
	}
	c.watchdog.expiresAt = never
	c.resetWanted = true
}

// watchdogReset resets the chip, between two instructions.
func (c *Chip) watchdogReset() {
	c.current = c.pc % flashWords
	c.fault(c.Cycle, WatchdogReset, fmt.Sprintf("the watchdog resets the chip, after %d ms with no WDR", c.watchdogMilliseconds()))
	c.emit(Woke, c.Cycle, 0)
	c.reset(c.Cycle, c.memory[regMCUSR]|bitWDRF)
}
