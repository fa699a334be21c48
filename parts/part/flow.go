package part

import "github.com/strobe/strobe/engine"

// Fate is what a part did with a byte.
type Fate uint8

// Fates. A part gives bytes out in the order it took them in, so these are enough to follow one through it.
const (
	In       Fate = iota + 1
	Out           // The byte left the part. Also used for a run-length count that the part made.
	Folded        // The byte joined the run ahead of it, or was a count that has now been used.
	Expanded      // A further copy was made of the byte ahead.
	Dropped
)

const (
	// FlowColumn has an entry for each byte: the [Slot] in bits 0 to 8, and the [Fate] in the bits above.
	FlowColumn = "bytes"
	// OutflowColumn is like FlowColumn, for the bytes sent by a part that has separate transmit and receive queues.
	OutflowColumn = "bytes.sent"
	// BacklogColumn counts the bytes that have left a device's flow, and that it has yet to print.
	BacklogColumn = "buffer"
	// WaitingColumn counts the bytes that a device has to send, and that have yet to enter its outflow.
	WaitingColumn = "waiting"
)

const fateShift = 9

// Flow publishes the bytes that pass through a part.
type Flow struct {
	scope  *engine.Scope
	column *engine.Column
	tally  *Tally
}

// Flow makes the part's record of bytes.
func (e *Env) Flow() Flow { return Flow{e.Scope, e.Column(FlowColumn), &e.Ledger.Flow} }

// Outflow makes the record of the bytes on their way to the part's cable.
func (e *Env) Outflow() Flow { return Flow{e.Scope, e.Column(OutflowColumn), &e.Ledger.Outflow} }

// Note records one byte's fate.
func (f Flow) Note(fate Fate, s Slot) {
	f.tally[s/Tag&1][fate&7]++ // The masks spare two bounds checks.
	f.column.Add(f.scope.Now(), uint64(fate)<<fateShift|uint64(s))
}

// FlowOf unpacks an entry of [FlowColumn].
func FlowOf(value uint64) (Fate, Slot) {
	return Fate(value >> fateShift), Slot(value & (1<<fateShift - 1))
}
