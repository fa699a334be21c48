package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file finds a GPIB's devices that are missed, mistaken for one another, or never polled.

const addressingSource = "IEEE 488.1, extended listener and talker functions"

var nobody = gpib.Address{Primary: -1, Secondary: gpib.NoSecondary}

func talkerAt(l *Link, at engine.Time) gpib.Address {
	if talkers, _ := l.GPIB.Addressed(at); talkers != nil {
		return talkers[0]
	}
	return nobody
}

// answersTo reports whether a part is known to answer to an address at a time.
func answersTo(p *part.View, at engine.Time, a gpib.Address) bool {
	p.At = at
	own, known := addressOf(p)
	return known && p.Powered() && own.Primary == a.Primary && (own.Secondary == gpib.NoSecondary || own == a)
}

// stray is a secondary address that came when its primary address had been cancelled.
type stray struct {
	at       engine.Time
	meant    gpib.Address
	address  byte // The primary address, as a command.
	follows  byte
	scanning bool // Another secondary had been tried since.
}

// secondaries finds the devices that a controller misses for the way in which it sends their secondary addresses.
func (r *review) secondaries(l *Link) {
	var primary, address byte
	var strays []stray
	var commanded engine.Time
	var tried bool
	sent := map[gpib.Address]engine.Time{}
	for _, e := range between(l.GPIB.Octets, origin, r.end) {
		o := gpib.Octet(e.Value)
		b := o.Byte() & 0x7F
		a := gpib.Address{Primary: int(address & 0x1F), Secondary: int(b & 0x1F)}
		if o.Command() {
			commanded = e.At
		}
		switch {
		case o == 0:
		case !o.Command():
			// HP's identify is UNT and a secondary, to which a device does reply.
			if n := len(strays); n > 0 && primary == gpib.UNT && strays[n-1].at == commanded {
				strays = strays[:n-1]
			}
		case gpib.Group(b) != gpib.SAD:
			primary = b
			if gpib.Group(b) != 0 && b != gpib.UNL && b != gpib.UNT {
				address, a.Primary, a.Secondary = b, int(b&0x1F), gpib.NoSecondary
				sent[a], tried = cmp.Or(sent[a], e.At), false
			}
		case primary == address && address != 0:
			sent[a], tried = e.At, true
		case address != 0 && (primary == gpib.UNT || primary == gpib.UNL) && len(strays) < reach:
			strays = append(strays, stray{e.At, a, address, primary, tried})
			tried = true
		}
	}
	// A device that is reached some other time has not been missed, unless the stray was one try of a scan.
	strays = slices.DeleteFunc(strays, func(s stray) bool { return sent[s.meant] != 0 && !s.scanning })
	if len(strays) > 0 {
		r.straySecondary(l, strays)
		return
	}
	for _, e := range l.Ends {
		own, known := addressOf(e.Part)
		at := sent[gpib.Address{Primary: own.Primary, Secondary: gpib.NoSecondary}]
		reached := func(other End) bool {
			theirs, _ := addressOf(other.Part)
			return theirs.Primary == own.Primary && sent[theirs] != 0
		}
		if known && own.Secondary != gpib.NoSecondary && at != 0 && !slices.ContainsFunc(l.Ends, reached) {
			w := r.walk(at)
			w.add(l.by(e.Part.Name, at, gpib.NDAC), "%s does not answer to the primary address %d", e.Part.Name, own.Primary)
			w.root(l.by(w.controllerName(l), at, gpib.DIO), "its secondary address, %d, never follows that", own.Secondary)
			r.report(w, at, straySecondary, addressingSource)
		}
	}
}

// straySecondary tells of the stray that was meant for a part, or else of the first.
func (r *review) straySecondary(l *Link, strays []stray) {
	s, name := strays[0], ""
	for _, other := range slices.Backward(strays) {
		for _, e := range l.Ends {
			if answersTo(e.Part, other.at, other.meant) {
				s, name = other, e.Part.Name
			}
		}
	}
	device := fmt.Sprint("a device at ", s.meant)
	if name != "" {
		device = fmt.Sprintf("%s, at %v,", name, s.meant)
	}
	address, _ := gpib.CommandLabels(s.address)
	_, follows := gpib.CommandLabels(s.follows)
	w := r.walk(s.at)
	w.add(l.by(name, s.at, gpib.NDAC), "%s no longer expects a secondary address, and ignores it", device)
	w.root(l.by(w.controllerName(l), s.at, gpib.DIO), "secondary %d follows %s rather than %s", s.meant.Secondary, follows, address)
	r.report(w, s.at, straySecondary, addressingSource)
}

// controllerName is that of [walk.controller], or "" if there is none.
func (w *walk) controllerName(l *Link) string {
	if p := w.controller(l); p != nil {
		return p.Name
	}
	return ""
}

// duplicates finds two parts that take one talk address for theirs, and reports whether it has.
func (r *review) duplicates(l *Link, t turn) bool {
	address := talkerAt(l, t.start)
	if address == nobody {
		return false
	}
	driving := slices.Concat(drivers(l.Net, t.start, gpib.DAV|gpib.DIO, false), drivers(l.Net, t.end-1, gpib.DAV|gpib.DIO, false))
	var names []string
	for _, e := range l.Ends {
		p, answers := e.Part, answersTo(e.Part, t.start, address)
		_, known := addressOf(p)
		// A chip may go on to ask for a secondary address, so only a device's own is proof without the wires.
		if answers && p.Type.Address == nil && !scripted(p) || slices.Contains(driving, p.Name) && (answers || !known) {
			names = append(names, p.Name)
		}
	}
	if len(names) < 2 {
		return false
	}
	w := r.walk(t.start)
	controller := w.controllerName(l)
	names = slices.DeleteFunc(names, func(name string) bool { return name == controller })
	if len(names) < 2 {
		return false
	}
	w.add(l.on(t.start, gpib.DIO|gpib.DAV), "%s talk at once, and low wins on each line, so bytes that overlap arrive ORed together", list(names))
	w.root(l.by(names[len(names)-1], t.start, gpib.DIO|gpib.DAV), "each of them answers to talk address %v", address)
	r.report(w, t.start, duplicateAddress, "IEEE 488.1, talker function")
	return true
}

// polls finds an SRQ that never clears, while the controller keeps polling devices that have asked for nothing.
func (r *review) polls(l *Link) {
	if !l.Net.At(r.end).Low(gpib.SRQ) || l.Missing&gpib.SRQ != 0 {
		return
	}
	fell := lastChange(l.Net, gpib.SRQ, r.end)
	var polled, idle []gpib.Address
	var again engine.Time
	for t := range turns(l, max(fell, tail(l.GPIB.Octets, 16*reach)), r.end) {
		if !t.status {
			continue
		}
		a := talkerAt(l, t.start)
		if !slices.Contains(polled, a) {
			polled = append(polled, a)
		}
		switch {
		case t.data[0]&gpib.RQS != 0:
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
	w, addresses := r.walk(r.end), list(spell.Names(idle, gpib.Address.String))
	w.add(l.on(again, gpib.DIO), "the controller keeps polling %s, and each status byte has RQS clear", addresses)
	w.add(l.on(fell, gpib.SRQ), "%s", l.stays(gpib.SRQ, false, fell))
	holder := w.holder(l, r.end, gpib.SRQ)
	switch {
	case l.captured():
		w.root(l.on(fell, gpib.SRQ), "a device at another address holds it low, and is never serial-polled")
	case w.blameWireIfDamaged(l, gpib.SRQ):
	case holder == nil:
	case !holder.Powered():
		w.root(l.by(holder.Name, fell, gpib.SRQ), "%s, and yet holds it low", powerText(holder))
	case slices.ContainsFunc(polled, func(a gpib.Address) bool { return answersTo(holder, r.end, a) }):
		w.root(l.by(holder.Name, fell, gpib.SRQ), "%s holds it low even though it is polled", holder.Name)
	default:
		at := ""
		if own, known := addressOf(holder); known {
			at = fmt.Sprint(" at its address, ", own)
		}
		w.root(l.by(holder.Name, fell, gpib.SRQ), "%s holds it low and is never serial-polled%s, so the line never clears", holder.Name, at)
	}
	r.report(w, again, srqHeld, "IEEE 488.1, service request function")
}
