package gpib

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// Review implements [explain.Bus].
func (l reasoner) Review(r *explain.Review) {
	l.explainMissingListeners(r)
	l.findMissedSecondaries(r)
	l.findLateEOIs(r)
	r.FindAlteredBytes(l.Link, dataLine, latchOf, wireTitle)
	l.findFaultyTalkers(r)
	l.findShortReads(r)
	l.explainRivalControllers(r)
	l.findOpenPoll(r)
	l.findTextUnderATN(r)
	l.findUnheardCommands(r)
	l.findLeftoverListeners(r)
	if r.Over {
		l.findUnconfiguredPoll(r)
		l.findHeldSRQ(r)
		r.FindHangs(l.Link)
		l.findUnservedRequest(r)
		l.findByteLeftOnOffer(r)
	}
	r.JudgeTimings(l.Link, explain.Timings{Rules: timingRules(), Unsteady: dataHold.name, Crossings: l.crossings})
}

// latchOf returns a moment at which the data lines hold a byte, given an entry of the decoder's octets: the offer.
func latchOf(e engine.Entry) (engine.Time, bool) { return e.At, e.Value == 0 }

// crossings yields each data byte in (from, to].
func (l reasoner) crossings(from, to engine.Time) iter.Seq[explain.Crossing] {
	return func(yield func(explain.Crossing) bool) {
		offered := from
		for i, e := range explain.Between(l.d.Octets, from, to) {
			o := Octet(e.Value)
			if o == 0 {
				offered = e.At
			}
			if o == 0 || !isData(o) {
				continue
			}
			c := explain.Crossing{From: offered - 1, To: engine.Longest, Byte: o.Byte(), Receivers: l.listenersAt(offered)}
			if i+1 < l.d.Octets.Len() {
				c.To = max(l.d.Octets.Entry(i+1).At, e.At+explain.MaxResponseTime)
			}
			if !yield(c) {
				return
			}
		}
	}
}

// listenersAt lists the parts that take part in the handshake of a byte, or that have been addressed to.
func (l reasoner) listenersAt(at engine.Time) []*explain.Part {
	_, addressed := l.d.addressed(at)
	accepting := l.Drivers(at, NRFD|NDAC, false)
	return slices.DeleteFunc(l.Others(l.holder(at, DAV)), func(p *explain.Part) bool {
		return !slices.Contains(accepting, p.Name) && !slices.ContainsFunc(addressed, func(a Address) bool { return answersTo(p, at, a) })
	})
}

// explainMissingListeners tells why a byte found no acceptor: one is out of step, late, unpowered or absent.
func (l reasoner) explainMissingListeners(r *explain.Review) {
	for f := range r.Unexplained(l.Link) {
		source := l.sourceAt(f.At)
		if f.Rule != noListener.name || source == nil {
			continue
		}
		s := r.Search(min(f.At+engine.Nanosecond, r.End)) // A wire that fails at that very instant shows it only afterwards.
		damaged := s.BlameWireIfDamaged(l.Link, NDAC) || s.BlameWireIfDamaged(l.Link, NRFD)
		s.Seek(f.At)
		if !damaged && !l.blameLateAcceptor(s, r.End) {
			l.whyNoAcceptor(s, source)
		}
		if len(s.Causes) > 0 { // The decoder's reason is the wires' best guess, and the parts know better.
			f.Text = strings.Replace(f.Text, "no device is on the bus to take it", "no device takes it", 1)
		}
		r.AddCauses(f, s)
	}
}

// blameLateAcceptor finds a part that joins the handshake after a byte has been offered, and before ATN next changes.
func (l reasoner) blameLateAcceptor(s *explain.Search, end engine.Time) bool {
	const wires = NRFD | NDAC
	joined := explain.NextFlip(l.Net.Ones, wires, s.At, end)
	if joined >= explain.NextFlip(l.Net.Ones, ATN, s.At, end) {
		return false
	}
	p, left := l.holder(joined, wires), explain.LastChange(l.Net, wires, s.At)
	switch {
	case p == nil || !p.Powered(s.At):
		return false
	case left > explain.LastChange(l.Net, ATN, s.At) && l.holder(left-engine.Nanosecond, wires) == p:
		released, asserted := Asserted(l.Net.At(left-engine.Nanosecond))&wires, Asserted(l.Net.At(joined))&wires
		s.Root(l.By(p.Name, left, wires), "%s is there, but out of step: between bytes it releases %s %v before it asserts %s again",
			p.Name, explain.List(Wires.Of(released)), (joined - left).Rounded(), explain.List(Wires.Of(asserted)))
		s.Advice = "Assert NDAC before releasing NRFD, so that one of the two is always low."
	default:
		s.Root(l.By(p.Name, joined, wires), "%s is there, but late: it joins the handshake %v after the byte is offered", p.Name, (joined - s.At).Rounded())
		s.Advice = "Have " + p.Name + " assert NDAC within 200 ns of ATN, and keep it asserted while it listens; or start the sender later."
	}
	return true
}

func (l reasoner) whyNoAcceptor(s *explain.Search, source *explain.Part) {
	others := l.Others(source)
	switch _, listeners := l.d.addressed(s.At); {
	case !l.Net.At(s.At).Low(ATN):
		l.whyNoDevice(s, source, listeners, "listen", "NDAC")
	case len(others) == 0:
		s.Root(l.By(source.Name, s.At, NDAC), "%s is alone on the bus", source.Name)
	default: // Every device should take a command, so any one's reason will do.
		s.Ask(others[0], "NDAC")
	}
}

// findShortReads finds a read that ends on the CR of a CR LF, so that the LF opens the same talker's next reply.
func (l reasoner) findShortReads(r *explain.Review) {
	cut := map[Address]message{}
	for m := range l.messages(explain.Tail(l.d.Octets, 16*explain.MaxScanEntries), r.End) {
		talker := l.talkerAt(m.start)
		if m.status || talker == nobody {
			continue
		}
		before, wasCut := cut[talker]
		delete(cut, talker)
		opensWithLF := len(m.data) > 1 && m.data[0] == '\n'
		if wasCut && opensWithLF && !l.sentByController(r, m) {
			s := r.Search(m.start)
			name := l.controllerName(s)
			s.Add(l.On(m.start, DIO), "a reply of the talker at %v begins with the LF that was left over from its last", talker)
			s.Root(l.By(name, before.end, ATN), "%s ended that read on the CR of CR LF, one byte too soon", cmp.Or(name, "the controller"))
			s.SuspectDamage(m.start)
			r.Report(s, m.start, readEndsOnCR)
			return
		}
		last := Octet(l.d.Octets.At(m.end))
		if last.Byte() == '\r' && !last.End() && len(m.data) < explain.MaxScanEntries {
			cut[talker] = m
		}
	}
}

// findByteLeftOnOffer finds a talker that is left in the middle of its reply, and keeps no record that would show it.
func (l reasoner) findByteLeftOnOffer(r *explain.Review) {
	h, held := l.Owed(r.End)
	talker, last := l.holder(r.End, DIO), Octet(l.d.Octets.At(r.End))
	waitsForListener := held && h.Wire == NRFD && !h.Unasked
	keepsNoAccount := talker != nil && !talker.Records
	hasSentData := last != 0 && isData(last)
	isLeftInReply := waitsForListener && keepsNoAccount && hasSentData
	if !isLeftInReply || r.AnyRunning() || r.Explained(talker) {
		return
	}
	s, next := r.Search(r.End), byte(Asserted(l.Net.At(r.End)))
	waits := talker.Model.Script(r.End).Wait.Wire == "NRFD"
	controller := l.controller(s)
	controllerHoldsOff := controller != nil && controller != talker && l.holder(r.End, NRFD) == controller
	if controllerHoldsOff && (waits || next != last.Byte()) {
		s.Add(l.By(talker.Name, h.Since, DIO), "%s still has %s on offer at the end", talker.Name, explain.ByteText(next))
		s.Root(l.By(controller.Name, h.Since, NRFD), "%s stopped reading after %s, before END", controller.Name, spell.Plural(l.d.bytesSinceATN(r.End), "byte"))
		r.Report(s, h.Since, shortRead)
	}
}

// findUnservedRequest finds an SRQ that has long been asserted at the end, with no poll since of whoever asserts it.
func (l reasoner) findUnservedRequest(r *explain.Review) {
	fell := explain.LastChange(l.Net, SRQ, r.End)
	asserted := l.Net.At(r.End).Low(SRQ) && l.Missing&SRQ == 0
	longAsserted := asserted && r.End-fell >= explain.LongRest
	reported := r.Found(srqHeld.Name, l.Link) || r.Found(explain.Stall, l.Link)
	predatesCapture := l.Captured() && fell == 0
	if !longAsserted || reported || predatesCapture {
		return
	}
	s, holder := r.Search(r.End), l.holder(r.End, SRQ)
	name, controller := "", l.controllerName(s)
	if holder != nil {
		name = holder.Name
	}
	if holder == nil && !l.Captured() {
		s.Add(l.On(fell, SRQ), "%s", l.SteadyText(SRQ, false, fell))
	} else {
		s.Add(l.By(name, fell, SRQ), "%s has requested service %s, and SRQ is still low at the end", cmp.Or(name, "a device"), explain.SinceText(fell))
	}
	polled := false
	for m := range l.messages(max(fell, explain.Tail(l.d.Octets, 16*explain.MaxScanEntries)), r.End) {
		isFromHolder := holder == nil || l.holder(m.start, DAV) == holder
		polled = polled || m.status && isFromHolder
	}
	// A controller that runs a parallel poll has found out who is asking, though that does not release the line.
	for _, e := range explain.Latest(l.d.Polls, r.End, explain.MaxRecentEntries) {
		if e.At > fell && e.Value&parallelPoll != 0 {
			return
		}
	}
	switch {
	case s.BlameWireIfDamaged(l.Link, SRQ):
	case holder != nil && !holder.Powered(r.End):
		s.Unpowered(holder)
	case polled && holder == nil:
		return
	case polled:
		s.Root(l.By(name, fell, SRQ), "%s keeps it low even though it has been polled", name)
		s.Advice = "Have " + name + " release SRQ once it has sent its status byte."
	default:
		s.Root(l.By(controller, fell, SRQ), "%s has not serial-polled it since", cmp.Or(controller, "the controller"))
	}
	r.Report(s, fell, srqUnserved)
}

// Lasts implements [explain.Bus].
func (l reasoner) Lasts(r *explain.Review, h bus.Hold, at engine.Time) bool {
	if l.Missing&(DAV|ATN) != 0 {
		return false
	}
	switch h.Rule {
	case rfdHoldoff:
		return !l.resumes(r, at)
	case noEOI:
		for m := range l.messages(at, r.End) { // A reply of several lines may pause between them.
			if explain.LastChange(l.Net, ATN, m.start) <= at {
				return false
			}
			break
		}
		last, _, taken := l.d.lastOctet(at, isData)
		return !l.Captured() || endsLine(last) && l.isReply(taken)
	}
	return l.Plain.Lasts(r, h, at)
}

// Parties implements [explain.Bus].
func (l reasoner) Parties(s *explain.Search, h bus.Hold) (waiter, mover *explain.Part) {
	if h.Wire != DAV {
		return l.holder(s.At, DAV|DIO), l.holder(s.At, h.Wire)
	}
	return l.holder(s.At, NRFD|NDAC), l.holder(s.At, DAV)
}

// WorthReporting implements [explain.Bus].
func (l reasoner) WorthReporting(_ *explain.Review, s *explain.Search, h bus.Hold) bool {
	// A talker that is only slow leaves the wires as one that sends no EOI does.
	return h.Rule != noEOI || s.Mentions(l.Link, EOI)
}

// sentByController reports whether the controller is known to be a message's talker. It may split its writes as it likes.
func (l reasoner) sentByController(r *explain.Review, m message) bool {
	return !l.Captured() && l.holder(m.start, DAV) == l.controller(r.Search(m.start))
}

// resumes reports whether those who are listeners at a time go on to take any data.
func (l reasoner) resumes(r *explain.Review, at engine.Time) bool {
	_, then := l.d.addressed(at)
	for m := range l.messages(at, r.End) {
		if _, listeners := l.d.addressed(m.start); !m.status && slices.Equal(listeners, then) {
			return true
		}
	}
	return false
}

// isReply reports whether a capture's message is an instrument's. A controller's leaves the wires just as they are
// after a reply with no EOI, but it is the controller that asks the questions, and that speaks first.
func (l reasoner) isReply(at engine.Time) bool {
	talker, first := l.talkerAt(at), Address{}
	var question, reply message
	for m := range l.messages(explain.Tail(l.d.Octets, 16*explain.MaxScanEntries), at) {
		if reply.data == nil {
			first = l.talkerAt(m.start)
		}
		if !m.status {
			question, reply = reply, m
		}
	}
	_, asked := l.d.addressed(question.start)
	wasAddressed := question.data != nil && slices.Contains(asked, talker)
	unlikeController := talker != first && talker.Primary != 0
	return wasAddressed && (slices.Contains(question.data, '?') || unlikeController)
}
