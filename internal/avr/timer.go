package avr

// Bits of the TIFR registers.
const (
	bitTOV  = 0x01
	bitOCFA = 0x02
	bitOCFB = 0x04
	bitICF  = 0x20
)

// slope is how a timer counts, and when it takes new compare values.
type slope uint8

const (
	normal slope = iota // Also CTC. Compare values are not buffered.
	fastPWM
	phaseCorrect
	phaseAndFrequencyCorrect
)

// A waveform's top is a number, or one of these.
const (
	topOCRA = 1
	topICR  = 2
)

// waveform is one setting of the WGM bits.
type waveform struct {
	slope slope
	top   uint16
}

var (
	// Table 15-8. Reserved settings count as normal.
	waveforms8 = []waveform{
		{normal, 0xFF}, {phaseCorrect, 0xFF}, {normal, topOCRA}, {fastPWM, 0xFF},
		{normal, 0xFF}, {phaseCorrect, topOCRA}, {normal, 0xFF}, {fastPWM, topOCRA},
	}
	// Table 16-4.
	waveforms16 = []waveform{
		{normal, 0xFFFF}, {phaseCorrect, 0xFF}, {phaseCorrect, 0x1FF}, {phaseCorrect, 0x3FF},
		{normal, topOCRA}, {fastPWM, 0xFF}, {fastPWM, 0x1FF}, {fastPWM, 0x3FF},
		{phaseAndFrequencyCorrect, topICR}, {phaseAndFrequencyCorrect, topOCRA}, {phaseCorrect, topICR}, {phaseCorrect, topOCRA},
		{normal, topICR}, {normal, 0xFFFF}, {fastPWM, topICR}, {fastPWM, topOCRA},
	}
)

// timerDesign is what sets one timer apart from the others.
type timerDesign struct {
	control, flags uint16 // The addresses of TCCRnA and TIFRn.
	max            uint16
	waveforms      []waveform
	divisors       [8]int64 // By the CS bits. Zero is stopped, or clocked by a pin.
	pins           [2]Pins  // OCnA and OCnB.
	clockPin       Pins
	powerBit       byte // In PRR.
	prescalerBit   byte // In GTCCR.
}

var timerDesigns = [3]timerDesign{
	{
		control: regTCCR0A, flags: regTIFR0, max: 0xFF, waveforms: waveforms8, divisors: [8]int64{0, 1, 8, 64, 256, 1024},
		pins: [2]Pins{PD0 << 6, PD0 << 5}, clockPin: pinT0, powerBit: 0x20, prescalerBit: 0x01,
	},
	{
		control: regTCCR1A, flags: regTIFR1, max: 0xFFFF, waveforms: waveforms16, divisors: [8]int64{0, 1, 8, 64, 256, 1024},
		pins: [2]Pins{PB0 << 1, PB0 << 2}, clockPin: pinT1, powerBit: 0x08, prescalerBit: 0x01,
	},
	{
		control: regTCCR2A, flags: regTIFR2, max: 0xFF, waveforms: waveforms8, divisors: [8]int64{0, 1, 8, 32, 64, 128, 256, 1024},
		pins: [2]Pins{PB0 << 3, PD0 << 3}, powerBit: 0x40, prescalerBit: 0x02,
	},
}

// timer is a timer/counter. Its count is brought up to date only when it is read, or reaches a value that matters.
type timer struct {
	*timerDesign
	chip *Chip

	waveform waveform
	count    uint16
	down     bool
	compare  [2]uint16
	buffer   [2]uint16 // What the program last wrote to OCRnA and OCRnB.
	capture  uint16
	high     byte // The TEMP register of 16-bit access (16.3).
	blocked  bool // Writing the count blocks a match at the next tick (15.5.2).

	outputs   Pins // The OCnx registers, at their pins.
	connected Pins // The pins that the COM bits give to the timer.

	prescalerFrom int64 // The prescaler runs freely from here.
	countedTo     int64
	next          int64 // The next tick that does more than count.
}

func (c *Chip) resetTimers(cycle int64) {
	for i := range c.timers {
		design := &timerDesigns[i]
		c.timers[i] = timer{timerDesign: design, chip: c, waveform: design.waveforms[0], prescalerFrom: cycle, countedTo: cycle, next: never}
	}
}

// advanceTimers must be called both before and after a change to the timers' clocks.
func (c *Chip) advanceTimers(cycle int64) {
	for i := range c.timers {
		c.timers[i].advance(cycle)
	}
}

// bitTSM, in GTCCR, holds the prescalers in reset.
const bitTSM = 0x80

func (t *timer) clockSelect() byte { return t.chip.memory[t.control+1] & 7 }

// divisor returns the cycles to a tick, or 0 if the clock does not move the timer.
func (t *timer) divisor() int64 {
	m, clocks := &t.chip.memory, t.chip.clocks()
	divisor := t.divisors[t.clockSelect()]
	clocked := clocks.ioClock || clocks.timer2Clock && t.control == regTCCR2A
	held := divisor > 1 && m[regGTCCR]&t.prescalerBit != 0
	if !clocked || held || m[regPRR]&t.powerBit != 0 {
		return 0
	}
	return divisor
}

// isDualSlope reports whether the timer counts up and then down.
func (t *timer) isDualSlope() bool { return t.waveform.slope >= phaseCorrect }

func (t *timer) top() uint16 {
	switch t.waveform.top {
	case topOCRA:
		return t.compare[0]
	case topICR:
		return t.capture
	}
	return t.waveform.top
}

// advance counts up to a cycle, which is not past t.next, and finds the new t.next.
func (t *timer) advance(cycle int64) {
	divisor := t.divisor()
	if divisor == 0 {
		t.countedTo, t.next = cycle, never
		return
	}
	elapsed := (cycle - t.prescalerFrom) / divisor
	if ticks := elapsed - (t.countedTo-t.prescalerFrom)/divisor; ticks > 0 {
		if ticks > 1 {
			t.skip(uint16(ticks - 1))
		}
		t.tick(t.prescalerFrom + elapsed*divisor)
	}
	t.countedTo = cycle
	t.next = t.prescalerFrom + (elapsed+1+int64(t.plainTicks()))*divisor
}

func (t *timer) skip(ticks uint16) {
	if t.down {
		ticks = -ticks
	}
	t.count += ticks
	t.blocked = false
}

// plainTicks returns how many ticks from now do nothing but count.
func (t *timer) plainTicks() uint16 {
	ticks := t.max - t.count
	if t.down {
		ticks = max(t.count, 1) - 1
	}
	for _, value := range [...]uint16{t.compare[0], t.compare[1], t.top()} {
		switch {
		case t.down && value <= t.count:
			ticks = min(ticks, t.count-value)
		case !t.down && value >= t.count:
			ticks = min(ticks, value-t.count)
		}
	}
	return ticks
}

// tick is one edge of the timer's clock. A flag is set as the count leaves the value that matched (15.8, 16.10).
func (t *timer) tick(cycle int64) {
	flags, before := &t.chip.memory[t.flags], t.outputs
	atTop := t.count == t.top() && !(t.blocked && t.waveform.slope == normal)
	if t.isDualSlope() {
		t.changeDirection(atTop)
	}
	for unit, value := range t.compare {
		if t.count == value && !t.blocked {
			*flags |= bitOCFA << unit
			t.match(unit)
		}
	}
	if atTop && t.waveform.top == topICR {
		*flags |= bitICF
	}
	t.blocked = false
	switch {
	case t.down:
		t.count = (t.count - 1) & t.max
		*flags |= bitsIf(bitTOV, t.count == 0)
	case t.isDualSlope():
		t.count = (t.count + 1) & t.max
	case atTop || t.count == t.max:
		*flags |= bitsIf(bitTOV, t.count == t.max || t.waveform.slope == fastPWM)
		t.count = 0
		t.beginPeriod()
	default:
		t.count++
	}
	if atTop && t.waveform.slope == phaseCorrect {
		t.loadAtTop()
	}
	if t.outputs != before {
		t.chip.drivePins(cycle)
	}
}

func (t *timer) changeDirection(atTop bool) {
	switch {
	case t.count == 0:
		t.down = false
		if t.waveform.slope == phaseAndFrequencyCorrect {
			t.compare = t.buffer
		}
	case atTop:
		t.down = true
	}
}

// The settings of the COM bits.
const (
	comToggle = 1
	comClear  = 2 // On a match, or in a dual-slope mode on the match going up.
	comSet    = 3
)

func (t *timer) outputMode(unit int) byte { return t.chip.memory[t.control] >> (6 - 2*unit) & 3 }

func (t *timer) setOutput(unit int, high bool) {
	t.outputs &^= t.pins[unit]
	if high {
		t.outputs |= t.pins[unit]
	}
}

func (t *timer) match(unit int) {
	switch mode := t.outputMode(unit); mode {
	case comToggle:
		t.outputs ^= t.pins[unit] & t.connected
	case comClear, comSet:
		t.setOutput(unit, (mode == comSet) != t.down)
	}
}

// beginPeriod is BOTTOM in a single-slope mode.
func (t *timer) beginPeriod() {
	if t.waveform.slope != fastPWM {
		return
	}
	t.compare = t.buffer
	for unit := range t.compare {
		if mode := t.outputMode(unit); mode >= comClear {
			t.setOutput(unit, mode == comClear)
		}
	}
}

// loadAtTop takes new compare values in phase correct mode. Each output becomes what the match going up would have
// left, which keeps the pulse symmetric about BOTTOM (15.7.4).
func (t *timer) loadAtTop() {
	top := t.top()
	t.compare = t.buffer
	for unit, value := range t.compare {
		if mode := t.outputMode(unit); mode >= comClear {
			t.setOutput(unit, (mode == comSet) == (value < top))
		}
	}
}

// pinsChanged handles the external clock and input capture.
func (t *timer) pinsChanged(changed, levels Pins, cycle int64) {
	const clockOnFalling, clockOnRising, bitICES = 6, 7, 0x40
	edge := clockOnFalling + bitsIf(clockOnRising-clockOnFalling, levels&t.clockPin != 0)
	if changed&t.clockPin != 0 && t.clockSelect() == edge {
		t.tick(cycle)
	}
	captures := t.control == regTCCR1A && changed&pinICP1 != 0 && t.waveform.top != topICR
	if captures && (levels&pinICP1 != 0) == (t.chip.memory[t.control+1]&bitICES != 0) {
		t.advance(cycle)
		t.capture = t.count
		t.chip.memory[t.flags] |= bitICF
	}
}
