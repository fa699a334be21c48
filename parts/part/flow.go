package part

import "github.com/strobe/strobe/engine"

// Fate is what a part did with a byte.
type Fate uint8

// Fates. A part gives bytes out in the order it took them in, so these are enough to follow one through it.
const (
	In       Fate = iota + 1
	Out           // Also a count that the part has made.
	Folded        // It joined the run ahead of it; or it is a count, and has been used.
	Expanded      // A further copy was made of the byte ahead.
	Dropped
)

const (
	// FlowColumn has an entry for each byte: its [Slot], with its [Fate] above.
	FlowColumn = "bytes"
	// OutflowColumn is a second such, for a part that queues what it sends apart from what it receives.
	OutflowColumn = "bytes.sent"
)

// Flow publishes the bytes that pass through a part.
type Flow struct {
	scope  *engine.Scope
	column *engine.Column
}

// Flow makes the part's record of bytes.
func (e *Env) Flow() Flow { return Flow{e.Scope, e.Column(FlowColumn)} }

// Outflow makes the record of the bytes on their way to the part's cable.
func (e *Env) Outflow() Flow { return Flow{e.Scope, e.Column(OutflowColumn)} }

// Note records one byte's fate.
func (f Flow) Note(fate Fate, s Slot) { f.column.Add(f.scope.Now(), uint64(fate)<<9|uint64(s)) }

// FlowOf unpacks an entry of [FlowColumn].
func FlowOf(value uint64) (Fate, Slot) { return Fate(value >> 9), Slot(value & 0x1FF) }
