package ieee1284

import (
	"fmt"

	"github.com/strobe/strobe/internal/bus"
	"github.com/strobe/strobe/internal/engine"
)

// Phase is what the link is doing (3.3).
type Phase uint8

// Phases. OtherMode is any that is entered but not decoded.
const (
	Compatibility Phase = iota
	Negotiation
	ECPForward
	Termination
	OtherMode
	EPP
)

func (p Phase) String() string {
	return [...]string{"Compatibility mode", "Negotiation", "ECP forward", "Termination", "Mode not decoded"}[p]
}

// What is the meaning of a byte on the cable.
type What uint8

// Meanings. A byte whose handshake is under way is recorded as Begun.
const (
	Begun What = iota
	DataByte
	Count
	Channel
	RequestValue
)

func (w What) String() string { return [...]string{"", "data", "count", "channel", "request"}[w] }

// Octet is one byte on the cable, packed for a column of the trace.
type Octet uint64

func newOctet(p Phase, w What, b byte, copies int) Octet {
	return Octet(w) | Octet(p)<<3 | Octet(b)<<7 | Octet(copies)<<15
}

// What is the byte's meaning.
func (o Octet) What() What { return What(o & 7) }

// Phase is the phase that carried it.
func (o Octet) Phase() Phase { return Phase(o >> 3 & 0xF) }

// Byte is its value on the data lines.
func (o Octet) Byte() byte { return byte(o >> 7) }

// Copies is how many bytes a data byte stands for once it is expanded.
func (o Octet) Copies() int { return int(o >> 15) }

// Labels describes the byte, at length and in short.
func (o Octet) Labels() (long, short string) {
	short = fmt.Sprintf("%02X", o.Byte())
	switch {
	case o.What() == Channel:
		return fmt.Sprintf("channel %d", o.Byte()&0x7F), short
	case o.What() != DataByte:
		return o.What().String() + " " + short, short
	case o.Copies() > 1:
		return fmt.Sprintf("%d × %s", o.Copies(), short), short
	case o.Phase() == Compatibility && o.Byte() > ' ' && o.Byte() < 0x7F:
		return fmt.Sprintf("%s %c", short, o.Byte()), short
	}
	return short, short
}

// Transfer is the byte under the names that users see.
func (o Octet) Transfer(at engine.Time, link string) bus.Transfer {
	mode := [...]string{Compatibility: "compatibility", Negotiation: "negotiation", ECPForward: "ecp"}[o.Phase()]
	return bus.Transfer{At: at, Link: link, Mode: mode, Dir: "forward", What: o.What().String(), Byte: o.Byte()}
}
