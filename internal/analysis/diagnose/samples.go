package diagnose

import (
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// This file finds software that reads an answer from the wires before it has come, or after it has gone.

// sample is one look that software takes at some wires of a connector.
type sample struct {
	from, to engine.Time // A bus cycle latches the wires at some moment of its length.
	wires    uint64
	register *part.Register // Nil for a script on bare pins.
	awaited  bool           // It is part of a wait for a level, and gives the script no value.
}

// wiresShownBy returns the wires of a chip's connector that a read of a register gives, within a mask.
func wiresShownBy(chip *part.View, l *explain.Link, r *part.Register, mask uint16) (wires uint64) {
	if r == chip.Type.DataLines {
		return l.Data
	}
	for _, s := range chip.Type.Senses {
		if s.Field.In(mask) && slices.Contains(r.Fields, s.Field) {
			wires |= l.Net.Wires.Mask(s.Wire)
		}
	}
	return wires
}

// samples lists the looks that software takes at some wires of the part's connector in (from, to].
func (a *audit) samples(l *explain.Link, wires uint64, from, to engine.Time) (all []sample) {
	p := a.view
	if a.node.Scripted {
		for _, e := range explain.Between(p.Column(part.LookColumn), from, to) {
			if seen, _ := part.LookOf(e.Value); seen&wires != 0 {
				all = append(all, sample{from: e.At, to: e.At, wires: seen & wires})
			}
		}
		return all
	}
	_, d := a.bench.busOf(p)
	states, began := a.bench.processorOf(p).Column(firmware.StateColumn), from
	for _, e := range explain.Between(d.Cycles, from, to) {
		cycle := cpu.Cycle(e.Value)
		if cycle.Kind() == cpu.Begun {
			began = e.At
		}
		r := registerAt(p, cycle.Address())
		if cycle.Kind() != cpu.Read || r == nil {
			continue
		}
		s, mask := sample{from: began, to: e.At, register: r}, uint16(0xFF)
		if state := states.StateAt(began); state.Name == pollCall {
			s.awaited, mask = true, uint16(state.Wait.Mask)
		}
		s.wires = wiresShownBy(p, l, r, mask) & wires
		if s.wires != 0 {
			all = append(all, s)
		}
	}
	return all
}

// findMistimedSamples finds the answers on a part's connector that its software reads, and never while they are there.
func (a *audit) findMistimedSamples() {
	// Software that looks longer after an answer than this is taken to be about something else.
	const longestLag = engine.Millisecond
	p, end := a.view, explain.End{Part: a.node, Port: a.node.Port}
	l := a.LinkAt(end)
	readsPins := a.node.Scripted && hasColumn(p, part.LookColumn)
	readsRegisters := p.Type.DataLines != nil && a.node.Processor != nil
	if l == nil || !readsPins && !readsRegisters {
		return
	}
	if l.MayBeDamaged() || a.Found(explain.Contention, l) || a.hasFinding(lateSample.Name) {
		return
	}
	bus, ok := l.Bus.(explain.Answerer)
	if !ok {
		return
	}
	var readings []reading
	answers := slices.Collect(bus.Answers(a.Review, end))
	for i, answer := range answers {
		until := min(answer.Valid+longestLag, a.End)
		if i+1 < len(answers) {
			until = min(until, answers[i+1].Asked-1)
		}
		if answer.Wires == 0 {
			continue
		}
		if a.tookInHardware(answer.Asked, until) {
			if i > 0 && a.reportSkipped(l, bus, answers[i-1], readings) {
				return
			}
			continue
		}
		r := reading{answer, a.samples(l, answer.Wires, answer.Asked-1, until)}
		if s, missed := a.missedBy(l, r); missed {
			a.reportSample(l, bus, answer, s)
			return
		}
		if answer.Wires == l.Data && !answer.Optional {
			readings = append(readings, r)
		}
	}
	if isOneBehind(readings) {
		a.reportSample(l, bus, readings[0].Answer, readings[1].samples[0])
	}
}

// reportSkipped reports a byte that software has let pass unread, just before its chip begins to take bytes by itself.
func (a *audit) reportSkipped(l *explain.Link, bus explain.Answerer, answer explain.Answer, readings []reading) bool {
	last := len(readings) - 1
	isUnread := last >= 0 && readings[last].Answer == answer && len(readings[last].samples) == 0
	if !isUnread || l.Ends[0].Part != a.node {
		return false
	}
	w := a.walk(answer.Valid)
	w.Add(l.By(a.node.Name, answer.Valid, l.Data), "%s acknowledges the byte %s, and nothing reads it", a.node.Name, bus.Show(answer, answer.Value))
	if !w.reason(a.view, part.Intake) {
		return false
	}
	a.Report(w.Search, answer.Valid, unreadBytes)
	return true
}

// reading is an answer, and the samples that software takes from then until the next.
type reading struct {
	explain.Answer
	samples []sample
}

// isOneBehind reports whether software takes a sample for each answer, but always once the next has come. So it has
// none of the first, and two of the last.
func isOneBehind(all []reading) bool {
	last := len(all) - 1
	if last < 1 || all[0].Value == all[1].Value {
		return false
	}
	if len(all[0].samples) != 0 || len(all[last].samples) != 2 {
		return false
	}
	return !slices.ContainsFunc(all[1:last], func(r reading) bool { return len(r.samples) != 1 })
}

// missedBy returns the first sample that software takes of an answer, if none of them gives its value.
func (a *audit) missedBy(l *explain.Link, r reading) (first sample, missed bool) {
	answer, samples := r.Answer, r.samples
	net := l.Nets()[l.Side(explain.End{Part: a.node, Port: a.node.Port})]
	hits := func(s sample) bool {
		isRight := func(at engine.Time) bool { return (net.At(at).Ones^answer.Value)&s.wires == 0 }
		// A script on pins may change the wires in the instant in which it has looked at them.
		spansAnswer := s.from <= answer.Valid && answer.Valid <= s.to
		return isRight(s.from-1) || isRight(s.to) || spansAnswer
	}
	i := slices.IndexFunc(samples, func(s sample) bool { return !s.awaited })
	if i < 0 || slices.ContainsFunc(samples, hits) {
		return first, false
	}
	// The value may have been on the wires, and read, ahead of the edge that marks it as valid.
	came := explain.LastChange(net, answer.Wires, answer.Valid)
	return samples[i], came >= answer.Asked || !slices.ContainsFunc(a.samples(l, answer.Wires, came, answer.Asked), hits)
}

// tookInHardware reports whether a chip has itself latched a byte in (from, to].
func (a *audit) tookInHardware(from, to engine.Time) bool {
	for range a.Taken(from, to) {
		return true
	}
	return false
}

func (a *audit) hasFinding(rule string) bool {
	return slices.ContainsFunc(a.Findings, func(f engine.Finding) bool { return f.Rule == rule && f.Part == a.node.Name })
}

func (a *audit) reportSample(l *explain.Link, bus explain.Answerer, answer explain.Answer, s sample) {
	w, reader := a.walk(s.to), a.bench.viewOf(a.node.Controller())
	net := l.Nets()[l.Side(w.end(a.view, ""))]
	what := explain.List(l.Net.Wires.Of(s.wires))
	if s.register != nil {
		what = a.node.Name + "'s " + s.register.Name
	} else if answer.Wires == l.Data {
		what = "the data lines"
	}
	c := l.By(reader.Name, s.to, answer.Wires)
	c.Line = lineAt(reader, s.from).Line
	w.Add(c, "%s reads %s and gets %s, where %s is %s", reader.Name, what, bus.Show(answer, net.At(s.to).Ones), answer.What, bus.Show(answer, answer.Value))
	if s.to < answer.Valid {
		w.Root(c, "it reads too soon, before the answer has come")
	} else {
		gone := min(explain.NextFlip(net.Ones, answer.Wires, answer.Valid+l.Delay, s.to), s.to)
		w.Root(c, "it reads too late: the answer left the wires %v earlier", (s.to - gone).Rounded())
	}
	if answer.Optional {
		w.MarkAsGuess()
	}
	w.Advice = answer.Advice
	a.Report(w.Search, s.to, lateSample)
}
