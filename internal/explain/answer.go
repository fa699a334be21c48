package explain

import (
	"iter"

	"github.com/strobe/strobe/engine"
)

// Answer is a value that a link's wires hold for one part to take, for a while.
type Answer struct {
	Asked, Valid engine.Time // When the part asked for it, and when it was marked as valid. They may be the same.
	Wires, Value uint64      // Value is the levels of Wires. With no Wires, it only ends the answer before.
	What         string      // Such as "the nibble".
	Advice       string      // When to read it, as a sentence.
	// Optional is true if a sound program may leave the answer unread, and read those wires later for another purpose.
	Optional bool
}

// Answerer is a [Bus] that knows when its wires hold something for software to read.
type Answerer interface {
	// Answers yields the latest answers for the part at one end, oldest first.
	Answers(r *Review, e End) iter.Seq[Answer]
	// Show puts the levels of an answer's wires in words.
	Show(a Answer, levels uint64) string
}
