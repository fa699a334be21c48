package ieee1284

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// This file finds a request that a peripheral refuses, or accepts with nothing to send.

// verdict is a peripheral's answer to a negotiation.
type verdict struct {
	at       engine.Time
	request  Request
	accepted bool
}

func (l reasoner) verdicts(end engine.Time) (all []verdict) {
	for _, phase := range explain.Between(l.d.Phases, explain.Tail(l.d.Phases, explain.MaxScanEntries), end) {
		if Phase(phase.Value) != Negotiation {
			continue
		}
		over := end
		if next, ok := l.d.Phases.After(phase.At); ok {
			over = next.At
		}
		for _, e := range explain.Between(l.d.Edges, phase.At, over) {
			if edge := Edge(e.Value); edge.Event() == 6 {
				request := Request(edge.Byte())
				all = append(all, verdict{e.At, request, !l.Net.At(e.At).Low(Select) == request.Xflag(true)})
			}
		}
	}
	return all
}

// findRefusedID finds a peripheral that never gives its Device ID, in a mode that it has. The decoder judges an ID's length.
func (l reasoner) findRefusedID(r *explain.Review) {
	quiet := r.End - explain.LastChange(l.Net, All, r.End)
	hostHasMovedOn := r.AnyRunning() && quiet > engine.Millisecond
	if quiet >= explain.LongRest || r.AnyFailed() || hostHasMovedOn {
		l.d.checkID()
	}
	all := l.verdicts(r.End)
	has := func(mode Request) bool {
		return mode == RequestNibble || slices.ContainsFunc(all, func(v verdict) bool { return v.accepted && v.request == mode })
	}
	asks := slices.DeleteFunc(slices.Clone(all), func(v verdict) bool {
		lacksMode := !v.accepted && !has(v.request.Mode())
		return v.request == v.request.Mode() || lacksMode
	})
	if len(asks) == 0 || l.Missing&Select != 0 || slices.ContainsFunc(asks, func(v verdict) bool { return v.accepted }) {
		return
	}
	v, s := asks[0], r.Search(asks[0].at)
	name, words := l.name(1)
	s.Add(l.By(name, v.at, Select), "%s speaks IEEE 1284 and has %v, and declines only the Device ID: Select (Xflag) low means no to the request %02X, "+
		"though it means yes to 00, plain nibble mode", words, v.request.Mode(), byte(v.request))
	s.Blamed = name
	if !l.Captured() && !s.BlameWireIfDamaged(l.Link, Select) {
		l.Ends[1].Part.Model.Reason(s, explain.DeviceID)
	}
	s.Final = true
	r.Report(s, v.at, idRefused)
}

// findRefusedMode finds a script that fails straight after a refusal. A host that only tries a mode has done no wrong.
func (l reasoner) findRefusedMode(r *explain.Review) {
	all := l.verdicts(r.End)
	if len(all) == 0 || l.Captured() || r.Found(idRefused.Name, l.Link) {
		return
	}
	v, p := all[len(all)-1], l.Ends[1].Part
	if v.accepted || r.Explained(p) {
		return
	}
	s := r.Search(v.at)
	switch crossed, _ := l.d.Totals(r.End); {
	case r.AnyFailed() && r.End-v.at <= engine.Millisecond:
		s.Add(l.By(p.Name, v.at, Select), "%s refuses %v, just before a script fails", p.Name, v.request)
	case crossed == 0 && len(all) == 1:
		s.Add(l.By(p.Name, v.at, Select), "%s refuses %v, the only mode that it is asked for, and no data crosses", p.Name, v.request)
	default:
		return
	}
	s.Blamed = p.Name
	if !s.BlameWireIfDamaged(l.Link, Select) && p.Model.Reason(s, explain.Consent) {
		s.Final = true
		r.Report(s, v.at, modeRefused)
	}
}

// findEmptyRead finds a script that fails straight after a peripheral has said that it has no data.
func (l reasoner) findEmptyRead(r *explain.Review) {
	all := l.verdicts(r.End)
	isSoundBench := !l.Captured() && !l.MayBeDamaged()
	if len(all) == 0 || !isSoundBench || !r.AnyFailed() {
		return
	}
	v, p := all[len(all)-1], l.Ends[1].Part
	reads := v.accepted && (v.request == RequestNibble || v.request == RequestByte)
	saysNone := l.Net.At(v.at).High(NFault) && explain.LastChange(l.Net, NAck, r.End) <= v.at+engine.Nanosecond
	failsOnEmptyRead := reads && saysNone && r.End-v.at <= engine.Millisecond
	if !failsOnEmptyRead || r.Explained(p) {
		return
	}
	s := r.Search(v.at)
	s.Root(l.By(p.Name, v.at, NFault), "%s enters %v with nFault high, which says that it has no data, just before a script fails", p.Name, v.request)
	s.MarkAsGuess()
	r.Report(s, v.at, nothingToRead)
}
