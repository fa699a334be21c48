package diagnose

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file finds the hangs that end in no stall: a driver gives up and goes on, or there is only a capture.

const (
	// longRest is how long a capture's wires must rest in mid-handshake. Real instruments take milliseconds a byte.
	longRest = 10 * engine.Millisecond
	// shortRest is enough where a script is known to be waiting.
	shortRest = 100 * engine.Microsecond
	// moments is how many rests or timeouts are looked into.
	moments = 32
)

// hang is what the wires alone show of one.
type hang struct {
	rule, source string
	since        engine.Time
	wire         uint64 // That does not move.
	shown        uint64 // The wires that an explanation of it leads to, if they are others.
	symptom      string
	cause        string
	// unasked is true if the wires do not show that anyone is waiting.
	unasked bool
}

func (r *review) hangs(l *Link) {
	if l.captured() {
		for _, at := range r.rests(l) {
			if h, ok := r.hangAt(l, at); ok && !h.unasked {
				w := r.walk(at)
				w.add(l.on(h.since, h.wire), "%s", h.symptom)
				w.root(l.on(h.since, h.wire|h.shown), "%s", h.cause)
				r.report(w, h.since, h.rule, h.source)
			}
		}
		return
	}
	if !r.timeouts(l) {
		r.lastRest(l)
	}
}

// unplugged is hangs for a host with no cable.
func (r *review) unplugged(p *part.View) {
	for _, port := range p.Type.Ports {
		if l, _ := r.linkAt(p, port.Name); l == nil && port.Name == "port" && port.End == ieee1284.HostEnd {
			r.timeouts(&Link{Ends: []End{{p, port.Name}}, Net: p.Cables[port.Name]})
		}
	}
}

// rests is the last moment of each of a capture's latest long rests.
func (r *review) rests(l *Link) (all []engine.Time) {
	if l.GPIB == nil {
		if r.end-lastChange(l.Net, ieee1284.Busy, r.end) >= longRest {
			return []engine.Time{r.end}
		}
		return nil
	}
	last := engine.Never
	for _, e := range between(l.GPIB.Edges, origin, r.end) {
		if e.At-last >= longRest {
			all = append(all[max(len(all)-moments, 0):], e.At-1)
		}
		last = e.At
	}
	if r.end-last >= longRest {
		all = append(all, r.end)
	}
	return all
}

// timeouts explains each wait of a script's that ran out on a hang, and reports whether there was one.
func (r *review) timeouts(l *Link) (found bool) {
	for _, e := range l.Ends {
		p := e.Part
		if !scripted(p) {
			p = r.processorOf(p)
		}
		if p == nil {
			continue
		}
		for _, t := range slices.Backward(timeoutsOf(p, r.end, 16*reach, moments)) {
			h, ok := r.hangAt(l, t.stuckAt(p))
			if !ok {
				continue
			}
			w := r.walk(t.end)
			w.timedOut(p, t, "%s gives up after %v, as it waits for %s")
			w.conclude()
			if w.passes(l, h.wire|h.shown) && r.telling(l, h, w) {
				r.report(w, t.end, h.rule, h.source)
				found = true
			}
		}
	}
	return found
}

// passes reports whether a walk has come to any of some wires.
func (w *walk) passes(l *Link, wires uint64) bool {
	return slices.ContainsFunc(w.causes, func(c engine.Cause) bool {
		return c.Link == l.Name && slices.ContainsFunc(c.Wires, func(name string) bool { return l.Net.Wires.Mask(name)&wires != 0 })
	})
}

// telling reports whether a hang is news. A driver that gives up on a peripheral that says it is busy has done its job.
func (r *review) telling(l *Link, h hang, w *walk) bool {
	return h.rule != busyHeld || w.final && (r.anyScript(running) || drivers(l.Ends[1].net(), w.at, ieee1284.Busy, true) == nil)
}

// lastRest is for a script that polls by hand, so that no wait of its says what it wants.
func (r *review) lastRest(l *Link) {
	if !r.anyScript(failed) || r.end-lastChange(l.Net, ^uint64(0), r.end) < shortRest {
		return
	}
	h, ok := r.hangAt(l, r.end)
	if !ok || h.unasked {
		return
	}
	w, waiter := r.walk(r.end), l.Ends[0]
	if l.GPIB != nil {
		p := w.holder(l, r.end, gpib.DAV|gpib.DIO)
		if h.rule == noEOI {
			p = w.controller(l)
		}
		if p == nil {
			return
		}
		waiter = End{p, "port"}
	}
	w.wire(waiter, l.Net.Wires.Of(h.wire)[0], !l.Net.At(r.end).High(h.wire))
	w.conclude()
	if (h.shown == 0 || w.passes(l, h.shown)) && r.telling(l, h, w) {
		r.report(w, r.end, h.rule, h.source)
	}
}

// hangAt reports whether the wires are in a hang at a time, which they never come out of.
func (r *review) hangAt(l *Link, at engine.Time) (h hang, ok bool) {
	if l.GPIB != nil {
		h, ok = r.gpibHang(l, at)
	} else {
		h, ok = r.cableHang(l, at)
	}
	return h, ok && (h.wire|h.shown)&l.Missing == 0
}

func (r *review) cableHang(l *Link, at engine.Time) (hang, bool) {
	levels, phase := l.Net.At(at), ieee1284.Compatibility
	if l.Cable != nil {
		phase = ieee1284.Phase(l.Cable.Phases.At(at))
	}
	if levels.Low(ieee1284.Busy) || phase != ieee1284.Compatibility && phase != ieee1284.ECPForward && phase != ieee1284.Negotiation {
		return hang{}, false
	}
	h := hang{rule: busyHeld, source: "IEEE 1284, 7.3", wire: ieee1284.Busy, since: lastChange(l.Net, ieee1284.Busy, r.end)}
	h.symptom, h.cause = l.stays(h.wire, true, h.since), "the peripheral takes no more data"
	switch {
	case phase == ieee1284.ECPForward: // The status lines are all high whenever it is busy.
		h.source = "IEEE 1284, event 32"
	case l.Missing&ieee1284.Status != 0:
	case ieee1284.Status&^(levels.Ones|levels.Unknown) == 0:
		h.rule, h.shown = noPeripheral, ieee1284.Status
		h.cause = "every status line is high, as the host's pull-ups leave them when nothing drives them: the peripheral is off or unplugged, and neither busy nor out of paper"
	case levels.High(ieee1284.PError) && levels.Low(ieee1284.NFault):
		h.cause = "PError is high and nFault low: the peripheral is out of paper"
	case levels.Low(ieee1284.Select):
		h.cause = "Select is low: the peripheral is off line"
	case levels.Low(ieee1284.NFault):
		h.cause = "nFault is low: the peripheral reports an error"
	}
	return h, h.since <= at
}

func (r *review) gpibHang(l *Link, at engine.Time) (hang, bool) {
	is, w := gpib.Asserted(l.Net.At(at)), &walk{Bench: r.Bench, at: at}
	if l.Missing&(gpib.DAV|gpib.ATN) != 0 {
		return hang{}, false
	}
	held := func(rule string, wire uint64, cause string) hang {
		since := lastChange(l.Net, wire, at)
		return hang{
			rule: rule, source: "IEEE 488.1, acceptor handshake", since: since, wire: wire,
			symptom: l.stays(wire, false, since), cause: cause, unasked: is&(gpib.DIO|gpib.DAV) == 0,
		}
	}
	const culprit = "a device has hung, or has no power and clamps the line"
	last, _, taken := w.lastByte(l, isData)
	switch {
	case is&gpib.DAV != 0:
		h := held(busHeld, gpib.NDAC, "the byte on offer is never seen as accepted: "+culprit)
		return h, is&gpib.NDAC != 0 && lastChange(l.Net, gpib.NDAC, r.end) <= at
	case is&gpib.ATN != 0:
		h := held(busHeld, gpib.NRFD, "not even a command can be offered: "+culprit)
		return h, is&gpib.NRFD != 0 && lastChange(l.Net, gpib.NRFD, r.end) <= at
	case is&gpib.NRFD != 0:
		const cause = "a listener has taken no data since the END of the last message, as in an RFD holdoff that is never released"
		return held(rfdHoldoff, gpib.NRFD, cause), last.End() && !r.resumes(l, at)
	case is&gpib.NDAC != 0:
		_, short := last.Labels()
		h := hang{
			rule: noEOI, source: "IEEE 488.1, END message", since: taken, wire: gpib.DAV, shown: gpib.EOI,
			symptom: "the listener stays ready for more, and " + l.stays(gpib.DAV, true, lastChange(l.Net, gpib.DAV, at)),
			cause:   fmt.Sprintf("the reply has arrived and ends in %s, but the talker sends no EOI with it", short),
		}
		ended := endsLine(last) && !last.End() && lastChange(l.Net, gpib.ATN, at) < taken
		for t := range turns(l, at, r.end) { // A reply of several lines may pause between them.
			ended = ended && lastChange(l.Net, gpib.ATN, t.start) > at
			break
		}
		return h, ended && (!l.captured() || isReply(l, taken))
	}
	return hang{}, false
}

// resumes reports whether those who are listeners at a time go on to take any data.
func (r *review) resumes(l *Link, at engine.Time) bool {
	_, then := l.GPIB.Addressed(at)
	for t := range turns(l, at, r.end) {
		if _, listeners := l.GPIB.Addressed(t.start); !t.status && slices.Equal(listeners, then) {
			return true
		}
	}
	return false
}

// isReply reports whether a capture's message is an instrument's. A controller's leaves the wires just as they are
// after a reply with no EOI, but it is the controller that asks the questions, and that speaks first.
func isReply(l *Link, at engine.Time) bool {
	talker, first := talkerAt(l, at), gpib.Address{}
	var question, reply turn
	for t := range turns(l, tail(l.GPIB.Octets, 16*reach), at) {
		if reply.data == nil {
			first = talkerAt(l, t.start)
		}
		if !t.status {
			question, reply = reply, t
		}
	}
	_, asked := l.GPIB.Addressed(question.start)
	return question.data != nil && slices.Contains(asked, talker) && (slices.Contains(question.data, '?') || talker != first && talker.Primary != 0)
}
