package gpib

import (
	"cmp"
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// Hold is what the bus waits for after the last levels, if anything.
func (d *Decoder) Hold() (bus.Hold, bool) {
	h, ok := d.holdAt(d.now)
	return h, ok && !h.Unasked
}

// holdAt is the edge that is owed at a time.
func (d *Decoder) holdAt(at engine.Time) (h bus.Hold, ok bool) {
	const acceptor, hung = "IEEE 488.1, acceptor handshake", "Switch on, or unplug, each device in turn."
	is, packed := d.Edges.At(at)&All, d.Roles.At(at)
	h = bus.Hold{Source: "IEEE 488.1, source handshake"}
	roles := "by the commands, " + rolesText(packed)
	talkers, _ := unpackRoles(packed)
	last, _, taken := d.lastOctet(at, func(Octet) bool { return true })
	commanding := is&ATN != 0
	fresh := taken < explain.LastFlip(d.Edges, ATN, at) || last.Command() // No data has crossed since ATN was released.
	listenerReady := is&(NRFD|NDAC) == NDAC && d.link.Missing&(NRFD|NDAC|ATN) == 0
	switch {
	case is&DAV != 0 && is&NDAC != 0 && d.Octets.At(at) == 0:
		h.Symptom, h.Wire, h.Certain = "the source offers "+offerText(is)+", and waits for NDAC high", NDAC, true
		h.Reason = "some device holds it low and never takes the byte, as one that has hung or has no power may, so it is never seen as accepted"
		h.Rule, h.Advice = busHeld, hung
	case is&DAV != 0:
		h.Symptom, h.Wire, h.Leader, h.Certain = "the acceptors have the byte, and wait for DAV high", DAV, commanding, true
		h.Reason = "the source does not let go"
	case is&NRFD != 0:
		h.Symptom, h.Wire = fmt.Sprintf("%02X is on the data lines, and its source waits for NRFD high", byte(is)), NRFD
		h.Unasked = is&DIO == 0 || !commanding && !fresh && last.End()
		h.Reason = "a listener holds it low, as in an RFD holdoff that is never released; " + roles
		if commanding {
			h.Reason, h.Rule, h.Source, h.Advice = "some device holds it low, and is not ready even for a command", busHeld, acceptor, hung
		} else if data, _, _ := d.lastOctet(at, isData); data.End() {
			h.Reason = "it has taken no data since the END of the last message: " + h.Reason
			h.Rule, h.Source, h.Advice = rfdHoldoff, acceptor, "Have the listener's firmware release the holdoff after each message."
		}
	case commanding || !listenerReady:
		return h, false
	case fresh:
		h.Symptom, h.Wire, h.Unasked = "a listener is ready, and waits for DAV low", DAV, talkers == nil
		h.Reason = "the talker sends nothing, so it has nothing to say or no device has its address; " + roles
	case last != 0 && !last.End() && !last.Status() && d.link.Missing&EOI == 0:
		_, short := last.Labels()
		h.Symptom, h.Wire, h.Shows, h.Unasked = "a listener is ready for more, and waits for DAV low", DAV, EOI, talkers == nil
		h.Reason = fmt.Sprintf("after %s the talker's message ends in %s, which came with no EOI; %s", spell.Plural(d.bytesOfTurn(at), "byte"), short, roles)
		h.Rule, h.Source, h.Since, h.Advice = noEOI, "IEEE 488.1, END message", taken, endAdvice
	default:
		return h, false
	}
	h.Since = cmp.Or(h.Since, explain.LastFlip(d.Edges, h.Wire, at))
	return h, true
}

const endAdvice = "End the read on the reply's last byte, or have the talker send EOI with it."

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

func isData(o Octet) bool { return !o.Command() && !o.Status() }

// lastOctet is the last byte of some kind that had crossed by a time, with when it was offered and taken.
func (d *Decoder) lastOctet(at engine.Time, match func(Octet) bool) (o Octet, offered, taken engine.Time) {
	for i, e := range explain.Latest(d.Octets, at, explain.MaxRecentEntries) {
		o = Octet(e.Value)
		if o != 0 && i > d.Octets.First() && match(o) {
			return o, d.Octets.Entry(i - 1).At, e.At
		}
	}
	return 0, 0, 0
}

// bytesOfTurn counts the bytes that have crossed since ATN last changed.
func (d *Decoder) bytesOfTurn(at engine.Time) uint64 {
	before, _ := d.Totals(explain.LastFlip(d.Edges, ATN, at))
	now, _ := d.Totals(at)
	return now - before
}
