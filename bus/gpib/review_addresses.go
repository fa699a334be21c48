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
	follows  byte
	scanning bool // Another secondary had been tried since.
}

// secondaries finds the devices that a controller misses for the way in which it sends their secondary addresses.
func (l reasoner) secondaries(r *explain.Review) {
	var primary, address byte
	var strays []stray
	var commanded engine.Time
	var tried bool
	sent := map[Address]engine.Time{}
	for _, e := range explain.Between(l.d.Octets, explain.Origin, r.End) {
		o := Octet(e.Value)
		b := o.Byte() & 0x7F
		a := Address{Primary: int(address & 0x1F), Secondary: int(b & 0x1F)}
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
				address, a.Primary, a.Secondary = b, int(b&0x1F), NoSecondary
				sent[a], tried = cmp.Or(sent[a], e.At), false
			}
		case primary == address && address != 0:
			sent[a], tried = e.At, true
		case address != 0 && cancelled && len(strays) < explain.MaxScanEntries:
			strays = append(strays, stray{e.At, a, address, primary, tried})
			tried = true
		}
	}
	// A device that is reached some other time has not been missed, unless the stray was one try of a scan.
	strays = slices.DeleteFunc(strays, func(s stray) bool { return sent[s.meant] != 0 && !s.scanning })
	if len(strays) > 0 {
		l.straySecondary(r, strays)
		return
	}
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

// straySecondary tells of the stray that was meant for a part, or else of the first.
func (l reasoner) straySecondary(r *explain.Review, strays []stray) {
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

// controllerName is the name of [reasoner.controller], or "" if there is none.
func (l reasoner) controllerName(s *explain.Search) string {
	if p := l.controller(s); p != nil {
		return p.Name
	}
	return ""
}

// duplicates finds two parts that take one talk address for theirs, and reports whether it has.
func (l reasoner) duplicates(r *explain.Review, t message) bool {
	address := l.talkerAt(t.start)
	if address == nobody {
		return false
	}
	driving := slices.Concat(explain.Drivers(l.Net, t.start, DAV|DIO, false), explain.Drivers(l.Net, t.end-1, DAV|DIO, false))
	var names []string
	for _, e := range l.Ends {
		p, answers := e.Part, answersTo(e.Part, t.start, address)
		_, known, bySoftware := p.Model.Address(t.start)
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
	s := r.Search(t.start)
	controller := l.controllerName(s)
	names = slices.DeleteFunc(names, func(name string) bool { return name == controller })
	if len(names) < 2 {
		return false
	}
	s.Add(l.On(t.start, DIO|DAV), "%s talk at once, and low wins on each line, so bytes that overlap arrive ORed together", explain.List(names))
	s.Root(l.By(names[len(names)-1], t.start, DIO|DAV), "each of them answers to talk address %v", address)
	r.Report(s, t.start, duplicateAddress)
	return true
}

// polls finds an SRQ that never clears, while the controller keeps polling devices that have asked for nothing.
func (l reasoner) polls(r *explain.Review) {
	if !l.Net.At(r.End).Low(SRQ) || l.Missing&SRQ != 0 {
		return
	}
	fell := explain.LastChange(l.Net, SRQ, r.End)
	var polled, idle []Address
	var again engine.Time
	for t := range l.messages(max(fell, explain.Tail(l.d.Octets, 16*explain.MaxScanEntries)), r.End) {
		if !t.status {
			continue
		}
		a := l.talkerAt(t.start)
		if !slices.Contains(polled, a) {
			polled = append(polled, a)
		}
		switch {
		case t.data[0]&RQS != 0:
			idle, again = nil, 0
		case slices.Contains(idle, a):
			again = cmp.Or(again, t.end)
		default:
			idle = append(idle, a)
		}
	}
	if again == 0 {
		return
	}
	s, addresses := r.Search(r.End), explain.List(spell.Names(idle, Address.String))
	s.Add(l.On(again, DIO), "the controller keeps polling %s, and each status byte has RQS clear", addresses)
	s.Add(l.On(fell, SRQ), "%s", l.Stays(SRQ, false, fell))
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
