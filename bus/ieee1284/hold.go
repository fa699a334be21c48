package ieee1284

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// This file publishes who owes which edge. Only rests are recorded, so a link in full flow pays nothing for it.

// minRest is how long the wires must stay as they are for the owed edge to be recorded.
const minRest = 20 * us

// owedEdge is the decoder's state while an edge is owed, packed for a column of the trace: the levels, the event that
// has had no answer, and [lostPower]. It is 0 if no edge is owed.
type owedEdge uint64

const (
	owedEventShift          = 32
	lostPower      owedEdge = 1 << 40 // Peripheral Logic High has fallen.
)

// event returns the event that has had no answer. eventCompatReady and 60 stand for a Busy that is high between bytes or cycles.
func (x owedEdge) event() Event { return Event(x >> owedEventShift) }

func (x owedEdge) levels() uint64 { return uint64(x) & All }

// owed returns the edge that is owed after the last levels.
func (d *Decoder) owed() owedEdge {
	_, hasAnswer := answers[d.awaited]
	answerHasLimit := d.allowed < 2*tH.most && !d.optional
	betweenBytes := d.phase == Compatibility || d.phase == ECPForward && d.last != 36
	answerIsDue := hasAnswer && d.phase != Compatibility && (d.last == 1 || answerHasLimit)
	var e Event
	switch {
	case d.phase == ECPForward && d.last == 35, d.phase == ECPReverse && d.last == 43:
		e = d.last
	case betweenBytes && d.high(Busy):
		e = eventCompatReady
	case answerIsDue:
		e = d.awaited
	case d.phase == EPP && d.cycle.strobe == 0 && d.high(Busy):
		e = 60
	default:
		return 0
	}
	x := owedEdge(e)<<owedEventShift | owedEdge(d.levels&All)
	if d.down&PeripheralLogicHigh != 0 {
		x |= lostPower
	}
	return x
}

// recordRest records what has been owed from the last levels until a time.
func (d *Decoder) recordRest(until engine.Time) {
	if x := d.owed(); x != 0 {
		d.owedEdges.Add(d.now, uint64(x))
		d.owedEdges.Add(until, 0)
	}
}

// Hold returns the edge that is owed at a time. Before the last levels, it is known only within a rest of [minRest].
func (d *Decoder) Hold(at engine.Time) (bus.Hold, bool) {
	x := owedEdge(d.owedEdges.At(at))
	if at >= d.now && !d.flushed {
		x = d.owed()
	}
	if x == 0 {
		return bus.Hold{}, false
	}
	h := x.hold(Phase(d.Phases.At(at)), d.link.Missing)
	onlyBusy := x.event() == eventCompatReady || x.event() == 60 // These stand for a level, so they have no edge to date.
	for _, e := range explain.Latest(d.Edges, at, explain.MaxRecentEntries) {
		if !onlyBusy && Edge(e.Value).Event() == x.event() {
			h.Since = e.At
			break
		}
	}
	h.Leader = h.Wire&Control != 0
	return h, true
}

// Hold implements [bus.Holder].
func (c *Cable) Hold(at engine.Time) (bus.Hold, bool) { return c.Checker.Hold(at) }

func (x owedEdge) hold(phase Phase, missing uint64) bus.Hold {
	const roomAdvice = "See why that end takes no more: what it has taken may not be being read."
	offered := dataOf(x.levels())
	switch x.event() {
	case 35:
		return bus.Hold{
			Symptom: fmt.Sprintf("the host offers %02X, and waits for Busy high (event 36)", offered), Wire: Busy, Certain: true,
			Reason: "the peripheral takes no more, as when its buffer is full", Rule: bus.Rule{Source: standard + "event 36", Advice: roomAdvice},
		}
	case 43:
		return bus.Hold{
			Symptom: fmt.Sprintf("the peripheral offers %02X, and waits for nAutoFd high (event 44)", offered), Wire: NAutoFd,
			Reason: "the host takes no more, as when its FIFO is full", Rule: bus.Rule{Source: standard + "event 44", Advice: roomAdvice},
		}
	case 60:
		return bus.Hold{
			Symptom: "the host can start no cycle until Busy is low (event 60)", Wire: Busy,
			Reason: "the peripheral holds off the next cycle", Rule: bus.Rule{Source: standard + "event 60", Advice: roomAdvice},
		}
	case eventCompatReady:
		return x.busyHold(phase, missing)
	}
	owed := answers[x.event()]
	waiter, answerer := "host", "peripheral"
	if owed.wire&Control != 0 {
		waiter, answerer = answerer, waiter
	}
	h := bus.Hold{
		Symptom: fmt.Sprintf("after event %s the %s waits for %s", x.event().Label(), waiter, owed.what), Wire: owed.wire & -owed.wire, Certain: true,
		Reason: "the " + answerer + " has not answered", Rule: bus.Rule{Source: standard + phases[phase].clause, Advice: owed.rule.advice},
	}
	if stillLow := owed.wire &^ x.levels(); owed.wire != h.Wire && stillLow != 0 { // An answer on two wires leaves both high.
		h.Wire = stillLow & -stillLow
	}
	if x.event() == 1 {
		h.Reason, h.Certain = "the peripheral is off, or from before IEEE 1284", false
		h.Rule.Advice = "Give up the negotiation after 35 ms, and use compatibility mode."
		if busy := x.busyHold(phase, missing); busy.Rule == noPeripheral {
			h.Reason, h.Rule, h.Shows = busy.Reason, busy.Rule, busy.Shows
		}
	}
	return h
}

// busyHold is the hold of a link whose Busy is high between bytes. The other status lines say why.
func (x owedEdge) busyHold(phase Phase, missing uint64) bus.Hold {
	h := bus.Hold{Symptom: "the host can send no byte until Busy is low", Wire: Busy, Rule: busyHeld, Certain: true}
	status := Status &^ missing
	switch low := status &^ x.levels(); {
	case x&lostPower != 0:
		h.Reason = "Peripheral Logic High has fallen, so the peripheral is off or unplugged"
		h.Rule, h.Shows = noPeripheral, status
	case phase == ECPForward: // The status lines are all high whenever it is busy.
		h.Reason, h.Rule.Source = "the peripheral withholds event 32, as when its buffer is full", standard+"event 32"
	case status&(PError|NFault) == PError|NFault && low == 0:
		h.Reason = "every status line is high, as when nothing drives them: the peripheral is off or unplugged, rather than busy or out of paper"
		h.Rule, h.Shows = noPeripheral, status
	case status&x.levels()&PError != 0:
		h.Reason = "PError is high, so the peripheral is out of paper"
		h.Rule.Advice = "Add paper, and have the driver check PError while it waits."
	case low&Select != 0:
		h.Reason = "Select is low, so the peripheral is off line"
		h.Rule.Advice = "Put it on line, and have the driver check Select while it waits."
	case low&NFault != 0:
		h.Reason = "nFault is low, so the peripheral has an error"
	case phase == Compatibility && (x.levels()|missing)&NInit == 0:
		h.Symptom, h.Wire, h.Shows = "the peripheral is in reset, and waits for nInit high", NInit, Busy
		h.Reason, h.Rule.Advice = "the host has not ended its reset", strobedInReset.Advice
	case x.levels()&NStrobe == 0:
		h.Symptom, h.Wire, h.Reason = "the peripheral is busy with a byte, and waits for nStrobe high", NStrobe, "the host has not ended its strobe"
		h.Rule = bus.Rule{Source: compatibilityClause, Advice: tStrobe.advice}
	default:
		h.Reason = "the peripheral shows no error, so its buffer may be full"
		h.Rule.Advice = "Wait longer, or see why the peripheral does not empty its buffer."
	}
	return h
}

// loosePort is the pins of a port that is plugged into nothing, and so has no decoder.
type loosePort struct{ net *engine.Net }

// Hold implements [bus.Holder].
func (p loosePort) Hold(at engine.Time) (bus.Hold, bool) {
	levels := p.net.At(at)
	return owedEdge((levels.Ones|levels.Unknown)&All).busyHold(Compatibility, 0), !levels.Low(Busy)
}
