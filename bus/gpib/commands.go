package gpib

import (
	"fmt"

	"github.com/strobe/strobe/bus"
)

// The commands: bytes sent with ATN asserted. DIO8 is no part of a command.
const (
	GTL byte = 0x01 // Go to local.
	SDC byte = 0x04 // Selected device clear.
	PPC byte = 0x05 // Parallel poll configure.
	GET byte = 0x08 // Group execute trigger.
	TCT byte = 0x09 // Take control.
	LLO byte = 0x11 // Local lockout.
	DCL byte = 0x14 // Device clear.
	PPU byte = 0x15 // Parallel poll unconfigure.
	SPE byte = 0x18 // Serial poll enable.
	SPD byte = 0x19 // Serial poll disable.
	LAD byte = 0x20 // Listen, plus an address.
	UNL byte = 0x3F // Unlisten.
	TAD byte = 0x40 // Talk, plus an address.
	UNT byte = 0x5F // Untalk.
	SAD byte = 0x60 // Plus a secondary address. After PPC the code means PPE, plus 8 times the sense and the line less one.
	PPD byte = 0x70 // After PPC: parallel poll disable.
)

// The fields of a command.
const (
	codeBits    = 0x7F // All but DIO8.
	addressBits = 0x1F
)

// RQS is the bit of a status byte by which a device says that it asserted SRQ.
const RQS byte = 0x40

// Group returns [LAD], [TAD] or [SAD] for a command of those groups, and 0 for the rest.
func Group(command byte) byte { return command & 0x60 }

var commandNames = map[byte][2]string{
	GTL: {"go to local", "GTL"}, SDC: {"selected device clear", "SDC"}, PPC: {"parallel poll configure", "PPC"},
	GET: {"trigger", "GET"}, TCT: {"take control", "TCT"}, LLO: {"local lockout", "LLO"}, DCL: {"device clear", "DCL"},
	PPU: {"parallel poll unconfigure", "PPU"}, SPE: {"serial poll enable", "SPE"}, SPD: {"serial poll disable", "SPD"},
	UNL: {"unlisten", "UNL"}, UNT: {"untalk", "UNT"},
}

// labelsOfCommand names a command, at length and in short: "serial poll enable" and "SPE".
func labelsOfCommand(b byte) (long, short string) { return commandLabels(b, false) }

// commandLabels is [labelsOfCommand] in context: configuring says that the last primary command was PPC.
func commandLabels(b byte, configuring bool) (long, short string) {
	b &= codeBits
	if names, ok := commandNames[b]; ok {
		return names[0], names[1]
	}
	n := b & addressBits
	switch {
	case Group(b) == LAD:
		return fmt.Sprintf("listen %d", n), fmt.Sprintf("L%d", n)
	case Group(b) == TAD:
		return fmt.Sprintf("talk %d", n), fmt.Sprintf("T%d", n)
	case Group(b) != SAD:
		return fmt.Sprintf("undefined command %02X", b), fmt.Sprintf("%02X", b)
	case !configuring:
		return fmt.Sprintf("secondary %d", n), fmt.Sprintf("S%d", n)
	case b >= PPD:
		return "parallel poll disable", "PPD"
	default:
		return fmt.Sprintf("answer on DIO%d if ist is %d", n&7+1, n>>3), "PPE"
	}
}

// Address is where a device is on the bus.
type Address = bus.Address

// NoSecondary is the secondary address of a device that has none.
const NoSecondary = bus.NoSecondary
