package diagnose

import (
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// verdict is a peripheral's answer to a negotiation.
type verdict struct {
	at       engine.Time
	request  ieee1284.Request
	accepted bool
}

func (l *Link) verdicts(end engine.Time) (all []verdict) {
	for _, phase := range between(l.Cable.Phases, tail(l.Cable.Phases, reach), end) {
		if ieee1284.Phase(phase.Value) != ieee1284.Negotiation {
			continue
		}
		over := end
		if next, ok := l.Cable.Phases.After(phase.At); ok {
			over = next.At
		}
		for _, e := range between(l.Cable.Edges, phase.At, over) {
			if edge := ieee1284.Edge(e.Value); edge.Event() == 6 {
				request := ieee1284.Request(edge.Byte())
				all = append(all, verdict{e.At, request, !l.Net.At(e.At).Low(ieee1284.Select) == request.Xflag(true)})
			}
		}
	}
	return all
}

// deviceID finds a peripheral that never gives its Device ID, in a mode that it has. The decoder judges an ID's length.
func (r *review) deviceID(l *Link) {
	quiet := r.end - lastChange(l.Net, ieee1284.All, r.end)
	if quiet >= longRest || r.anyScript(failed) || r.anyScript(running) && quiet > engine.Millisecond {
		l.Cable.ConcludeID()
	}
	all := l.verdicts(r.end)
	has := func(mode ieee1284.Request) bool {
		return mode == ieee1284.RequestNibble || slices.ContainsFunc(all, func(v verdict) bool { return v.accepted && v.request == mode })
	}
	asks := slices.DeleteFunc(slices.Clone(all), func(v verdict) bool { return v.request == v.request.Mode() || !v.accepted && !has(v.request.Mode()) })
	if len(asks) == 0 || l.Missing&ieee1284.Select != 0 || slices.ContainsFunc(asks, func(v verdict) bool { return v.accepted }) {
		return
	}
	v, w := asks[0], r.walk(asks[0].at)
	name, words := l.name(1)
	w.add(l.by(name, v.at, ieee1284.Select), "%s speaks IEEE 1284 and has %v, and declines only the Device ID: Select (Xflag) low means no to the request %02X, "+
		"though it means yes to 00, plain nibble mode", words, v.request.Mode(), byte(v.request))
	w.blamed = name
	if !l.captured() && !w.blameWireIfDamaged(l, ieee1284.Select) {
		w.reason(l.Ends[1].Part, part.DeviceID)
	}
	w.final = true
	r.report(w, v.at, idRefused, "IEEE 1284, 7.4.2")
}
