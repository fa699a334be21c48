package gpib

import (
	"fmt"
	"math/bits"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Octet is one byte on the bus, packed for a column of the trace. It is never zero.
type Octet uint64

const (
	present Octet = 0x100 << iota
	isCommand
	isEnd
	isStatus
	afterPPC
)

// Byte returns the byte's logical value.
func (o Octet) Byte() byte { return byte(o) }

// Command reports whether the byte came with ATN.
func (o Octet) Command() bool { return o&isCommand != 0 }

// code returns a command's code, which leaves out DIO8.
func (o Octet) code() byte { return o.Byte() & codeBits }

// is reports whether the byte is the command with a code.
func (o Octet) is(command byte) bool { return o.Command() && o.code() == command }

// End reports whether the byte is data that came with EOI.
func (o Octet) End() bool { return o&isEnd != 0 }

// Status reports whether the byte answers a serial poll.
func (o Octet) Status() bool { return o&isStatus != 0 }

// Labels describes the byte, at length and in short.
func (o Octet) Labels() (long, short string) {
	b := o.Byte()
	short = fmt.Sprintf("%02X", b)
	long = short
	switch {
	case o.Command():
		return commandLabels(b, o&afterPPC != 0)
	case o.Status():
		long = "status " + short
	case b == '\n':
		long, short = long+" LF", "LF"
	case b == '\r':
		long, short = long+" CR", "CR"
	case b > ' ' && b < 0x7F:
		long, short = long+" "+string(rune(b)), string(rune(b))
	}
	if o.End() {
		long += " END"
	}
	return long, short
}

// transfer returns the byte under the names that users see.
func (o Octet) transfer(at engine.Time, link string) bus.Transfer {
	what := "data"
	if o.Command() {
		what = "command"
	}
	return bus.Transfer{At: at, Link: link, Mode: "gpib", What: what, Byte: o.Byte(), End: o.End()}
}

// Edge is a change of one line, or of the data lines: the wires asserted after it, and above them the wire.
type Edge uint64

func newEdge(wire, asserted uint64) Edge { return Edge(wire<<16 | asserted) }

// Wire returns the line that changed, or [DIO].
func (e Edge) Wire() uint64 { return uint64(e >> 16) }

// Asserted reports whether the line went low.
func (e Edge) Asserted() bool { return e.has(e.Wire()) }

func (e Edge) has(wires uint64) bool { return uint64(e)&wires != 0 }

func (e Edge) polled() bool { return e.has(ATN) && e.has(EOI) }

// byTalker reports whether the talker or the controller made the edge, and not an acceptor.
func (e Edge) byTalker() bool {
	return e.Wire()&(NRFD|NDAC|SRQ) == 0 && (e.Wire() != DIO || !e.polled())
}

// Label returns a few letters: the standard's name for the message that the edge sends, with ¬ for one that it ends.
func (e Edge) Label() string {
	name, sent := Wires[bits.TrailingZeros64(e.Wire())], e.Asserted()
	switch e.Wire() {
	case DIO:
		return "DIO"
	case NRFD, NDAC:
		name, sent = name[1:], !sent
	case EOI:
		if e.polled() {
			name = "IDY"
		}
	}
	if !sent {
		return "¬" + name
	}
	return name
}

// narrations says what it means that a line is released, and that it is asserted.
var narrations = map[uint64][2]string{
	EOI:  {"EOI is released.", "The talker asserts EOI: this byte is the last of its message."},
	DAV:  {"The source releases DAV: the byte is no longer valid.", "The source asserts DAV: the byte on the data lines is valid."},
	NRFD: {"NRFD rises: the slowest acceptor has let go, so all are ready for a byte.", "An acceptor asserts NRFD: it is not ready for another byte."},
	NDAC: {"NDAC rises: the slowest acceptor has let go, so all have the byte.", "An acceptor asserts NDAC: it has yet to take the next byte."},
	IFC:  {"The system controller releases IFC.", "The system controller asserts IFC: every talker and listener stands down."},
	SRQ:  {"SRQ rises: no device asks for service.", "A device asserts SRQ: it asks for service."},
	ATN:  {"The controller releases ATN: the talker may send data to the listeners.", "The controller asserts ATN: every device must take what follows as commands."},
	REN:  {"The system controller releases REN: every device returns to local.", "The system controller asserts REN: a device goes remote when addressed to listen."},
}

// Narrate says what the edge means, in a sentence.
func (e Edge) Narrate() string {
	wire := e.Wire()
	switch {
	case wire == DIO && e.polled():
		return fmt.Sprintf("The answer to the parallel poll is %02X: each device has a data line.", byte(e))
	case wire == DIO && byte(e) == 0:
		return "The data lines are released."
	case wire == DIO:
		return fmt.Sprintf("The source puts %02X on the data lines, and lets them settle for T1.", byte(e))
	case wire == EOI && e.polled():
		return "The controller asserts EOI with ATN: a parallel poll."
	case wire == NDAC && !e.Asserted() && !e.has(DAV):
		return "NDAC rises: no device is an acceptor now."
	case e.Asserted():
		return narrations[wire][1]
	default:
		return narrations[wire][0]
	}
}
