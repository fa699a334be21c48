// Package explain is the search that leads from a symptom to its root.
//
// A wait is a [Condition] that does not hold. Its owner, a part or a bus, says why: it adds a cause, and follows the
// conditions behind that one in turn, until it reaches a root that is proved or only likely. The search goes only along
// links, and reads only the trace. It names no bus and no type of part: each bus's folder supplies a [Bus], and package
// diagnose makes a [Model] of each part's declaration. A link's decoder says which edge is [Owed], and its drivers say
// who holds the wire. A capture is the same graph with no parts in it, so there a search ends at the owed edge.
package explain

import (
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Bench is a run as its trace has it. A capture is a bench with no parts, whose links have no ends.
type Bench struct {
	Parts []*Part // In order of name, as are Links, so that the order of a file changes no explanation.
	Links []*Link
	// Horizon is the time from which the trace is complete.
	Horizon engine.Time
}

// Part is one part of a bench.
type Part struct {
	Name      string
	Port      string // The main connector, or "".
	Scripted  bool
	Probe     bool  // The part is only a script on wires, and keeps no record of the bytes that it means.
	Records   bool  // The part keeps a record of the bytes that it takes from its connector.
	PassesOn  bool  // Another device is plugged in behind the part, so the bytes that reach it may not be its own.
	Processor *Part // The processor on the part's bus, or nil. For a processor on a bus, it is the part itself.
	Power     *engine.Column
	Model     Model
}

// Model answers the questions about a part that only its declaration and its trace can answer.
type Model interface {
	// Why says why one of the part's conditions does not hold.
	Why(*Search, Condition)
	// Reason follows the first declared reason for which the part withholds a topic, and reports whether there is one.
	Reason(s *Search, topic string) bool
	// Suspect offers a root for a search that has met the part and proved none. It reports whether it has.
	Suspect(*Search) bool
	// Address returns the part's address on a bus that has addresses, if that is known. bySoftware is true if software
	// writes the address to a register, and false if the bench sets it.
	Address(at engine.Time) (a bus.Address, known, bySoftware bool)
	// Script returns the state of the part's script.
	Script(at engine.Time) Script
	// Timeouts lists the latest of its script's waits that ran out, oldest first.
	Timeouts(end engine.Time) []Timeout
	// Sent yields the bytes that the part meant to send in (from, to], if it has a separate queue for them.
	Sent(from, to engine.Time) iter.Seq2[engine.Time, byte]
	// Taken yields the data bytes that have entered the part in (from, to], from any side.
	Taken(from, to engine.Time) iter.Seq2[engine.Time, byte]
	// Looks yields what software has read of the part's connector in (from, to]: its own script, or its processor's.
	Looks(from, to engine.Time) iter.Seq[Look]
	// CheckTimeoutFlag reports a script that pays no heed to the chip's flag for bus cycles that time out.
	CheckTimeoutFlag(*Review, Cycles) (hasFlag, heeded bool)
	// Review reports what the part has left unfinished or lost.
	Review(*Review)
}

// Script is the state of a part's script.
type Script struct {
	Line                    int
	Wait                    engine.Wait
	Running, Failed, Asleep bool // Asleep is in delay().
	Background              bool
}

// Timeout is a script's wait that ran out.
type Timeout struct {
	End, StuckAt engine.Time // StuckAt is the last moment before the part began to give up.
	Explain      func(*Search)
}

// Cycles describes the cycles on a link that a chip's timeout flag is about.
type Cycles interface {
	// Next returns when the first cycle after a time begins.
	Next(after engine.Time) (engine.Time, bool)
	// Missed adds the cause for the cycle that timed out at about a time, and returns its link and wire.
	Missed(s *Search, at engine.Time) engine.Cause
	// Rule returns the rule under which an ignored flag is reported.
	Rule() bus.Rule
}

// Powered reports whether the part has power at a time.
func (p *Part) Powered(at engine.Time) bool { return p.Power.At(at) != 0 }

// Controller returns the part whose script decides what p does: p itself, its processor, or nil.
func (p *Part) Controller() *Part {
	if p.Scripted {
		return p
	}
	return p.Processor
}

// End is one port of one part.
type End struct {
	Part *Part
	Port string
}

// Link is a cable or a bus. A port that is plugged into nothing has a link of its own, with no name.
type Link struct {
	Name    string
	Ends    []End  // The leading end, if there is one, is first. A capture has none.
	Missing uint64 // The wires that a capture has no channel for.
	// FaultTimes lists, in order, when an action has damaged or mended one of the link's wires. It says only where
	// damage is worth seeking: what is wrong with a wire is read from the trace.
	FaultTimes []engine.Time
	// Internal marks a bus inside a machine, whose wires cannot be damaged.
	Internal bool
	// WiredOR is true if drivers only pull low, and low stands for 1.
	WiredOR bool

	Net *engine.Net // The levels of a bus, or of a cable at its first end.
	Far *engine.Net // The levels at a cable's second end, or nil.

	Data, Signals uint64 // The data lines, and all the wires that should follow their drivers.
	Sideband      uint64 // The wires that play no part in moving a byte.
	Delay         engine.Time
	Strands       []engine.Strand // Of a crossed cable.
	Bytes         *engine.Column  // The decoder's spans.
	Bus           Bus
	Holder        bus.Holder // Nil if the decoder does not say who owes which edge.
}

// Explainer is a [bus.Protocol] that reasons about its own links. A link of any other gets [Plain].
type Explainer interface {
	// Explain sets l.Bus, and corrects the other fields. The link is nil for a port that is plugged into nothing.
	Explain(l *Link, link bus.Link)
	// Diagnoses lists the rules under which the review of its links reports.
	Diagnoses() []bus.Rule
}

// Part finds a part by name, or returns nil.
func (b *Bench) Part(name string) *Part {
	for _, p := range b.Parts {
		if p.Name == name {
			return p
		}
	}
	return nil
}

// Link finds a link by name, or returns nil.
func (b *Bench) Link(name string) *Link {
	for _, l := range b.Links {
		if l.Name == name && name != "" {
			return l
		}
	}
	return nil
}

// LinkAt returns the link that a port is on, or nil if the part has no such port.
func (b *Bench) LinkAt(e End) *Link {
	for _, l := range b.Links {
		if slices.Contains(l.Ends, e) {
			return l
		}
	}
	return nil
}

// Captured reports whether there are only the link's wires to go by.
func (l *Link) Captured() bool { return l.Ends == nil }

// Unplugged reports whether the link is only the pins of one port.
func (l *Link) Unplugged() bool { return l.Name == "" }

// MayBeDamaged reports whether any action gives one of the link's wires a fault.
func (l *Link) MayBeDamaged() bool { return len(l.FaultTimes) > 0 }

// Has reports whether a part is on the link.
func (l *Link) Has(p *Part) bool {
	return slices.ContainsFunc(l.Ends, func(e End) bool { return e.Part == p })
}

// Others lists the parts on the link but one.
func (l *Link) Others(p *Part) (all []*Part) {
	for _, e := range l.Ends {
		if e.Part != p {
			all = append(all, e.Part)
		}
	}
	return all
}

// Side returns 1 for the second end of a cable, and otherwise 0.
func (l *Link) Side(e End) int {
	if l.Far != nil && l.Ends[1] == e {
		return 1
	}
	return 0
}

// Nets returns both ends of a cable, or a bus.
func (l *Link) Nets() []*engine.Net {
	if l.Far != nil {
		return []*engine.Net{l.Net, l.Far}
	}
	return []*engine.Net{l.Net}
}

// Across returns the wires at the far side of a cable that are joined to the wires of mask at one side.
func (l *Link) Across(mask uint64, side int) (wires uint64) {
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

// Drivers names the parts that drive any wire of mask to a level, or mean to, at either end. The mask is l.Net's.
func (l *Link) Drivers(at engine.Time, mask uint64, high bool) []string {
	names := Drivers(l.Net, at, mask, high)
	if l.Far != nil {
		names = append(names, Drivers(l.Far, at, l.Across(mask, 0), high)...)
	}
	return names
}

// On returns a cause about some of the link's wires.
func (l *Link) On(at engine.Time, wires uint64) engine.Cause {
	return engine.Cause{At: at, Link: l.Name, Wires: l.Net.Wires.Of(wires)}
}

// By returns a cause about what a part does with some of the link's wires.
func (l *Link) By(part string, at engine.Time, wires uint64) engine.Cause {
	c := l.On(at, wires)
	c.Part = part
	return c
}

// SteadyText says that a wire has had a level since a time, and how far the data had got by then.
func (l *Link) SteadyText(wire uint64, high bool, since engine.Time) string {
	return fmt.Sprintf("%s has been %s %s%s", l.Net.Wires.Of(wire)[0], LevelText(high), SinceText(since), l.Bus.Progress(since))
}
