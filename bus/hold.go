package bus

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// Rule is a kind of fault, as a finding gives it.
type Rule struct {
	Name   string
	Source string // The document and clause.
	Advice string // What to try, as a sentence.
}

// Holder is a [Link] whose decoder says which edge must come next, and from whom. That explains a link that has
// stopped, in a capture as in a simulation.
type Holder interface {
	// Hold returns what the link waits for at a time, if anything. A decoder may know that only where the wires rest.
	Hold(at engine.Time) (Hold, bool)
}

// Hold is what holds a link up, as far as its levels tell: the edge that one side owes the other.
type Hold struct {
	Symptom string // A clause, such as "the host offers 41, and waits for Busy to rise (event 36)".
	Wire    uint64 // The wire that should move.
	Leader  bool   // The host or the controller is the one that should move it.
	Reason  string // Why it does not move, as a clause. It may be a guess.
	// Rule asks for the edge. It has a name only if a hold that lasts is worth a finding of its own.
	Rule Rule
	// Certain is true in the middle of a handshake. Otherwise it may be that nobody has more to send.
	Certain bool

	// The rest is optional.
	Since engine.Time // When the edge came to be owed, if that is not when Wire last changed.
	Shows uint64      // Other wires that show the reason.
	// Unasked is true if the wires do not show that anyone is waiting.
	Unasked bool
}

// AppendDrivers adds to names each part that drives any wire of mask to a level at a time, or means to.
func AppendDrivers(names []string, net *engine.Net, at engine.Time, mask uint64, high bool) []string {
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
