package gpib

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds a GPIB's devices that are missed, mistaken for one another, or never polled.

var nobody = Address{Primary: -1, Secondary: NoSecondary}

func (l reasoner) talkerAt(at engine.Time) Address {
	if talkers, _ := l.d.addressed(at); talkers != nil {
		return talkers[0]
	}
	return nobody
}

// answersTo reports whether a part is known to answer to an address at a time.
func answersTo(p *explain.Part, at engine.Time, a Address) bool {
	own, known := addressOf(p, at)
	return known && p.Powered(at) && own.Primary == a.Primary && (own.Secondary == NoSecondary || own == a)
}

// stray is a secondary address that came when its primary address had been cancelled.
type stray struct {
	at       engine.Time
	meant    Address
	address  byte // The primary address, as a command.
	follows  byte // The command that has cancelled it: UNT or UNL.
	scanning bool // Another secondary had been tried since.
}

// findMissedSecondaries finds the devices that a controller misses for the way in which it sends their secondary addresses.
func (l reasoner) findMissedSecondaries(r *explain.Review) {
	strays, sent := l.scanAddresses(r.End)
	// A device that is reached some other time has not been missed, unless the stray was one try of a scan.
	strays = slices.DeleteFunc(strays, func(s stray) bool { return sent[s.meant] != 0 && !s.scanning })
	if len(strays) > 0 {
		l.reportStray(r, strays)
	} else {
		l.findOmittedSecondaries(r, sent)
	}
}

// scanAddresses returns the stray secondary addresses up to a time, and a moment at which each address was rightly sent.
func (l reasoner) scanAddresses(end engine.Time) (strays []stray, sent map[Address]engine.Time) {
	var primary byte // The last primary command.
	var address byte // The last talk or listen address.
	var commanded engine.Time
	var tried bool // A secondary address has come since that address.
	sent = map[Address]engine.Time{}
	for _, e := range explain.Between(l.d.Octets, explain.Origin, end) {
		o := Octet(e.Value)
		b := o.code()
		a := Address{Primary: int(address & addressBits), Secondary: int(b & addressBits)}
		if o.Command() {
			commanded = e.At
		}
		cancelled := primary == UNT || primary == UNL
		switch {
		case o == 0:
		case !o.Command():
			// HP's identify is UNT and a secondary, to which a device does reply.
			if n := len(strays); n > 0 && primary == UNT && strays[n-1].at == commanded {
				strays = strays[:n-1]
			}
		case Group(b) != SAD:
			primary = b
			if Group(b) != 0 && b != UNL && b != UNT {
				address, tried = b, false
				a = Address{Primary: int(b & addressBits), Secondary: NoSecondary}
				sent[a] = cmp.Or(sent[a], e.At)
			}
		case primary == address && address != 0:
			sent[a], tried = e.At, true
		case address != 0 && cancelled && len(strays) < explain.MaxScanEntries:
			strays = append(strays, stray{e.At, a, address, primary, tried})
			tried = true
		}
	}
	return strays, sent
}

// findOmittedSecondaries finds the devices whose primary address is sent, but never with their secondary address.
func (l reasoner) findOmittedSecondaries(r *explain.Review, sent map[Address]engine.Time) {
	for _, e := range l.Ends {
		own, known := addressOf(e.Part, r.End)
		at := sent[Address{Primary: own.Primary, Secondary: NoSecondary}]
		reached := func(other explain.End) bool {
			theirs, _ := addressOf(other.Part, r.End)
			return theirs.Primary == own.Primary && sent[theirs] != 0
		}
		needsSecondary := known && own.Secondary != NoSecondary
		if needsSecondary && at != 0 && !slices.ContainsFunc(l.Ends, reached) {
			s := r.Search(at)
			s.Add(l.By(e.Part.Name, at, NDAC), "%s does not answer to the primary address %d", e.Part.Name, own.Primary)
			s.Root(l.By(l.controllerName(s), at, DIO), "its secondary address, %d, never follows that", own.Secondary)
			s.SuspectDamage(r.End) // It may have stopped the bus between the two.
			r.Report(s, at, straySecondary)
		}
	}
}

// reportStray reports the first stray that was meant for a part, or else the first of all.
func (l reasoner) reportStray(r *explain.Review, strays []stray) {
	x, name := strays[0], ""
	for _, other := range slices.Backward(strays) {
		for _, e := range l.Ends {
			if answersTo(e.Part, other.at, other.meant) {
				x, name = other, e.Part.Name
			}
		}
	}
	device := fmt.Sprint("a device at ", x.meant)
	if name != "" {
		device = fmt.Sprintf("%s, at %v,", name, x.meant)
	}
	address, _ := labelsOfCommand(x.address)
	_, follows := labelsOfCommand(x.follows)
	s := r.Search(x.at)
	s.Add(l.By(name, x.at, NDAC), "%s no longer expects a secondary address, and ignores it", device)
	s.Root(l.By(l.controllerName(s), x.at, DIO), "secondary %d follows %s rather than %s", x.meant.Secondary, follows, address)
	s.SuspectDamage(x.at)
	r.Report(s, x.at, straySecondary)
}

// controllerName returns the name of [reasoner.controller], or "" if there is none.
func (l reasoner) controllerName(s *explain.Search) string {
	if p := l.controller(s); p != nil {
		return p.Name
	}
	return ""
}

// findDuplicateAddress finds two parts that take one talk address for theirs, and reports whether it has.
func (l reasoner) findDuplicateAddress(r *explain.Review, m message) bool {
	address := l.talkerAt(m.start)
	if address == nobody {
		return false
	}
	driving := slices.Concat(explain.Drivers(l.Net, m.start, DAV|DIO, false), explain.Drivers(l.Net, m.end-1, DAV|DIO, false))
	var names []string
	for _, e := range l.Ends {
		p, answers := e.Part, answersTo(e.Part, m.start, address)
		_, known, bySoftware := p.Model.Address(m.start)
		// A chip may go on to ask for a secondary address, so only a device's own is proof without the wires.
		byOwnAddress := answers && !bySoftware && !p.Scripted
		byWires := slices.Contains(driving, p.Name) && (answers || !known)
		if byOwnAddress || byWires {
			names = append(names, p.Name)
		}
	}
	if len(names) < 2 {
		return false
	}
	s := r.Search(m.start)
	controller := l.controllerName(s)
	names = slices.DeleteFunc(names, func(name string) bool { return name == controller })
	if len(names) < 2 {
		return false
	}
	s.Add(l.On(m.start, DIO|DAV), "%s talk at once, and low wins on each line, so bytes that overlap arrive ORed together", explain.List(names))
	s.Root(l.By(names[len(names)-1], m.start, DIO|DAV), "each of them answers to talk address %v", address)
	r.Report(s, m.start, duplicateAddress)
	return true
}

// findHeldSRQ finds an SRQ that never clears, while the controller keeps polling devices that have asked for nothing.
func (l reasoner) findHeldSRQ(r *explain.Review) {
	if !l.Net.At(r.End).Low(SRQ) || l.Missing&SRQ != 0 {
		return
	}
	fell := explain.LastChange(l.Net, SRQ, r.End)
	var polled, idle []Address
	var again engine.Time
	for m := range l.messages(max(fell, explain.Tail(l.d.Octets, 16*explain.MaxScanEntries)), r.End) {
		if !m.status {
			continue
		}
		a := l.talkerAt(m.start)
		if !slices.Contains(polled, a) {
			polled = append(polled, a)
		}
		switch {
		case m.data[0]&RQS != 0:
			idle, again = nil, 0
		case slices.Contains(idle, a):
			again = cmp.Or(again, m.end)
		default:
			idle = append(idle, a)
		}
	}
	if again == 0 {
		return
	}
	s, addresses := r.Search(r.End), explain.List(spell.Names(idle, Address.String))
	s.Add(l.On(again, DIO), "the controller keeps polling %s, and each status byte has RQS clear", addresses)
	s.Add(l.On(fell, SRQ), "%s", l.SteadyText(SRQ, false, fell))
	holder := l.holder(r.End, SRQ)
	switch {
	case l.Captured():
		s.Root(l.On(fell, SRQ), "a device at another address holds it low, and is never serial-polled")
	case s.BlameWireIfDamaged(l.Link, SRQ):
	case holder == nil:
	case !holder.Powered(s.At):
		s.Root(l.By(holder.Name, fell, SRQ), "%s, and yet holds it low", s.PowerText(holder))
	case slices.ContainsFunc(polled, func(a Address) bool { return answersTo(holder, r.End, a) }):
		s.Root(l.By(holder.Name, fell, SRQ), "%s holds it low even though it is polled", holder.Name)
	default:
		at := ""
		if own, known := addressOf(holder, r.End); known {
			at = fmt.Sprint(" at its address, ", own)
		}
		s.Root(l.By(holder.Name, fell, SRQ), "%s holds it low and is never serial-polled%s, so the line never clears", holder.Name, at)
	}
	r.Report(s, again, srqHeld)
}
