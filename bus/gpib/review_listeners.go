package gpib

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/internal/explain"
)

// This file finds a controller that leaves the wrong devices addressed to listen.

// findUnheardCommands finds a command that only listeners obey, sent while there is none.
func (l reasoner) findUnheardCommands(r *explain.Review) {
	if l.MayBeDamaged() || l.Missing&(DIO|ATN) != 0 {
		return
	}
	rolesKnown := !l.Captured() // A capture may begin after the addresses.
	for _, b := range l.recentBytes(r) {
		code := b.code()
		rolesKnown = rolesKnown || b.is(UNL)
		forListeners := b.Command() && slices.Contains([]byte{GET, SDC, GTL, PPC}, code)
		if !forListeners || !rolesKnown || b.at < r.Horizon {
			continue
		}
		if _, listeners := l.d.addressed(b.at); len(listeners) > 0 {
			continue
		}
		s := r.Search(b.at)
		name := l.controllerName(s)
		long, short := labelsOfCommand(code)
		s.Root(l.By(name, b.at, DIO), "%s sends %s (%s), which only listeners obey, while no device is addressed to listen", cmp.Or(name, "the controller"), short, long)
		mayListenOnly := func(p *explain.Part) bool { return p.Name != name && (p.Processor != nil || p.Probe) }
		if l.Captured() || slices.ContainsFunc(l.Others(nil), mayListenOnly) {
			s.MarkAsGuess()
		}
		// A byte that was meant as an address, or as text, has been explained already.
		if !r.Found(noListener.name, l.Link) && !r.Found(explain.LostBytes, l.Link) && !r.Found(explain.DataLine, l.Link) {
			r.Report(s, b.at, unheardCommand)
		}
		return
	}
}

// findLeftoverListeners finds a device that gets a message for another, because it still listens from an earlier one.
func (l reasoner) findLeftoverListeners(r *explain.Review) {
	if l.MayBeDamaged() || l.Captured() {
		return
	}
	var named []int // The listen addresses since the last data byte.
	sawData := false
	for _, b := range l.recentBytes(r) {
		code := b.code()
		switch {
		case !b.Command():
			opensLaterMessage := sawData && named != nil && !b.Status()
			if opensLaterMessage && l.reportLeftoverListener(r, b, named) {
				return
			}
			named, sawData = nil, true
		case code == UNL:
			named = nil
		case Group(code) == LAD:
			named = append(named, int(code-LAD))
		}
	}
}

// reportLeftoverListener reports a device that listens to a message's first byte, and is not among those named for it.
func (l reasoner) reportLeftoverListener(r *explain.Review, first sentByte, named []int) bool {
	_, listeners := l.d.addressed(first.at)
	for _, a := range listeners {
		if slices.Contains(named, a.Primary) {
			continue
		}
		s := r.Search(first.at)
		controller := l.controller(s)
		for _, p := range l.Others(l.holder(first.at, DAV)) {
			if controller == nil || p == controller || !answersTo(p, first.at, a) {
				continue
			}
			s.Add(l.By(p.Name, first.at, DIO), "%s also gets a message for the listener at %d, as it is still addressed from an earlier one", p.Name, named[0])
			s.Root(l.By(controller.Name, first.at, DIO), "%s has sent no UNL in between", controller.Name)
			r.Report(s, first.at, missingUNL)
			return true
		}
	}
	return false
}
