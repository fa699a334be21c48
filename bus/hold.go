package bus

import "github.com/strobe/strobe/engine"

// Hold is the edge that is owed on a link, as far as its levels tell.
type Hold struct {
	Symptom string // A clause, such as "the host offers 41, and waits for Busy to rise (event 36)".
	Wire    uint64 // The one that should move.
	Leader  bool   // That is up to the host or the controller.
	Reason  string // A clause, which may be a guess.
	Source  string
	// Certain is true in the middle of a handshake. Otherwise it may be that nobody has more to send.
	Certain bool

	// The rest is optional.
	Since  engine.Time // When the edge came to be owed.
	Shows  uint64      // Other wires that show the reason.
	Rule   string      // The name of the fault, if the hold lasts.
	Advice string
	// Unasked is true if the wires do not show that anyone is waiting.
	Unasked bool
}
