package trace

import (
	"math"

	"github.com/strobe/strobe/engine/simtime"
)

// A handshake goes round the same few steps, and only its data is new. A column therefore learns a model: the steps by
// which one entry leads to the next, and which step usually follows which. An entry that the model predicts is stored
// as its data alone, and one with no data is not stored at all.

const (
	// maxSteps leaves an index for [literal], and a bit for [runFollows].
	maxSteps = 127
	// stepBytes is the memory of a step, with its place in the model.
	stepBytes = 72
	// stepsPerBlock is how many steps are allocated together, so that a round is read in order.
	stepsPerBlock = 16
	// enoughPredicted ends the search among twins. A longer one costs more time than it saves bytes.
	enoughPredicted = 24
	// hashMultiplier is 2⁶⁴ over the golden ratio, which spreads bits well.
	hashMultiplier = 0x9E3779B97F4A7C15
)

// field is the bits of a value that carry data, which no model can predict. The zero field is for a column with none.
type field struct {
	shift uint8
	size  int // In bytes.
	mask  uint64
}

func newField(shift, size int) field {
	return field{shift: uint8(shift), size: size, mask: (1<<(8*size) - 1) << shift}
}

// change is how an entry follows from the one before: it comes delta later, and its value is before&keep + add, with
// any data put in.
type change struct {
	delta     simtime.Time
	keep, add uint64
	predicted uint64 // The bits of the value that are not data.
}

// changeOf describes e. A field that stays as it was, or is all zeros or all ones as a released bus is, is not data.
func (f field) changeOf(before, e Entry) change {
	c := change{delta: e.At - before.At, keep: ^f.mask, predicted: math.MaxUint64}
	switch e.Value & f.mask {
	case before.Value & f.mask:
		c.keep = math.MaxUint64
	case 0, f.mask:
	default:
		c.predicted = ^f.mask
	}
	c.add = e.Value&c.predicted - before.Value&c.keep
	return c
}

func (c change) hash() uint64 {
	return ((uint64(c.delta)+c.keep)*hashMultiplier ^ c.add + c.predicted<<1) * hashMultiplier
}

// step is a change that a model knows.
type step struct {
	change
	size  int   // The bytes of its data.
	next  *step // The step that is predicted to follow. Coded chunks depend on it, so it is set only once.
	twin  *step // Another step that makes the same change, at another place in the model's round.
	shift uint8 // Of its data, in a value.
	index byte
}

func (s *step) dataOf(value uint64) uint32 { return uint32(value >> (s.shift & 63)) }

// unknownStep follows a step that has not been followed yet. No entry matches it.
var unknownStep = &step{change: change{delta: math.MinInt64}}

// model is what decoding needs to know of a column. Steps are added to it, and none is ever changed.
type model struct {
	field field
	steps []*step
}

// learner holds the model with which a column is being coded.
type learner struct {
	*model
	byHash [256]*step
	spare  []step
	// longestPredicted is the longest delta of a step that follows another.
	longestPredicted simtime.Time
}

// slotOf returns where the first step that makes a change is kept. It holds nil if there is none.
func (l *learner) slotOf(c change) **step {
	slot := byte(c.hash() >> 56)
	for l.byHash[slot] != nil && l.byHash[slot].change != c {
		slot++
	}
	return &l.byHash[slot]
}

// learn adds a step to the model, which must have room.
func (l *learner) learn(c change) *step {
	slot := l.slotOf(c)
	if len(l.spare) == 0 {
		l.spare = make([]step, stepsPerBlock)
	}
	s := &l.spare[0]
	l.spare = l.spare[1:]
	*s = step{change: c, next: unknownStep, twin: *slot, shift: l.field.shift, index: byte(len(l.steps))}
	if c.predicted != math.MaxUint64 {
		s.size = l.field.size
	}
	*slot, l.steps = s, append(l.steps, s)
	return s
}

// find returns the step from last to the first of entries, and learns it if it is new. Of twins, it takes the one that
// predicts the most. It returns nil for a new step if the model is full.
func (l *learner) find(last Entry, entries []Entry) *step {
	c := l.field.changeOf(last, entries[0])
	best := *l.slotOf(c)
	if best == nil && len(l.steps) < maxSteps {
		return l.learn(c)
	}
	if best == nil || best.twin == nil {
		return best
	}
	ahead, most := entries[1:min(len(entries), 1+enoughPredicted)], 0
	for s := best; s != nil && most < len(ahead); s = s.twin {
		if count := s.countOnTime(ahead, entries[0].At); count > most {
			best, most = s, count
		}
	}
	return best
}

// countOnTime counts the entries that come when the steps after s predict, from the time at.
func (s *step) countOnTime(entries []Entry, at simtime.Time) int {
	for i, e := range entries {
		s = s.next
		at += s.delta
		if e.At != at {
			return i
		}
	}
	return len(entries)
}

// predict has next follow s.
func (l *learner) predict(s, next *step) {
	s.next, l.longestPredicted = next, max(l.longestPredicted, next.delta)
}
