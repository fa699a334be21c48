package diagnose

import (
	"fmt"
	"slices"
	"sort"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// answering is longer than any part takes to answer an edge. Until a link has been quiet so long, its parts'
// states may be about to change.
const answering = 3 * engine.Microsecond

func levelText(high bool) string {
	if high {
		return "high"
	}
	return "low"
}

// lastChange is when any wire of mask last changed, or 0.
func lastChange(net *engine.Net, mask uint64, at engine.Time) engine.Time {
	return engine.Time(sort.Search(int(at/engine.Nanosecond)+1, func(ns int) bool {
		var sum [1]engine.Summary
		from := engine.Time(ns) * engine.Nanosecond
		net.Ones.Sample(from, max(at-from, 1), sum[:])
		return sum[0].Flipped&mask == 0 || from >= at
	})) * engine.Nanosecond
}

// drivers names the parts that drive any wire of mask to a level, or mean to.
func drivers(net *engine.Net, at engine.Time, mask uint64, high bool) (names []string) {
	for _, tap := range net.Taps() {
		driven, ones := tap.Meant(at)
		if !high {
			ones = ^ones
		}
		if driven&ones&mask != 0 && !slices.Contains(names, tap.Part) {
			names = append(names, tap.Part)
		}
	}
	return names
}

// wire finds out why a wire does not reach a level at one end.
func (w *walk) wire(e End, name string, high bool) {
	net := e.net()
	mask := net.Wires.Mask(name)
	if (net.At(w.at).Field(mask) == 1) == high {
		return
	}
	w.wanted = engine.Wait{Wire: name, High: high}
	l, side := w.linkAt(e.Part, e.Port)
	if l == nil {
		w.root(engine.Cause{Part: e.Part.Name, Wires: withOthers(mask, net)}, "nothing is plugged into %s.%s, so nothing drives %s", e.Part.Name, e.Port, otherLines(mask, net))
		return
	}
	c := engine.Cause{At: lastChange(net, mask, w.at), Link: l.Name, Wires: []string{name}}
	w.add(c, "%s", l.stays(mask, !high, c.At))
	switch d := w.damaged(e, name); {
	case d != nil:
		w.blameWire(l, *d)
	case l.GPIB != nil:
		w.gpibWire(l, e.Part, mask, high)
	default:
		w.cableWire(l, side, mask, c)
	}
}

// stays says that a wire has had a level since a time, and how far a cable's data had got by then.
func (l *Link) stays(wire uint64, high bool, since engine.Time) string {
	text := fmt.Sprintf("%s has been %s %s", l.Net.Wires.Of(wire)[0], levelText(high), sinceText(since))
	if l.Cable != nil {
		if crossed, _ := l.Cable.Totals(since); crossed > 0 {
			text += fmt.Sprintf(", at byte %d", crossed)
		}
	}
	return text
}

// withOthers lists a wire that floats, and the rest that the same driver would hold.
func withOthers(mask uint64, net *engine.Net) []string {
	if slices.Equal(net.Wires, ieee1284.Wires) && mask&ieee1284.Status != 0 {
		return slices.Concat(net.Wires.Of(mask), net.Wires.Of(ieee1284.Status&^mask))
	}
	return net.Wires.Of(mask)
}

// otherLines is [withOthers] in words.
func otherLines(mask uint64, net *engine.Net) string {
	names := withOthers(mask, net)
	if len(names) > 1 {
		return names[0] + " or any other status line"
	}
	return names[0]
}

const floatingText = "they float high, which looks like busy and out of paper"

func (w *walk) cableWire(l *Link, side int, mask uint64, c engine.Cause) {
	far, wires := l.Ends[1-side], ieee1284.Wires.Of(l.across(mask, side))
	switch {
	case len(wires) == 0:
		w.root(c, "the cable has no wire for it")
	case far.Part.Powered() && isProbe(far.Part) && side == 0 && mask&ieee1284.Status != 0 && !w.glancing &&
		drivers(far.net(), w.at, ieee1284.Status, true) == nil && drivers(far.net(), w.at, ieee1284.Status, false) == nil:
		c.Part, c.Wires = far.Part.Name, withOthers(mask, far.net())
		w.add(c, "%s does not drive %s, as if it were off or unplugged: %s", c.Part, otherLines(mask, far.net()), floatingText)
		w.ask(far.Part, wires[0])
	case far.Part.Powered():
		w.askAcross(l, far.Part, wires[0])
	case side == 1 || mask&ieee1284.Status == 0:
		w.unpowered(far.Part)
	default:
		c.At, c.Part = since(far.Part, part.PowerColumn), far.Part.Name
		if c.At == 0 {
			c.Wires = withOthers(mask, far.net())
		}
		w.root(c, "%s, and nothing drives %s: %s", powerText(far.Part), otherLines(mask, far.net()), floatingText)
	}
}

// askAcross is ask, for a part on a link that may be in full flow.
func (w *walk) askAcross(l *Link, p *part.View, wanted string) {
	if w.glancing && p.Powered() && !scripted(p) && w.at-lastChange(l.Ends[0].net(), ^uint64(0), w.at) < answering {
		w.add(engine.Cause{At: w.at, Part: p.Name}, "it is %s's turn", p.Name)
		return
	}
	w.ask(p, wanted)
}

// across is the wires that those of mask, at one end of a cable, are joined to at the other.
func (l *Link) across(mask uint64, side int) (wires uint64) {
	if l.Strands == nil {
		return mask
	}
	for _, s := range l.Strands {
		if s[side]&mask != 0 {
			wires |= s[1-side]
		}
	}
	return wires
}

// peer goes on to the far end of a part's cable, or to the controller of its GPIB.
func (w *walk) peer(p *part.View) {
	switch l, side := w.linkAt(p, "port"); {
	case l == nil:
		w.root(engine.Cause{Part: p.Name}, "nothing is plugged into %s.port", p.Name)
	case l.Cable != nil:
		w.askAcross(l, l.Ends[1-side].Part, part.Anything)
	default:
		if c := w.controller(l); c != nil && c != p {
			w.ask(c, "ATN")
		}
	}
}

// negotiation says how a peripheral comes to be in compatibility mode.
func (w *walk) negotiation(p *part.View) {
	l, _ := w.linkAt(p, "port")
	if l == nil {
		return
	}
	host := l.Ends[0].Part
	w.hunch = len(w.causes)
	if processor := w.processorOf(host); processor != nil {
		host = processor
	}
	c, phases := l.by(host.Name, 0, ieee1284.NSelectIn), l.Cable.Phases
	after, left := ieee1284.Negotiation, w.at
	for _, e := range latest(phases, w.at, reach) {
		if phase := ieee1284.Phase(e.Value); phase != ieee1284.Negotiation {
			after = phase
			if phase == ieee1284.Compatibility {
				left = min(left, e.At)
			}
			continue
		}
		next, _ := phases.After(e.At)
		o, _, _, _ := l.Cable.Around(max(next.At-1, e.At))
		c.At = e.At
		switch {
		case o.What() != ieee1284.RequestValue:
			c.Part, c.Wires = p.Name, []string{"nAck"}
			w.add(c, "%s got no answer when it tried to negotiate, at %v", host.Name, e.At.Rounded())
		case after == ieee1284.Termination:
			c.Part, c.Wires = p.Name, []string{"Select"}
			w.add(c, "%s refused %v at %v, so that mode was never entered", p.Name, ieee1284.Request(o.Byte()), e.At.Rounded())
		case left < w.at:
			c.At = left
			w.add(c, "the link left %v at %v, and %s has negotiated no mode since", ieee1284.Request(o.Byte()), left.Rounded(), host.Name)
		default: // The wires and the peripheral disagree, which only damage explains.
			return
		}
		w.blamed = c.Part
		return
	}
	c.At = w.at
	w.add(c, "%s has never negotiated another mode", host.Name)
	w.blamed = host.Name
}
