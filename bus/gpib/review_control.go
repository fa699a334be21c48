package gpib

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds the mistakes of a GPIB's controller: a rival, an address that it shares, and a poll that it never ends.

// explainRivalControllers explains the fights that come while a part asserts ATN though another is in charge.
func (l reasoner) explainRivalControllers(r *explain.Review) {
	for f := range r.Unexplained(l.Link) {
		fight := f.Rule == explain.Contention || f.Rule == twoTalkers.name
		if !fight || l.Captured() {
			continue
		}
		inCharge := l.inCharge(f.At)
		rivals := slices.DeleteFunc(explain.Drivers(l.Net, f.At, ATN, false), func(name string) bool { return name == inCharge })
		if inCharge == "" || len(rivals) == 0 {
			continue
		}
		s := r.Search(f.At)
		s.Root(l.By(rivals[0], f.At, ATN), "%s asserts ATN while %s is the controller in charge", rivals[0], inCharge)
		s.Advice = "Let one of them be the controller, or pass control with TCT."
		r.AddCauses(f, s)
	}
}

// inCharge names the part that had control as ATN last fell: the one that asserted it the time before, unless TCT or IFC
// has come since, and otherwise the one that made it fall. It is "" if there is none.
func (l reasoner) inCharge(at engine.Time) string {
	fell := explain.LastChange(l.Net, ATN, at)
	rose := explain.LastChange(l.Net, ATN, max(fell-2*engine.Nanosecond, 0))
	last, _, _ := l.d.lastOctet(fell, Octet.Command)
	passedOn := last.is(TCT) || explain.LastChange(l.Net, IFC, at) > rose
	p := l.holder(rose-engine.Nanosecond, ATN)
	if p == nil || passedOn || !p.Powered(at) {
		p = l.holder(fell, ATN)
	}
	if p == nil {
		return ""
	}
	return p.Name
}

// blameSharedAddress adds a likely root to a silent bus: the listener has the address of the device that it has told to talk.
func (l reasoner) blameSharedAddress(s *explain.Search, p *explain.Part) {
	talkers, _ := l.d.addressed(s.At)
	own, known := addressOf(p, s.At)
	isToldToTalk := known && slices.Contains(talkers, own)
	if s.Final || s.StillRunning || !isToldToTalk {
		return
	}
	for _, other := range l.Others(p) {
		if answersTo(other, s.At, own) {
			s.Root(l.By(p.Name, s.At, DIO), "%s and %s both have the address %v", p.Name, other.Name, own)
			s.MarkAsGuess()
			s.Advice = duplicateAddress.Advice
			return
		}
	}
}

// findOpenPoll finds a read that gets a status byte again and again, because a serial poll has never been ended.
func (l reasoner) findOpenPoll(r *explain.Review) {
	const least = 3 // Some controllers read the status byte twice.
	var last message
	for m := range l.messages(explain.Tail(l.d.Octets, explain.MaxScanEntries), r.End) {
		last = m
	}
	_, _, disabledAt := l.d.lastOctet(r.End, func(o Octet) bool { return o.is(SPD) })
	mayYetEnd := (!r.Over || l.Captured()) && len(last.data) < explain.MaxRecentEntries
	repeatsStatus := last.status && len(last.data) >= least
	if !repeatsStatus || disabledAt > last.start || mayYetEnd {
		return
	}
	name, words := "", "the talker"
	if talker := l.holder(last.start, DAV); talker != nil {
		name, words = talker.Name, talker.Name
	}
	s := r.Search(last.start)
	if name != "" && name == l.controllerName(s) { // A controller's own bytes are what it means them to be.
		return
	}
	s.Add(l.By(name, last.start, DIO), "%s answers a read with its status byte, 0x%02X, at least %s", words, last.data[0], spell.Plural(len(last.data), "time"))
	s.Root(l.By(l.controllerName(s), explain.LastChange(l.Net, ATN, last.start), ATN), "the bus is in a serial poll: SPE has been sent, and no SPD since")
	s.SuspectDamage(last.start)
	r.Report(s, last.start, pollLeftOpen)
}
