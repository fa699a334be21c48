package explain

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// Bus is the reasoning that belongs to one kind of link. An implementation embeds [Plain] for what it leaves out.
type Bus interface {
	// WhyLevel finds who owes the edge that a sound wire lacks. The cause that says so has just been added.
	WhyLevel(s *Search, c Level, wire uint64, stays engine.Cause)
	WhyMove(*Search, Move)
	// BlameWire makes a damaged wire the root.
	BlameWire(*Search, Damage)
	// Floating lists an undriven wire with the others that the same driver would hold, and puts them in words.
	Floating(wire uint64) (names []string, words string)
	// Progress says how far the data had got by a time, as a clause that begins with a comma. It may be empty.
	Progress(at engine.Time) string
	// Clause finds the document and clause that the words of a part's wait cite, or returns "".
	Clause(wait string) string
	// Partners lists the parts that p is dealing with.
	Partners(s *Search, p *Part) []*Part
	// Rightful is the part that may drive some wires at a time, with the reason. It is nil if that is not known.
	Rightful(at engine.Time, wires uint64) (p *Part, why string)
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

// WhyMove asks the only other part, or the one that leads.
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

// Clause implements [Bus].
func (Plain) Clause(string) string { return "" }

// Partners implements [Bus].
func (b Plain) Partners(_ *Search, p *Part) []*Part { return b.Others(p) }

// Rightful implements [Bus].
func (Plain) Rightful(engine.Time, uint64) (*Part, string) { return nil, "" }

// Review implements [Bus].
func (Plain) Review(*Review) {}
