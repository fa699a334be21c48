package explain

import (
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Bus is the reasoning that belongs to one kind of link. An implementation embeds [Plain] for what it leaves out.
type Bus interface {
	// WhyLevel finds why an undamaged wire is not at the level that is wanted. stays is the cause, just added, that
	// says how long the wire has had its level.
	WhyLevel(s *Search, c Level, wire uint64, stays engine.Cause)
	// WhyMove finds why the others on the link do not make a move.
	WhyMove(*Search, Move)
	// BlameWire makes a damaged wire the root.
	BlameWire(*Search, Damage)
	// Floating lists an undriven wire with the others that the same driver would hold, and puts them in words.
	Floating(wire uint64) (names []string, words string)
	// Progress says how far the data had got by a time, as a clause that begins with a comma. It may be empty.
	Progress(at engine.Time) string
	// Parties returns the part that a hold keeps waiting, and the one that owes its edge. Either is nil if it is not known.
	Parties(*Search, bus.Hold) (waiter, mover *Part)
	// Lasts reports whether the wires never come out of the hold that they are in at a time.
	Lasts(r *Review, h bus.Hold, at engine.Time) bool
	// WorthReporting reports whether the explanation of a hold that lasts deserves a finding.
	WorthReporting(*Review, *Search, bus.Hold) bool
	// Partners lists the parts that p is dealing with.
	Partners(s *Search, p *Part) []*Part
	// RightfulDriver returns the part that may drive some wires at a time, with the reason. It is nil if that is not known.
	RightfulDriver(at engine.Time, wires uint64) (p *Part, why string)
	// Review reports the faults that no single edge shows.
	Review(*Review)
}

// Plain reasons about any link from its drivers alone.
type Plain struct{ *Link }

// WhyLevel asks the part that holds the wire, or else the one that drove it last, or else the only other one.
func (b Plain) WhyLevel(s *Search, c Level, wire uint64, stays engine.Cause) {
	self := func(name string) bool { return name == c.End.Part.Name }
	if holders := slices.DeleteFunc(b.Drivers(s.At, wire, !c.High), self); len(holders) > 0 {
		stays.Part = holders[0]
		s.Add(stays, "%s holds it %s", stays.Part, LevelText(!c.High))
		s.Ask(s.Part(stays.Part), c.Wire)
		return
	}
	if last := slices.DeleteFunc(b.Drivers(stays.At-1, wire, c.High), self); len(last) > 0 {
		s.Ask(s.Part(last[0]), c.Wire)
	} else if others := b.Others(c.End.Part); len(others) == 1 {
		s.Ask(others[0], c.Wire)
	}
}

// WhyMove asks the first of the other parts, which is the leading one if there is such.
func (b Plain) WhyMove(s *Search, c Move) {
	if others := b.Others(c.End.Part); c.Topic == Peer && len(others) > 0 {
		s.AskAcross(b.Link, others[0], Anything)
	}
}

// BlameWire implements [Bus].
func (b Plain) BlameWire(s *Search, d Damage) {
	s.Root(b.On(d.First, d.Wire), "%s", b.Describe(d, s.At, b.Net.Wires.Of(d.Wire)[0]))
}

// Floating implements [Bus].
func (b Plain) Floating(wire uint64) ([]string, string) {
	names := b.Net.Wires.Of(wire)
	return names, List(names)
}

// Progress implements [Bus].
func (Plain) Progress(engine.Time) string { return "" }

// Parties goes by the two ends of a cable, and on a bus by who holds the wire.
func (b Plain) Parties(s *Search, h bus.Hold) (waiter, mover *Part) {
	switch {
	case b.Far != nil && h.Leader:
		return b.Ends[1].Part, b.Ends[0].Part
	case b.Far != nil:
		return b.Ends[0].Part, b.Ends[1].Part
	case b.Unplugged():
		return b.Ends[0].Part, nil
	}
	if holders := b.Drivers(s.At, h.Wire, b.Net.At(s.At).High(h.Wire)); len(holders) > 0 {
		mover = s.Part(holders[0])
	}
	if others := b.Others(mover); mover != nil && len(others) == 1 {
		waiter = others[0]
	}
	return waiter, mover
}

// Lasts implements [Bus].
func (b Plain) Lasts(r *Review, h bus.Hold, at engine.Time) bool {
	return LastChange(b.Net, h.Wire, r.End) <= at
}

// WorthReporting implements [Bus].
func (Plain) WorthReporting(*Review, *Search, bus.Hold) bool { return true }

// Partners implements [Bus].
func (b Plain) Partners(_ *Search, p *Part) []*Part { return b.Others(p) }

// RightfulDriver implements [Bus].
func (Plain) RightfulDriver(engine.Time, uint64) (*Part, string) { return nil, "" }

// Review implements [Bus].
func (b Plain) Review(r *Review) {
	if r.Over {
		r.FindHangs(b.Link)
	}
}
