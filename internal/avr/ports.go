package avr

// Pins is a set of pins: port B in bits 0 to 7, C in 8 to 15, and D in 16 to 23.
type Pins uint32

// The first pin of each port.
const (
	PB0 Pins = 1 << (8 * iota)
	PC0
	PD0
)

// Pins with a second function (14.3).
const (
	pinRXD  = PD0
	pinTXD  = PD0 << 1
	pinINT0 = PD0 << 2 // INT1 is the next.
	pinT0   = PD0 << 4
	pinT1   = PD0 << 5
	pinICP1 = PB0
)

// Drive is what the chip does to its pins.
type Drive struct {
	Output Pins
	High   Pins // The outputs that are high, and the inputs whose pull-up is on.
}

// Polling is the reading of wired pins that a program has done.
type Polling struct {
	Pins  Pins // Those whose bits it went on to test.
	Reads int
	Place Place // Of the last read.
}

type ports struct {
	wired   Pins
	drive   Drive
	levels  Pins    // As the PIN registers have them.
	inputs  []input // On their way through the synchronisers.
	polling Polling
	unread  Pins // The wired pins that have not been read since any of them changed.
}

// input is new levels for some pins, and the first cycle in which an instruction sees them.
type input struct {
	cycle        int64
	pins, levels Pins
}

// Sense gives the levels of the wired pins, which instructions see from a cycle on.
func (c *Chip) Sense(cycle int64, levels Pins) {
	c.ports.inputs = append(c.ports.inputs, input{cycle, c.ports.wired, levels})
}

// TakePolling returns the reads of wired pins since it was last called.
func (c *Chip) TakePolling() Polling {
	polling := c.ports.polling
	c.ports.polling = Polling{}
	return polling
}

// A port's registers, by their offsets from its PIN register.
const (
	offsetDDR       = 1
	offsetPORT      = 2
	registersInPort = 3
)

// portRegisters gathers one register of each port.
func (c *Chip) portRegisters(offset int) Pins {
	m := c.memory[regPINB+offset:]
	return Pins(m[0]) | Pins(m[registersInPort])<<8 | Pins(m[2*registersInPort])<<16
}

func (c *Chip) readPort(address uint16) byte {
	if (address-regPINB)%registersInPort != 0 {
		return c.memory[address]
	}
	p, shift := &c.ports, (address-regPINB)/registersInPort*8
	if tested := Pins(c.testedBits(address)) << shift & p.wired; tested != 0 {
		p.polling = Polling{Pins: p.polling.Pins | tested, Reads: p.polling.Reads + 1, Place: c.place()}
		if tested&p.unread != 0 && c.OnRead != nil {
			p.unread &^= tested
			c.OnRead(c.Cycle, tested, p.levels)
		}
	}
	return byte(p.levels >> shift)
}

// testedBits returns the bits that the program wants of the register which it is now reading. They are found from
// the instructions that follow the read. If those do not tell, it is all of them.
func (c *Chip) testedBits(address uint16) byte {
	const lookAhead = 4
	read := &c.code[c.current]
	if read.op == opSkipIO && uint16(read.d) == address {
		return byte(read.r)
	}
	pc := c.current + uint16(instructionWords(c.word(c.current)))
	for i := range uint16(lookAhead) {
		switch in := &c.code[(pc+i)%flashWords]; {
		case in.op == opSkipBit && in.d == read.d:
			return byte(in.r)
		case in.op == opAnd && in.d == read.d && in.r != uint16(read.d):
			return c.memory[in.r]
		case in.op == opAnd && in.d != read.d && in.r == uint16(read.d):
			return c.memory[in.d]
		}
	}
	return 0xFF
}

func (c *Chip) writePort(address uint16, value, mask byte, cycle int64) {
	if (address-regPINB)%registersInPort == 0 { // A one written to PIN toggles PORT (14.2.2).
		c.memory[address+offsetPORT] ^= value
	} else {
		c.memory[address] = c.memory[address]&^mask | value
	}
	c.drivePins(cycle)
}

// drivePins follows any change in what the ports, the timers or the USART put on the pins (Table 14-1).
func (c *Chip) drivePins(cycle int64) {
	d := Drive{Output: c.portRegisters(offsetDDR), High: c.portRegisters(offsetPORT)}
	if c.memory[regMCUCR]&bitPUD != 0 {
		d.High &= d.Output
	}
	taken := (c.timers[0].connected | c.timers[1].connected | c.timers[2].connected) & d.Output
	d.High = d.High&^taken | (c.timers[0].outputs|c.timers[1].outputs|c.timers[2].outputs)&taken
	if c.memory[regUCSR0B]&bitRXEN != 0 {
		d.Output &^= pinRXD
	}
	if c.transmitterOn() {
		d.Output |= pinTXD
		d.High = d.High&^pinTXD | c.usart.txd
	}
	p := &c.ports
	if d == p.drive {
		return
	}
	if (d.High^p.drive.High)&^p.wired != 0 { // A pin with no wire reads as the chip leaves it, a cycle later (14.2.4).
		p.inputs = append(p.inputs, input{cycle + 1, ^p.wired, d.High})
		c.limit = min(c.limit, cycle+1)
	}
	p.drive = d
	c.OnEvent(Event{Kind: PinsDriven, Cycle: cycle, Drive: d, Place: c.place()})
}

// applyInputs takes in the levels that have passed the synchronisers, and returns when the next will have.
func (c *Chip) applyInputs() (next int64) {
	p := &c.ports
	next = never
	waiting := 0
	for i := 0; i < len(p.inputs); i++ { // An edge can clock a timer, whose output adds to the list.
		in := p.inputs[i]
		if in.cycle > c.Cycle {
			p.inputs[waiting] = in
			waiting++
			next = min(next, in.cycle)
			continue
		}
		changed := (p.levels ^ in.levels) & in.pins
		p.levels ^= changed
		if changed&p.wired != 0 {
			p.unread = p.wired
		}
		if changed&c.watchedPins() != 0 {
			c.pinsChanged(changed)
		}
	}
	p.inputs = p.inputs[:waiting]
	return next
}

// watchedPins is the pins on which a change may set a flag.
func (c *Chip) watchedPins() Pins {
	masks := c.memory[regPCMSK0:]
	return Pins(masks[0]) | Pins(masks[1])<<8 | Pins(masks[2])<<16 | pinINT0 | pinINT0<<1 | pinT0 | pinT1 | pinICP1
}

// The settings of an external interrupt's ISC bits (Table 13-2).
const (
	senseLow     = 0
	senseChange  = 1
	senseFalling = 2
	senseRising  = 3
)

func (c *Chip) pinsChanged(changed Pins) {
	m, levels := &c.memory, c.ports.levels
	for port := range 3 {
		if byte(changed>>(8*port))&m[regPCMSK0+port] != 0 {
			m[regPCIFR] |= 1 << port
		}
	}
	if c.clocks().ioClock { // Finding an edge needs the clock (13).
		for n := range 2 {
			pin, sense := pinINT0<<n, m[regEICRA]>>(2*n)&3
			edge := senseFalling + bitsIf(senseRising-senseFalling, levels&pin != 0)
			if changed&pin != 0 && (sense == senseChange || sense == edge) {
				m[regEIFR] |= 1 << n
			}
		}
		c.timers[0].pinsChanged(changed, levels, c.Cycle)
		c.timers[1].pinsChanged(changed, levels, c.Cycle)
	}
	c.reschedule()
}

// lowLevelRequests returns the external interrupts that a low level requests. They have no flag.
func (c *Chip) lowLevelRequests() (requests byte) {
	for n := range 2 {
		if c.memory[regEICRA]>>(2*n)&3 == senseLow && c.ports.levels&(pinINT0<<n) == 0 {
			requests |= 1 << n
		}
	}
	return requests
}
