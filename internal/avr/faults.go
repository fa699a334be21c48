package avr

import "fmt"

// Rule is a kind of [Fault].
type Rule string

// The kinds of fault.
const (
	IllegalInstruction Rule = "illegal-instruction" // The core stops.
	StackOverflow      Rule = "stack-overflow"
	BadAddress         Rule = "bad-address"
	NotModelled        Rule = "not-modelled" // The text only names the feature.
	UARTOverrun        Rule = "uart-overrun"
	WatchdogReset      Rule = "watchdog-reset"
)

// Fault is something that a program's author should hear of.
type Fault struct {
	Rule Rule
	Text string
}

func (c *Chip) fault(cycle int64, rule Rule, text string) {
	c.OnEvent(Event{Kind: Faulted, Cycle: cycle, Place: c.place(), Fault: &Fault{rule, text}})
}

func (c *Chip) notModelled(cycle int64, feature string) { c.fault(cycle, NotModelled, feature) }

func (c *Chip) badAddress(cycle int64, verb string, address uint16) {
	c.fault(cycle, BadAddress, fmt.Sprintf("the program %s 0x%04X, but RAM ends at 0x%04X", verb, address, RAMEnd))
}

// otherChips names the instructions that only larger AVRs have, by mask and opcode.
var otherChips = []struct {
	mask, opcode uint16
	name         string
}{
	{0xFFFF, 0x9419, "EIJMP"}, {0xFFFF, 0x9519, "EICALL"}, {0xFFFF, 0x95D8, "ELPM"}, {0xFE0E, 0x9006, "ELPM"},
	{0xFF0F, 0x940B, "DES"}, {0xFE0F, 0x9204, "XCH"}, {0xFE0F, 0x9205, "LAS"}, {0xFE0F, 0x9206, "LAC"}, {0xFE0F, 0x9207, "LAT"},
}

func (c *Chip) illegalInstruction(cycle int64) {
	word, address := c.word(c.current), 2*uint32(c.current)
	text := fmt.Sprintf("0x%04X at address 0x%04X is an illegal instruction", word, address)
	for _, other := range otherChips {
		if word&other.mask == other.opcode {
			text += ": it is " + other.name + ", which the ATmega328P lacks"
		}
	}
	if word == 0xFFFF {
		text += ": the program has run into erased flash"
	}
	c.stopped, c.limit = true, 0
	c.fault(cycle, IllegalInstruction, text)
}
