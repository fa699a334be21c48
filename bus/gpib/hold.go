package gpib

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// Hold returns the edge that is owed at a time.
func (d *Decoder) Hold(at engine.Time) (h bus.Hold, ok bool) {
	is, packed := d.Edges.At(at)&All, d.Roles.At(at)
	roles := "by the commands, " + rolesText(packed)
	talkers, _ := unpackRoles(packed)
	last, _, taken := d.lastOctet(at, anyOctet)
	commanding := is&ATN != 0
	fresh := taken < explain.LastFlip(d.Edges, ATN, at) || last.Command() // No data has crossed since ATN was released.
	listenerReady := is&(NRFD|NDAC) == NDAC && d.link.Missing&(NRFD|NDAC|ATN) == 0
	messageIsOpen := last != 0 && !last.End() && !last.Status()
	switch {
	case commanding && is&DAV != 0 && explain.LastFlip(d.Edges, DAV, at) < explain.LastFlip(d.Edges, ATN, at):
		h.Symptom, h.Wire, h.Certain = "ATN is asserted, and the acceptors wait for DAV high before they take a command", DAV, true
		h.Reason, h.Rule = "something has held it low since before ATN, when every talker must let go", davHeld
	case is&DAV != 0 && is&NDAC != 0 && d.Octets.At(at) == 0:
		h.Symptom, h.Wire, h.Certain = "the source offers "+offerText(is)+", and waits for NDAC high", NDAC, true
		h.Reason = "some device holds it low and never takes the byte, as one that has hung or has no power may, so it is never seen as accepted"
		h.Rule = byteHeld
	case is&DAV != 0:
		h.Symptom, h.Wire, h.Certain = "the acceptors have the byte, and wait for DAV high", DAV, true
		h.Leader = commanding
		h.Reason, h.Rule = "the source does not let go", releaseOwed
	case is&NRFD != 0:
		h.Symptom, h.Wire = fmt.Sprintf("%02X is on the data lines, and its source waits for NRFD high", byte(is)), NRFD
		messageIsOver := !commanding && !fresh && last.End()
		h.Unasked = is&DIO == 0 || messageIsOver
		h.Reason, h.Rule = "a listener holds it low, as in an RFD holdoff that is never released; "+roles, readinessOwed
		if commanding {
			h.Reason, h.Rule = "some device holds it low, and is not ready even for a command", busHeld
		} else if data, _, _ := d.lastOctet(at, isData); data.End() {
			h.Reason = "it has taken no data since the END of the last message: " + h.Reason
			h.Rule = rfdHoldoff
		}
	case commanding || !listenerReady:
		return h, false
	case fresh:
		h.Symptom, h.Wire, h.Unasked = "a listener is ready, and waits for DAV low", DAV, talkers == nil
		h.Reason, h.Rule = "the talker sends nothing, so it has nothing to say or no device has its address; "+roles, byteOwed
	case messageIsOpen && d.link.Missing&EOI == 0:
		_, short := last.Labels()
		h.Symptom, h.Wire, h.Unasked = "a listener is ready for more, and waits for DAV low", DAV, talkers == nil
		h.Shows = EOI
		h.Reason = fmt.Sprintf("after %s the talker's message ends in %s, which came with no EOI; %s", spell.Plural(d.bytesSinceATN(at), "byte"), short, roles)
		h.Rule, h.Since = noEOI, taken
	default:
		return h, false
	}
	return h, true
}

func offerText(is uint64) string {
	o := present | Octet(is&DIO)
	if is&ATN != 0 {
		o |= isCommand
	} else if is&EOI != 0 {
		o |= isEnd
	}
	long, _ := o.Labels()
	return long
}

func anyOctet(Octet) bool { return true }

func isData(o Octet) bool { return !o.Command() && !o.Status() }

// lastOctet returns the last byte of some kind that had crossed by a time, with when it was offered and taken.
func (d *Decoder) lastOctet(at engine.Time, match func(Octet) bool) (o Octet, offered, taken engine.Time) {
	for i, e := range explain.Latest(d.Octets, at, explain.MaxRecentEntries) {
		o = Octet(e.Value)
		if o != 0 && i > d.Octets.First() && match(o) {
			return o, d.Octets.Entry(i - 1).At, e.At
		}
	}
	return 0, 0, 0
}

// bytesSinceATN counts the bytes that have crossed since ATN last changed.
func (d *Decoder) bytesSinceATN(at engine.Time) uint64 {
	before, _ := d.Totals(explain.LastFlip(d.Edges, ATN, at))
	now, _ := d.Totals(at)
	return now - before
}

// Hold implements [bus.Holder].
func (b *Bus) Hold(at engine.Time) (bus.Hold, bool) { return b.Decoder.Hold(at) }
