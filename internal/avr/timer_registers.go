package avr

// timerRegister is what one address of a timer holds.
type timerRegister uint8

const (
	controlA timerRegister = iota
	controlB
	controlC
	reserved
	counter
	inputCapture
	compareA
	compareB
)

// register returns the register at an address, and whether the address is that of its high byte.
func (t *timer) register(address uint16) (r timerRegister, high bool) {
	offset := address - t.control
	switch {
	case t.max == 0xFF:
		return [...]timerRegister{controlA, controlB, counter, compareA, compareB}[offset], false
	case offset < 4:
		return timerRegister(offset), false
	}
	return counter + timerRegister(offset-4)/2, offset%2 == 1
}

func (t *timer) read(address uint16, cycle int64) byte {
	r, high := t.register(address)
	switch {
	case r < counter:
		return t.chip.memory[address]
	case r >= compareA && high: // These do not pass through TEMP (16.3).
		return byte(t.buffer[r-compareA] >> 8)
	case r >= compareA:
		return byte(t.buffer[r-compareA])
	case high:
		return t.high
	}
	value := t.capture
	if r == counter {
		t.advance(cycle)
		value = t.count
	}
	t.high = byte(value >> 8)
	return byte(value)
}

func (t *timer) write(address uint16, value byte, cycle int64) {
	const forceBits = 0xC0
	r, high := t.register(address)
	if high {
		t.high = value
		return
	}
	t.advance(cycle)
	word := (uint16(t.high)<<8 | uint16(value)) & t.max
	switch {
	case r == controlB && t.max == 0xFF:
		t.setControl(address, value&^forceBits)
		t.force(value)
	case r == controlA, r == controlB:
		t.setControl(address, value)
	case r == controlC:
		t.force(value)
	case r == counter:
		t.count, t.blocked = word, true
	case r == inputCapture && t.waveform.top == topICR:
		t.capture = word
	case r >= compareA:
		t.buffer[r-compareA] = word
	}
	if t.waveform.slope == normal {
		t.compare = t.buffer
	}
	t.advance(cycle)
	t.chip.drivePins(cycle)
}

func (t *timer) setControl(address uint16, value byte) {
	m := &t.chip.memory
	m[address] = value
	t.waveform = t.waveforms[int(m[t.control]&3|m[t.control+1]>>1&0x0C)%len(t.waveforms)]
	t.down = t.down && t.isDualSlope()
	t.connected = 0
	for unit, pin := range t.pins {
		// In a PWM mode only OCnA can toggle, and only if OCRnA is the top, or in mode 14 (Tables 15-3, 16-2).
		togglesInPWM := t.waveform.top == topOCRA || t.waveform == waveform{fastPWM, topICR}
		canToggle := t.waveform.slope == normal || unit == 0 && togglesInPWM
		if mode := t.outputMode(unit); mode >= comClear || mode == comToggle && canToggle {
			t.connected |= pin
		}
	}
}

// force handles the FOC bits, which move an output and set no flag.
func (t *timer) force(value byte) {
	for unit := range t.pins {
		if value&(0x80>>unit) != 0 && t.waveform.slope == normal {
			t.match(unit)
		}
	}
}

// writeGTCCR resets prescalers. They stay in reset while TSM is set (17.4.1).
func (c *Chip) writeGTCCR(value byte, cycle int64) {
	c.advanceTimers(cycle)
	for i := range c.timers {
		if t := &c.timers[i]; (value|c.memory[regGTCCR])&t.prescalerBit != 0 {
			t.prescalerFrom = cycle
		}
	}
	c.memory[regGTCCR] = bitsIf(value, value&bitTSM != 0)
	c.advanceTimers(cycle)
}
