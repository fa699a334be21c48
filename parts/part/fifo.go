package part

import "github.com/strobe/strobe/engine"

// Slot is a byte in a data path. [Tag] marks an ECP command.
type Slot uint16

// Tag is the ninth bit of a slot.
const Tag Slot = 0x100

// SlotOf makes a slot.
func SlotOf(b byte, tagged bool) Slot {
	if tagged {
		return Slot(b) | Tag
	}
	return Slot(b)
}

// Tagged reports whether the slot holds a command.
func (s Slot) Tagged() bool { return s&Tag != 0 }

// IsCount reports whether the slot holds a run-length count (IEEE 1284, Table 1).
func (s Slot) IsCount() bool { return s&(Tag|0x80) == Tag }

// The columns that a part with a FIFO publishes. At any time, the FIFO holds the last FIFOLevel entries of FIFOPushes.
const (
	FIFOLevel  = "fifo.level"
	FIFOPushes = "fifo.pushes"
)

// FIFO is a queue of slots.
type FIFO struct {
	scope         *engine.Scope
	slots         []Slot
	head, n       int
	level, pushes *engine.Column
}

// FIFO makes the part's FIFO.
func (e *Env) FIFO(depth int) *FIFO {
	return &FIFO{scope: e.Scope, slots: make([]Slot, depth), level: e.Column(FIFOLevel), pushes: e.Column(FIFOPushes)}
}

// Len returns the number of slots in use.
func (f *FIFO) Len() int { return f.n }

// Free returns the number of empty slots.
func (f *FIFO) Free() int { return len(f.slots) - f.n }

// Peek is the oldest slot. The FIFO must not be empty.
func (f *FIFO) Peek() Slot { return f.slots[f.head] }

// Push adds a slot. The FIFO must not be full.
func (f *FIFO) Push(s Slot) {
	tail := f.head + f.n
	if tail >= len(f.slots) {
		tail -= len(f.slots)
	}
	f.slots[tail] = s
	f.n++
	f.pushes.Add(f.scope.Now(), uint64(s))
	f.level.Amend(uint64(f.n))
}

// Pop removes the oldest slot. The FIFO must not be empty.
func (f *FIFO) Pop() Slot {
	s := f.slots[f.head]
	f.head++
	if f.head == len(f.slots) {
		f.head = 0
	}
	f.n--
	f.level.Amend(uint64(f.n))
	return s
}

// Reset empties the FIFO, noting in flow what is lost.
func (f *FIFO) Reset(flow Flow) {
	for f.n > 0 {
		flow.Note(Dropped, f.Pop())
	}
	f.head = 0
}
