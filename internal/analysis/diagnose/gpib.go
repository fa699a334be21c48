package diagnose

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// addressOf is a part's place on a GPIB, and whether it is known to have one.
func addressOf(p *part.View) (gpib.Address, bool) {
	if p.Type.Address != nil {
		return p.Type.Address(p)
	}
	_, has := p.Settings[part.ParamAddress]
	return instrument.AddressOf(p.Settings), has
}

// others is the parts on a link but one.
func (l *Link) others(p *part.View) (all []*part.View) {
	for _, e := range l.Ends {
		if e.Part != p {
			all = append(all, e.Part)
		}
	}
	return all
}

// addressedOn is the parts that the commands have made the talker or a listener.
func (w *walk) addressedOn(l *Link) []*part.View {
	talkers, listeners := l.GPIB.Addressed(w.at)
	return slices.DeleteFunc(l.others(nil), func(p *part.View) bool {
		own, known := addressOf(p)
		return !known || !slices.Contains(listeners, own) && !slices.Contains(talkers, own)
	})
}

// holder is the part that pulls a wire low at a time, or nil.
func (b *Bench) holder(l *Link, at engine.Time, mask uint64) *part.View {
	name, _ := gpib.Holders(l.Net, at, mask)
	return b.part(name)
}

// controller is the part that last asserted ATN or, if none has, one whose script might.
func (w *walk) controller(l *Link) *part.View {
	for _, at := range []engine.Time{w.at, lastChange(l.Net, gpib.ATN, w.at) - engine.Nanosecond} {
		if p := w.holder(l, at, gpib.ATN); p != nil {
			return p
		}
	}
	if i := slices.IndexFunc(l.Ends, func(e End) bool { return scripted(e.Part) }); i >= 0 {
		return l.Ends[i].Part
	}
	return nil
}

// lastByte is the last that a GPIB has carried, with when it was offered and taken.
func (w *walk) lastByte(l *Link, match func(gpib.Octet) bool) (o gpib.Octet, offered, taken engine.Time) {
	octets := l.GPIB.Octets
	for i, e := range latest(octets, w.at, recent) {
		o = gpib.Octet(e.Value)
		if o != 0 && i > octets.First() && match(o) {
			return o, octets.Entry(i - 1).At, e.At
		}
	}
	return 0, 0, 0
}

func isData(o gpib.Octet) bool { return !o.Command() && !o.Status() }

// gpibWire finds who should change a wire for p.
func (w *walk) gpibWire(l *Link, p *part.View, mask uint64, high bool) {
	switch {
	case high:
		w.held(l, p, mask)
	case mask == gpib.DAV:
		w.silence(l, p)
	case mask == gpib.NDAC:
		_, listeners := l.GPIB.Addressed(w.at)
		w.absent(l, p, listeners, "listen", "NDAC")
	case mask == gpib.SRQ:
		w.askLikeliest(l, p, "SRQ")
	default:
		w.peer(p)
	}
}

// held is for a wire that is low. Of several parts that pull it, one with no power is the first suspect.
func (w *walk) held(l *Link, p *part.View, mask uint64) {
	name, holders := gpib.Wires.Of(mask)[0], drivers(l.Ends[0].net(), w.at, mask, false)
	holders = slices.DeleteFunc(holders, func(h string) bool { return h == p.Name })
	if len(holders) == 0 {
		w.root(engine.Cause{At: w.at, Part: p.Name, Link: l.Name, Wires: []string{name}}, "%s holds it low itself", p.Name)
		return
	}
	holder := w.part(holders[max(slices.IndexFunc(holders, func(h string) bool { return !w.part(h).Powered() }), 0)])
	c := w.causes[len(w.causes)-1]
	c.Part = holder.Name
	if !holder.Powered() {
		c.At = since(holder, part.PowerColumn)
		w.root(c, "%s, and yet holds %s low%s", powerText(holder), name, consequences[mask])
		return
	}
	if last, _, _ := w.lastByte(l, isData); mask == gpib.NRFD && last.End() && scripted(holder) {
		w.add(c, "%s holds it low: it has taken no data since the END of the last message, as in an RFD holdoff that is never released", holder.Name)
	} else {
		w.add(c, "%s holds it low", holder.Name)
	}
	w.askAcross(l, holder, name)
}

// consequences is what it means that a handshake wire stays low.
var consequences = map[uint64]string{
	gpib.NDAC: ", so no byte is ever seen as accepted",
	gpib.NRFD: ", so no byte can be offered",
}

// silence is for a listener that is sent nothing.
func (w *walk) silence(l *Link, p *part.View) {
	if c := w.holder(l, w.at, gpib.ATN); c != nil {
		w.add(engine.Cause{At: w.at, Part: c.Name, Link: l.Name, Wires: []string{"ATN"}}, "%s asserts ATN, so no talker may send", c.Name)
		if c != p {
			w.askAcross(l, c, "DAV")
		}
		return
	}
	last, offered, taken := w.lastByte(l, func(gpib.Octet) bool { return true })
	talker := w.holder(l, offered, gpib.DAV)
	more := w.holder(l, w.at, gpib.DIO) != nil && w.at-taken < answering
	if last != 0 && isData(last) && !last.End() && talker != nil && talker != p && talker.Powered() && !more && endsLine(last) && w.controller(l) == p {
		_, short := last.Labels()
		w.add(engine.Cause{At: taken, Part: talker.Name, Link: l.Name, Wires: []string{"EOI"}},
			"the reply has arrived and ends in %s, but %s sends no EOI with it, and %s reads on for one", short, talker.Name, p.Name)
		w.blamed = talker.Name
		return
	}
	talkers, _ := l.GPIB.Addressed(w.at)
	if len(talkers) == 0 && last != 0 && isData(last) && talker != nil && talker != p { // It talks only.
		w.askAcross(l, talker, "DAV")
		return
	}
	w.absent(l, p, talkers, "talk", "DAV")
}

// absent is for the devices that the commands have addressed, none of which plays its role.
func (w *walk) absent(l *Link, p *part.View, addressed []gpib.Address, role, wire string) {
	roles, _ := l.GPIB.Roles.Before(w.at)
	c, others := l.on(roles.At, gpib.ATN), l.others(p)
	if controller := w.controller(l); controller != nil {
		c.Part = controller.Name
	}
	if own, known := addressOf(p); known && p.Type.Address == nil || len(addressed) > 1 {
		addressed = slices.DeleteFunc(addressed, func(a gpib.Address) bool { return known && a == own })
	}
	var present []string
	for _, other := range others {
		own, known := addressOf(other)
		i := slices.IndexFunc(addressed, func(a gpib.Address) bool { return a.Primary == own.Primary })
		switch {
		case !known:
		case i >= 0 && (own.Secondary == gpib.NoSecondary || own == addressed[i]):
			w.askAcross(l, other, wire)
			return
		default:
			present = append(present, fmt.Sprintf("%s is at %v", other.Name, own))
		}
	}
	// A part whose address is its software's business may be the one that is meant.
	if i := slices.IndexFunc(others, func(other *part.View) bool { _, known := addressOf(other); return !known }); i >= 0 {
		w.ask(others[i], wire)
		return
	}
	w.blamed = c.Part
	if len(addressed) == 0 {
		w.add(c, "no other device has been addressed to %s", role)
		w.peer(p)
		return
	}
	if present == nil {
		present = []string{p.Name + " is alone on the bus"}
	}
	w.add(c, "%v is addressed to %s, but no device has that address: %s", addressed[0], role, list(present))
}

// askLikeliest asks the device that p last spoke to, or failing that any other.
func (w *walk) askLikeliest(l *Link, p *part.View, wanted string) {
	others := l.others(p)
	if len(others) == 0 {
		w.root(engine.Cause{Part: p.Name}, "%s is alone on the bus", p.Name)
		return
	}
	addressed := w.addressedOn(l)
	i := slices.IndexFunc(others, func(other *part.View) bool { return slices.Contains(addressed, other) })
	if i < 0 {
		w.hunch = len(w.causes)
	}
	w.ask(others[max(i, 0)], wanted)
}

// messageEnd says how the last message to a device came to have no end.
func (w *walk) messageEnd(p *part.View) {
	l, _ := w.linkAt(p, "port")
	if l == nil {
		return
	}
	last, offered, taken := w.lastByte(l, isData)
	sender := w.holder(l, offered, gpib.DAV)
	if last == 0 || last.End() || sender == nil || w.glancing && w.at-taken < 10*answering {
		return
	}
	c := engine.Cause{At: taken, Part: sender.Name, Link: l.Name, Wires: []string{"EOI"}}
	w.blamed = sender.Name
	for i := l.GPIB.Edges.Count(taken); i < l.GPIB.Edges.Count(w.at); i++ {
		e := l.GPIB.Edges.Entry(i)
		if edge := gpib.Edge(e.Value); edge.Wire() == gpib.ATN {
			break
		} else if edge.Wire() == gpib.EOI && edge.Asserted() {
			c.At = e.At
			w.add(c, "%s asserted EOI %v after the last byte was accepted, and not with it", sender.Name, (e.At - taken).Rounded())
			return
		}
	}
	w.add(c, "%s's last byte was no LF, and came without EOI", sender.Name)
}
