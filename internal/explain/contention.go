package explain

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/engine"
)

// explainContention says who should not be driving in a fight on the wires, and why it is.
func (r *Review) explainContention(l *Link) {
	for f := range r.Unexplained(l) {
		if f.Rule != Contention || l.Captured() {
			continue
		}
		var wires uint64
		for _, name := range f.Wires {
			wires |= l.Net.Wires.Mask(name)
		}
		s := r.Search(f.At)
		s.whyFight(l, wires, r.End)
		r.AddCauses(f, s)
		if s.Blamed != "" {
			r.blameFight(l, *f, wires)
		}
	}
}

func (s *Search) whyFight(l *Link, wires uint64, end engine.Time) {
	// A part whose software has told it to let go is at fault, whoever's turn it is.
	if wires&l.Data != 0 {
		for _, e := range l.Ends {
			if e.Part.Model.Reason(s, Release) {
				return
			}
		}
	}
	rightful, why := l.Bus.RightfulDriver(s.At, wires)
	if rightful == nil {
		return
	}
	// Before any byte has crossed, the rightful end may have meant to read, as a port that is used for plain input does.
	unused := wires&l.Data != 0 && l.Bytes.Count(s.At) == 0
	if unused && s.blameReader(l, rightful, wires, end) {
		return
	}
	for _, name := range slices.Concat(l.Drivers(s.At, wires, true), l.Drivers(s.At, wires, false)) {
		if name == rightful.Name {
			continue
		}
		s.Add(l.By(name, s.At, wires), "%s should not be driving, since %s", name, why)
		s.Blamed, s.Advice = name, fmt.Sprintf("Make %s let go of those wires while they are %s's.", name, rightful.Name)
		if other := s.Search(s.At); unused && rightful.Model.Reason(other, Driving) {
			s.Advice += fmt.Sprintf(" If %s is meant to read them, the fault is that %s. %s", rightful.Name, engine.Chain(other.Causes), other.Advice)
		}
		s.Part(name).Model.Reason(s, Driving)
		return
	}
}

// blameReader finds that a part which never sends a byte goes on to read what the other drives, so its own drivers are at fault.
func (s *Search) blameReader(l *Link, p *Part, wires uint64, end engine.Time) bool {
	if l.Bytes.Count(end) > 0 || !p.Model.Reason(s.Search(s.At), Driving) {
		return false
	}
	for look := range p.Model.Looks(s.At, end) {
		levels := l.Net.At(look.At)
		showsData := look.Wires == l.Data && (look.Ones^levels.Ones)&l.Data&^levels.Unknown == 0
		drivers := slices.Concat(l.Drivers(look.At, l.Data, true), l.Drivers(look.At, l.Data, false))
		otherDrives := slices.ContainsFunc(drivers, func(name string) bool { return name != p.Name })
		if showsData && otherDrives {
			s.Add(l.By(p.Name, s.At, wires), "%s should not be driving, since it sends no byte, and is read for input at %v", p.Name, look.At.Rounded())
			s.MarkAsGuess()
			return p.Model.Reason(s, Driving)
		}
	}
	return false
}

// blameFight blames the intruder for the other findings on a fight's wires. A decoder blames their rightful driver.
func (r *Review) blameFight(l *Link, fight engine.Finding, wires uint64) {
	for f := range r.Unexplained(l) {
		sameWires := len(f.Wires) > 0 && !slices.ContainsFunc(f.Wires, func(name string) bool { return l.Net.Wires.Mask(name)&(wires|l.Data) == 0 })
		sameMoment := max(f.At-fight.At, fight.At-f.At) <= l.Delay+engine.Nanosecond
		if !f.Expected && sameWires && sameMoment {
			s := r.Search(f.At)
			s.Root(l.By(fight.Part, fight.At, wires), "%s drives them against their other driver", fight.Part)
			r.AddCauses(f, s)
		}
	}
}
