// Package avr is an ATmega328P, counted in clock cycles. It knows nothing of the engine or of any bus: its owner calls
// [Chip.Run], tells it of its inputs, and is told of each [Event].
//
// Instructions are decoded once. Peripherals never tick: each computes the cycle of its next event, and the core runs
// undisturbed until the soonest. Section numbers are those of the data sheet, Microchip DS40002061.
package avr

import "math"

// Sizes of the memories in bytes, and the clock.
const (
	FlashSize  = 32 << 10
	EEPROMSize = 1 << 10
	RAMStart   = 0x100
	RAMEnd     = 0x8FF
	Hertz      = 16_000_000

	flashWords = FlashSize / 2
	never      = math.MaxInt64
	// noInstruction is the current instruction while the peripherals act by themselves.
	noInstruction = 0xFFFF
)

// Kind is a kind of [Event].
type Kind uint8

// Kinds of event.
const (
	PinsDriven  Kind = iota // Drive holds the pins' new state.
	ByteSent                // Value has left the UART, stop bit and all.
	ByteArrived             // Value has reached the UART.
	Interrupted             // Value is the vector taken.
	Slept
	Woke
	Faulted // Fault says what went wrong.
)

// Event is something that the chip has done and the outside can see.
type Event struct {
	Kind  Kind
	Value byte
	Drive Drive
	Cycle int64
	Place Place
	Fault *Fault
}

// Place is where the program is: the word address of an instruction, then those of the three calls that led to it,
// in 16 bits each from the lowest. Where there are fewer calls, the rest is zero.
type Place uint64

// Nowhere is the place of an event that no instruction caused.
const Nowhere = ^Place(0)

// Addresses returns the byte addresses in a place, innermost first.
func (p Place) Addresses() []uint32 {
	addresses := []uint32{uint32(uint16(p)) * 2}
	for p >>= 16; uint16(p) != 0; p >>= 16 {
		addresses = append(addresses, uint32(uint16(p))*2)
	}
	return addresses
}

// Chip is one ATmega328P.
type Chip struct {
	// memory is the data space, and above it a table of constants: see [constant].
	memory [0x1000]byte
	// Cycle counts clock cycles. Between calls of Run, it is when the next instruction begins.
	Cycle int64
	// OnEvent is called for each event, in order of time.
	OnEvent func(Event)
	// OnRead, if set, is told of the first read of some wired pins since any wired pin changed.
	OnRead func(cycle int64, pins, levels Pins)

	pc          uint16 // The word address of the next instruction.
	current     uint16 // The word address of the last instruction that touched a peripheral.
	until       int64  // Run returns at this cycle.
	limit       int64  // execute returns at this cycle, for an event, an input or an interrupt.
	stopped     bool   // By an illegal instruction.
	resetWanted bool   // By the watchdog.

	// calls is a ring of the addresses of the calls under way, which gives a [Place] without unwinding the stack.
	calls [256]uint16
	depth uint8 // The innermost call's place in the ring.
	stack stackGuard

	nextEvent  int64 // Of any peripheral.
	interrupts interrupts
	ports      ports
	timers     [3]timer
	usart      usart
	eeprom     eeprom
	watchdog   watchdog

	code  [flashWords]instruction
	flash [FlashSize]byte
}

// New returns a chip that holds a program. The memories are erased beyond the bytes given. dataEnd is the first
// address above the program's variables, or 0 if that is not known. The pins of wired take their levels from
// [Chip.Sense] alone.
func New(flash, eeprom []byte, dataEnd uint16, wired Pins) *Chip {
	c := &Chip{OnEvent: func(Event) {}}
	loadErased(c.flash[:], flash)
	loadErased(c.eeprom.bytes[:], eeprom)
	for value := range 256 {
		c.memory[constant(byte(value))] = byte(value)
	}
	c.decodeFlash()
	c.stack.dataEnd = max(dataEnd, RAMStart)
	c.ports.wired = wired
	return c
}

// loadErased copies contents into a memory, and erases the rest of it.
func loadErased(memory, contents []byte) {
	for i := copy(memory, contents); i < len(memory); i++ {
		memory[i] = 0xFF
	}
}

// PowerOn starts the program at a cycle. Only the flash and the EEPROM remember the past.
func (c *Chip) PowerOn(cycle int64) {
	clear(c.memory[:RAMEnd+1])
	c.Cycle = cycle
	c.ports = ports{wired: c.ports.wired}
	c.usart = usart{}
	c.eeprom.doneAt = never
	c.reset(cycle, bitPORF)
}

// reset gives every register its initial value (11.1). causes becomes MCUSR.
func (c *Chip) reset(cycle int64, causes byte) {
	clear(c.memory[ioStart:RAMStart])
	c.memory[regMCUSR] = causes
	c.setStackPointer(RAMEnd)
	c.pc, c.current = 0, noInstruction
	c.stopped, c.resetWanted = false, false
	c.calls, c.depth = [256]uint16{}, 0
	c.stack.floor = c.stack.dataEnd
	c.interrupts = interrupts{}
	c.resetTimers(cycle)
	c.resetUSART()
	c.resetWatchdog(cycle)
	c.eeprom.armedUntil = 0
	c.drivePins(cycle)
	c.reschedule()
}

// Run executes every instruction that begins before a cycle, unless [Chip.Pause] is called first. How a span of
// time is cut into calls changes nothing.
func (c *Chip) Run(until int64) {
	c.until = until
	for c.Cycle < c.until {
		if c.nextEvent <= c.Cycle {
			c.catchUp(c.Cycle)
			continue
		}
		nextInput := c.applyInputs()
		c.limit = min(c.until, c.nextEvent, nextInput)
		switch {
		case c.limit <= c.Cycle:
		case c.resetWanted:
			c.watchdogReset()
		case c.stopped:
			c.Cycle = c.limit
		case c.interrupts.asleep:
			c.advanceAsleep()
		case !c.interruptWanted():
			c.execute()
		case c.Cycle >= c.interrupts.allowedFrom:
			c.takeInterrupt()
		default:
			c.limit = c.Cycle + 1
			c.execute()
		}
	}
	c.catchUp(c.Cycle)
}

// Pause makes Run return after the present instruction. It is for OnEvent to call.
func (c *Chip) Pause() { c.until, c.limit = 0, 0 }

// catchUp handles the peripherals' events up to and including a cycle, in order.
func (c *Chip) catchUp(cycle int64) {
	if c.nextEvent <= cycle {
		c.runPeripherals(cycle)
	}
}

func (c *Chip) runPeripherals(cycle int64) {
	current := c.current
	c.current = noInstruction
	for c.nextEvent <= cycle {
		at := c.nextEvent
		for i := range c.timers {
			if c.timers[i].next == at {
				c.timers[i].advance(at)
			}
		}
		if c.usart.nextBit == at {
			c.sendBit(at)
		}
		if c.usart.nextArrival == at {
			c.receiveByte(at)
		}
		if c.eeprom.doneAt == at {
			c.eeprom.doneAt = never
		}
		if c.watchdog.expiresAt == at {
			c.watchdogExpired(at)
		}
		c.reschedule()
	}
	c.current = current
}

// reschedule follows any change in a peripheral. It finds the next event and the interrupts that are requested.
func (c *Chip) reschedule() {
	c.nextEvent = min(c.timers[0].next, c.timers[1].next, c.timers[2].next,
		c.usart.nextBit, c.usart.nextArrival, c.eeprom.doneAt, c.watchdog.expiresAt)
	c.interrupts.requested = c.requests()
	c.limit = 0
}

func (c *Chip) place() Place {
	if c.current == noInstruction {
		return Nowhere
	}
	return Place(c.current) | Place(c.calls[c.depth])<<16 | Place(c.calls[c.depth-1])<<32 | Place(c.calls[c.depth-2])<<48
}

func (c *Chip) emit(kind Kind, cycle int64, value byte) {
	c.OnEvent(Event{Kind: kind, Cycle: cycle, Value: value, Place: c.place()})
}
