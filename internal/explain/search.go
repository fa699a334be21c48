package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Stall is the rule of a hang's finding.
const Stall = "stall"

// Search is one explanation in the making.
type Search struct {
	*Bench
	At engine.Time
	// StillRunning is true if the bench may be in full flow, so that a wait need not be a fault.
	StillRunning bool
	Chain

	concluded bool
	visited   map[Condition]bool
	damage    map[*Link][]Damage
}

// Chain holds what a search has found so far. To undo a lead that comes to nothing, restore an earlier copy.
type Chain struct {
	Causes    []engine.Cause
	Blamed    string // The part at fault so far.
	Advice    string
	Owed      bus.Rule // The rule of the first owed edge that the search has come to.
	Final     bool     // The last cause is the root, whatever else is wrong.
	Revisited string   // The part that the search has come back to, as it does in a deadlock.
	Wanted    Level    // The level that is wanted of the last wire that the search has come to.

	firstGuess int // If not 0, the index of the first cause that holds only if the wires are sound.
}

// Search starts an explanation at a time.
func (b *Bench) Search(at engine.Time) *Search {
	s := &Search{Bench: b, visited: map[Condition]bool{}}
	s.Seek(at)
	return s
}

// Seek moves the search in time.
func (s *Search) Seek(at engine.Time) {
	s.At = at
	s.damage = map[*Link][]Damage{}
}

// Follow has a condition's owner say why it does not hold.
func (s *Search) Follow(c Condition) { c.why(s) }

// Ask finds out why a part does not give something.
func (s *Search) Ask(p *Part, name string) { s.Follow(Output{Part: p, Name: name}) }

// AskAcross is [Search.Ask] for a part across a link. If the link is in full flow, the part may only be about to answer.
func (s *Search) AskAcross(l *Link, p *Part, name string) {
	answering := s.StillRunning && s.At-LastChange(l.Net, ^uint64(0), s.At) < MaxResponseTime
	if answering && p.Powered(s.At) && !p.Scripted {
		s.Add(engine.Cause{At: s.At, Part: p.Name}, "it is %s's turn", p.Name)
		return
	}
	s.Ask(p, name)
}

// Enter marks a condition of p's as visited, and reports whether the search comes to it for the first time.
func (s *Search) Enter(p *Part, c Condition) bool {
	if s.visited[c] {
		s.Revisited = p.Name
		return false
	}
	s.visited[c] = true
	return true
}

// Add adds a cause.
func (s *Search) Add(c engine.Cause, format string, args ...any) {
	c.Text, c.Seen = fmt.Sprintf(format, args...), s.At
	s.Causes = append(s.Causes, s.anchored(c))
}

// Root adds the last cause. Its part, if it has one, is at fault.
func (s *Search) Root(c engine.Cause, format string, args ...any) {
	s.Add(c, format, args...)
	s.Blamed, s.Final, s.Revisited = c.Part, true, ""
}

// AssumeSoundWires marks the causes from here on as holding only if the wires are sound. Damage that is found replaces them.
func (s *Search) AssumeSoundWires() { s.firstGuess = cmp.Or(s.firstGuess, len(s.Causes)) }

// MarkAsGuess marks the last cause as likely, and not proved.
func (s *Search) MarkAsGuess() {
	last := &s.Causes[len(s.Causes)-1]
	if !last.Guess {
		last.Text, last.Guess = last.Text+" (a likely cause, not a proved one)", true
	}
}

// anchored gives a cause about a part something to point at, if it has nothing: its script's line, or the wire that
// has led to it.
func (s *Search) anchored(c engine.Cause) engine.Cause {
	p := s.Part(c.Part)
	if p == nil || c.Line > 0 || c.Register != "" {
		return c
	}
	if p.Scripted && (c.Wires == nil || p.Port != "") {
		c.Line = p.Model.Script(c.At).Line
	}
	if c.Line > 0 || c.Wires != nil {
		return c
	}
	for _, before := range slices.Backward(s.Causes) {
		if l := s.Link(before.Link); l != nil && l.Has(p) {
			c.Link, c.Wires = before.Link, before.Wires
			break
		}
	}
	return c
}

// Mentions reports whether the search has come to any of some wires.
func (s *Search) Mentions(l *Link, wires uint64) bool {
	return slices.ContainsFunc(s.Causes, func(c engine.Cause) bool {
		return (c.Link == l.Name) && slices.ContainsFunc(c.Wires, func(name string) bool { return l.Net.Wires.Mask(name)&wires != 0 })
	})
}

// PowerText says that a part has no power, and since when.
func (s *Search) PowerText(p *Part) string {
	if at := s.PowerChange(p); at > 0 {
		return fmt.Sprintf("%s lost power at %v", p.Name, at.Rounded())
	}
	return p.Name + " has no power"
}

// PowerChange returns when a part's power last came or went.
func (s *Search) PowerChange(p *Part) engine.Time {
	e, _ := p.Power.Before(s.At)
	return e.At
}

// Unpowered makes a part's lack of power the root.
func (s *Search) Unpowered(p *Part) {
	c := engine.Cause{At: s.PowerChange(p), Part: p.Name}
	if on, comes := p.Power.After(s.At); comes && c.At == 0 && !s.StillRunning {
		s.Root(c, "%s until %v", s.PowerText(p), on.At.Rounded())
		s.Advice = "Wait for " + p.Name + " to start, or switch it on sooner."
		return
	}
	s.Root(c, "%s", s.PowerText(p))
	s.Advice = "Switch " + p.Name + " on."
}

// Conclude looks behind a root that is not final, among the parts and links that the search has met.
func (s *Search) Conclude() {
	if s.concluded {
		return
	}
	s.concluded = true
	if s.Final || s.BlameDamage() {
		return
	}
	if s.BlamePower() || s.blameParts() {
		return
	}
	if s.Revisited != "" && !s.StillRunning {
		s.explainDeadlock()
	}
}

// explainDeadlock ends a search that has gone to another part and come back to the one at which it began.
func (s *Search) explainDeadlock() {
	first := s.Causes[0]
	i := slices.IndexFunc(s.Causes, func(c engine.Cause) bool { return c.Part != "" && !s.sameSide(c.Part, first.Part) })
	if i < 0 || !s.sameSide(s.Revisited, first.Part) {
		return
	}
	s.Add(engine.Cause{At: first.At, Part: first.Part, Line: first.Line}, "%s is itself waiting, so each waits for the other", first.Part)
	s.Advice = cmp.Or(s.Advice, "The two are out of step. Look at the last edge that each of them made: one has left out a step, or has missed one.")
	if s.sameSide(s.Blamed, first.Part) {
		s.Blamed = s.Causes[i].Part
	}
	s.breakTie()
}

// sameSide reports whether a part is a processor, or a chip of that processor's.
func (s *Search) sameSide(name, processor string) bool {
	if name == processor {
		return true
	}
	p := s.Part(name)
	return p != nil && p.Processor != nil && p.Processor.Name == processor
}

// partsMet lists the parts that the causes name, each followed by its processor and those that it is dealing with.
func (s *Search) partsMet() (near []*Part) {
	add := func(p *Part) {
		for _, p := range []*Part{p, p.Processor} {
			if p != nil && !slices.Contains(near, p) {
				near = append(near, p)
			}
		}
	}
	for _, c := range s.Causes {
		p := s.Part(c.Part)
		if p == nil {
			continue
		}
		add(p)
		if l := s.LinkAt(End{p, p.Port}); l != nil && !l.Unplugged() {
			for _, partner := range l.Bus.Partners(s, p) {
				add(partner)
			}
		}
	}
	return near
}

func (s *Search) blameParts() bool {
	return slices.ContainsFunc(s.partsMet(), func(p *Part) bool { return p.Model.Suspect(s) })
}

// BlamePower finds a part that has lost power, now or before, among those that the search has met.
func (s *Search) BlamePower() bool {
	for _, p := range s.partsMet() {
		if !p.Powered(s.At) {
			s.Unpowered(p)
			return true
		}
		const onOffOn = 3
		changes := p.Power.Count(s.At)
		if changes < onOffOn || s.StillRunning {
			continue
		}
		off, on := p.Power.Entry(changes-2).At, s.PowerChange(p)
		c := engine.Cause{At: off, Part: p.Name}
		switch {
		case on == 0:
			continue
		case off == on:
			s.Root(c, "%s was switched off and on at %v, and has started afresh", p.Name, off.Rounded())
		default:
			s.Root(c, "%s had no power for %v from %v, and has started afresh", p.Name, (on - off).Rounded(), off.Rounded())
		}
		s.MarkAsGuess()
		return true
	}
	return false
}

// Finding concludes the search, and returns it as a stall with no severity yet.
func (s *Search) Finding(at engine.Time) engine.Finding {
	s.Conclude()
	f := engine.Finding{At: at, Rule: Stall, Part: s.Blamed, Text: engine.Chain(s.Causes), Source: s.Owed.Source, Advice: s.advice(), Causes: s.Causes}
	for _, c := range slices.Backward(s.Causes) {
		if c.Part == f.Part && f.Line == 0 {
			f.Line = c.Line
		}
		// A final root's wires are the fault's. Short of one, any of the link's that the search has met may be.
		addsWires := f.Wires == nil || c.Link == f.Link && !s.Final
		if c.Wires != nil && addsWires {
			f.Link = c.Link
			f.Wires = slices.Concat(c.Wires, slices.DeleteFunc(f.Wires, func(wire string) bool { return slices.Contains(c.Wires, wire) }))
		}
	}
	return f
}

// advice returns what to try: what the root's owner has said, or else where the root can be seen.
func (s *Search) advice() string {
	if s.Advice != "" || len(s.Causes) == 0 {
		return s.Advice
	}
	for _, c := range slices.Backward(s.Causes) {
		switch {
		case c.Part != s.Blamed || c.Part == "":
		case c.Register != "":
			return fmt.Sprintf("Look at what software does with %s's %s.", c.Part, c.Register)
		case c.Line > 0:
			return fmt.Sprintf("Look at what %s's script does up to line %d.", c.Part, c.Line)
		}
	}
	return cmp.Or(s.Owed.Advice, "Start from the last step of the chain, and look at the wires at its moment.")
}
