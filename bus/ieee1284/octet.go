package ieee1284

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Phase is what the link is doing (3.3).
type Phase uint8

// Phases. OtherMode is one that a peripheral has accepted but the standard does not define.
const (
	Compatibility Phase = iota
	Negotiation
	ECPForward
	Termination
	OtherMode
	EPP
	NibbleMode
	ByteMode
	ECPReverse
	ECPRecovery
	Daisy // A command packet of IEEE 1284.3.
)

var phases = [...]struct{ title, mode, clause string }{
	Compatibility: {"Compatibility mode", "compatibility", "7.3"},
	Negotiation:   {"Negotiation", "negotiation", "7.4"},
	ECPForward:    {"ECP forward", "ecp", "7.5.3"},
	Termination:   {"Termination", "", "7.7.1"},
	OtherMode:     {"Undefined mode", "", "7.4"},
	EPP:           {"EPP", "epp", "7.5.4"},
	NibbleMode:    {"Nibble mode", "nibble", "7.5.1"},
	ByteMode:      {"Byte mode", "byte", "7.5.2"},
	ECPReverse:    {"ECP reverse", "ecp", "7.5.3"},
	ECPRecovery:   {"ECP recovery", "ecp", "7.5.3"},
	Daisy:         {"Chain packet", "daisy", ""},
}

func (p Phase) String() string { return phases[p].title }

func (p Phase) isECP() bool { return phases[p].mode == "ecp" }

// What is the meaning of a byte on the cable.
type What uint8

// Meanings. A byte whose handshake is under way is recorded as Begun.
const (
	Begun What = iota
	DataByte
	Count
	Channel
	RequestValue
	Address
	Command
)

func (w What) String() string {
	return [...]string{"", "data", "count", "channel", "request", "address", "command"}[w]
}

// Octet is one byte on the cable, packed for a column of the trace. From bit 0 up it holds the meaning (3 bits), the
// phase (4), the byte (8), the copies (8) and [reverseBit].
type Octet uint64

func newOctet(p Phase, w What, b byte, copies int) Octet {
	return Octet(w) | Octet(p)<<3 | Octet(b)<<7 | Octet(copies)<<15
}

// What is the byte's meaning.
func (o Octet) What() What { return What(o & 7) }

// Phase is the phase that carried the byte.
func (o Octet) Phase() Phase { return Phase(o >> 3 & 0xF) }

// Byte is the byte's value on the data lines.
func (o Octet) Byte() byte { return byte(o >> 7) }

// Copies is how many bytes a data byte stands for once it is expanded.
func (o Octet) Copies() int { return int(o >> 15 & 0xFF) }

const reverseBit Octet = 1 << 23

// Reverse reports whether the byte went from the peripheral to the host.
func (o Octet) Reverse() bool { return o&reverseBit != 0 }

// Labels describes the byte, at length and in short.
func (o Octet) Labels() (long, short string) {
	short = fmt.Sprintf("%02X", o.Byte())
	mayBeText := o.Phase() == Compatibility || o.Phase() == NibbleMode || o.Phase() == ByteMode
	switch {
	case o.What() == Channel:
		return fmt.Sprintf("channel %d", o.Byte()&0x7F), short
	case o.What() == Count:
		return fmt.Sprintf("count %d", o.Byte()), short
	case o.What() == Command:
		return ChainCommand(o.Byte()).String(), short
	case o.What() != DataByte:
		return o.What().String() + " " + short, short
	case o.Copies() > 1:
		return fmt.Sprintf("%d × %s", o.Copies(), short), short
	case mayBeText && o.Byte() > ' ' && o.Byte() < 0x7F:
		return fmt.Sprintf("%s %c", short, o.Byte()), short
	}
	return short, short
}

// meaningInECP explains a count, a channel address or a run, in a sentence with a space before it. Plain data gets none.
func (o Octet) meaningInECP() string {
	switch {
	case o.What() == Count:
		return fmt.Sprintf(" It is a count of %d, so the next byte stands for %d.", o.Byte(), int(o.Byte())+1)
	case o.What() == Channel:
		return fmt.Sprintf(" It selects channel %d.", o.Byte()&0x7F)
	case o.Copies() > 1:
		return fmt.Sprintf(" The count before it was %d, so it stands for %d bytes.", o.Copies()-1, o.Copies())
	}
	return ""
}

// Transfer is the byte under the names that users see.
func (o Octet) Transfer(at engine.Time, link string) bus.Transfer {
	dir := "forward"
	if o.Reverse() {
		dir = "reverse"
	}
	return bus.Transfer{At: at, Link: link, Mode: phases[o.Phase()].mode, Dir: dir, What: o.What().String(), Byte: o.Byte()}
}
