package ieee1284

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// Review implements [explain.Bus].
func (l reasoner) Review(r *explain.Review) {
	if l.Unplugged() {
		if r.Over {
			r.FindHangs(l.Link)
			l.findStrobesUnplugged(r)
		}
		return
	}
	if r.Over {
		l.findRefusedID(r)
		l.findRefusedMode(r)
		l.findEmptyRead(r)
	}
	l.findLostEPPCycles(r)
	r.FindAlteredBytes(l.Link, dataLine, latchOf, wireTitle)
	l.findStuckBit(r)
	if r.Over {
		r.FindHangs(l.Link)
	}
	if !l.Captured() && l.Strands == nil {
		l.findBytesWithoutPower(r)
		l.findUntakenBytes(r)
		l.findUnstrobedBytes(r)
		l.findLastByteUnstrobed(r)
		l.findUndrivenData(r)
		l.explainUnnegotiated(r)
		l.explainUnterminated(r)
		l.findEPPTakenAsStrobe(r)
	}
	l.findStrobesInReset(r)
	r.JudgeTimings(l.Link, explain.Timings{Rules: timingRules(), Unsteady: dataHold.name, Crossings: l.crossings})
}

// latchOf returns a moment at which the data lines hold a byte, given an entry of the decoder's octets.
func latchOf(e engine.Entry) (engine.Time, bool) {
	o := Octet(e.Value)
	return e.At - 1, o.What() != Begun && o.Phase() != NibbleMode
}

// name returns the name of the part at one end of the cable, and what a sentence calls it. A capture has only the latter.
func (l reasoner) name(side int) (part, words string) {
	if l.Captured() {
		return "", [2]string{"the host", "the peripheral"}[side]
	}
	return l.Ends[side].Part.Name, l.Ends[side].Part.Name
}

// crossings yields each data byte in (from, to].
func (l reasoner) crossings(from, to engine.Time) iter.Seq[explain.Crossing] {
	return func(yield func(explain.Crossing) bool) {
		octets, began := l.d.Octets, from
		for i, e := range explain.Between(octets, from, to) {
			o := Octet(e.Value)
			if o.What() == Begun {
				began = e.At
			}
			if o.What() != DataByte {
				continue
			}
			c := explain.Crossing{From: began - 1, To: engine.Longest, Byte: o.Byte()}
			if i+1 < octets.Len() {
				c.To = octets.Entry(i+1).At + l.Delay
			}
			c.Receivers = l.receiverOf(o)
			if o.Phase() == NibbleMode {
				c.Pieces = l.nibbles(c)
			}
			if !yield(c) {
				return
			}
		}
	}
}

// receiverOf returns the part that a byte is for, unless it may be for one further down a chain.
func (l reasoner) receiverOf(o Octet) []*explain.Part {
	p := l.Ends[1].Part
	if o.Reverse() {
		p = l.Ends[0].Part
	}
	if p.PassesOn || l.Strands != nil && !o.Phase().isECP() {
		return nil
	}
	return []*explain.Part{p}
}

// nibbles returns the two halves of a byte of nibble mode, each from its event 9 until its event 11.
func (l reasoner) nibbles(c explain.Crossing) (halves []explain.Piece) {
	for _, e := range explain.Between(l.d.Edges, c.From, c.To) {
		switch event := Edge(e.Value).Event(); {
		case event == 9:
			halves = append(halves, explain.Piece{From: e.At - 1, To: c.To, Wires: nibbleLines, Ones: l.Net.At(e.At).Ones & nibbleLines})
		case event == 11 && halves != nil:
			halves[len(halves)-1].To = e.At
		}
	}
	return halves
}

// findBytesWithoutPower counts the bytes that the host sends to a peripheral that is off.
func (l reasoner) findBytesWithoutPower(r *explain.Review) {
	host, p := l.Ends[0].Part, l.Ends[1].Part
	for _, e := range explain.Between(p.Power, explain.Origin, r.End) {
		if e.Value != 0 {
			continue
		}
		until, back := r.End, ""
		if next, ok := p.Power.After(e.At); ok {
			until, back = next.At, fmt.Sprintf(" until %v", next.At.Rounded())
		}
		from := max(e.At+explain.MaxResponseTime, r.Horizon) // A byte may be on its way as the power goes.
		if e.At == 0 {
			from = r.Horizon
		}
		before, _ := l.d.Totals(from)
		after, _ := l.d.Totals(until)
		if from >= until || after == before || p.Powered(from) {
			continue
		}
		var first explain.Crossing
		for first = range l.crossings(from, until) {
			break
		}
		s := r.Search(first.From + 1)
		s.Add(l.By(host.Name, s.At, NStrobe), "%s strobes %s into nothing; the first is %s", host.Name, spell.Plural(after-before, "byte"), explain.ByteText(first.Byte))
		s.Root(engine.Cause{At: e.At, Part: p.Name}, "%s%s", s.PowerText(p), back)
		r.Report(s, s.At, strobedWithoutPower)
		return
	}
}

// findUntakenBytes finds bytes of compatibility mode that a peripheral with power does not take, and says why.
func (l reasoner) findUntakenBytes(r *explain.Review) {
	host, p := l.Ends[0].Part, l.Ends[1].Part
	// An explanation that only passes through the peripheral, as it waits for more, says nothing of the bytes that it missed.
	told := r.Explained(p) && slices.ContainsFunc(r.Findings, func(f engine.Finding) bool {
		breaksProtocol := f.Link == l.Name && f.Severity == engine.Error && f.Rule != explain.Stall
		return breaksProtocol || f.Causes != nil && f.Part == p.Name
	})
	if r.Found(explain.LostBytes, l.Link) || told || l.MayBeDamaged() {
		return
	}
	compatible := func(yield func(explain.Crossing) bool) {
		for c := range l.crossings(max(explain.Tail(l.d.Octets, explain.MaxScanEntries), r.Horizon), r.End-explain.MaxResponseTime) {
			if l.phaseAt(c.From+1) == Compatibility && p.Powered(c.From+1) && !yield(c) {
				return
			}
		}
	}
	d := l.CheckDelivery(compatible)
	if d.Lost == 0 {
		return
	}
	s := r.Search(d.FirstLost.From + 1)
	s.Add(l.By(p.Name, s.At, NStrobe), "%s does not take %s that %s strobes; the first is %s", p.Name, spell.Plural(d.Lost, "byte"), host.Name, explain.ByteText(d.FirstLost.Byte))
	// What counts is how things stand as the strobe arrives, which may be well after the data.
	offered := s.At
	s.Seek(min(explain.NextFlip(l.Net.Ones, NStrobe, d.FirstLost.From, r.End), r.End) + l.Delay)
	if p.Model.Reason(s, explain.Intake) {
		s.Final = true
		r.Report(s, offered, strobedUntaken)
	}
}

// findUnstrobedBytes finds a host that puts a text on the data lines of a plain device, and never strobes at all.
func (l reasoner) findUnstrobedBytes(r *explain.Review) {
	const least = 3
	host, p := l.Ends[0].Part, l.Ends[1].Part
	strobed := explain.LastChange(l.Net, NStrobe, r.End) > 0 || l.d.Octets.Len() > 0 || l.d.Phases.Len() > 1
	holdsWholeRun := r.Over && r.Horizon == 0
	isPlainDevice := p.Controller() == nil && !l.MayBeDamaged()
	if !holdsWholeRun || strobed || !isPlainDevice {
		return
	}
	if r.Explained(host) {
		return
	}
	var shown []engine.Entry
	for _, e := range explain.Between(l.d.Edges, 0, r.End) {
		if edge := Edge(e.Value); edge.Event() == eventCompatData && len(shown) < explain.MaxScanEntries {
			b := edge.Byte()
			endsLine := b == '\r' || b == '\n'
			if !explain.IsPrintable(b) && !endsLine { // A probe of the port, or a chain's preamble.
				return
			}
			shown = append(shown, e)
		}
	}
	if len(shown) < least {
		return
	}
	s, sender := r.Search(r.End), l.hostSoftware()
	s.Add(l.By(host.Name, shown[0].At, Data), "%s puts a text on the data lines, beginning with %s, and %s takes none of it", host.Name, explain.ByteText(Edge(shown[0].Value).Byte()), p.Name)
	s.Root(l.By(sender.Name, shown[0].At, NStrobe), "%s never pulses nStrobe", sender.Name)
	r.Report(s, shown[0].At, neverStrobed)
}

// WorthReporting implements [explain.Bus]. A driver that gives up on a peripheral that says it is busy has done its job.
func (l reasoner) WorthReporting(r *explain.Review, s *explain.Search, h bus.Hold) bool {
	saysBusy := l.Far != nil && explain.Drivers(l.Far, s.At, Busy, true) != nil
	isFault := s.Final && (r.AnyRunning() || !saysBusy)
	return l.Captured() || h.Rule.Name != busyHeld.Name || isFault
}

// findStuckBit finds a dead data line from the text that a sender sends, where its drivers cannot be seen.
func (l reasoner) findStuckBit(r *explain.Review) {
	for side := range 2 {
		onlyTextShows := l.Captured() || l.Ends[side].Part.Probe
		if !onlyTextShows || r.Found(explain.DataLine, l.Link) {
			continue
		}
		var data []byte
		var from engine.Time
		for _, e := range explain.Between(l.d.Octets, explain.Tail(l.d.Octets, 2*explain.MaxScanEntries), r.End) {
			if o := Octet(e.Value); o.What() == DataByte && o.Reverse() == (side == 1) && o.Phase() != NibbleMode {
				data = append(data, o.Byte())
				if len(data) == 1 {
					from = e.At
				}
			}
		}
		g, ok := explain.FindStuckBit([][]byte{data}, l.ByteOf(^l.Missing))
		if !ok {
			continue
		}
		name, words := l.name(side)
		s, wire := r.Search(from), Byte(g.Bit)
		s.Add(l.On(from, wire), "%s sends %s", words, g.Evidence())
		s.Root(l.By(name, from, wire), "D%d (pin %d) stays %s in every byte: the wire or its driver is faulty, so %s",
			bits.TrailingZeros8(g.Bit), ConnectorPins(wire)[0], explain.LevelText(g.Set), g.Effect())
		r.Report(s, from, dataLine)
	}
}
