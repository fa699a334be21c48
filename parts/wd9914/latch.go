package wd9914

import "github.com/strobe/strobe/parts/part"

// latch publishes the fate of each byte that passes through Data In or Data Out.
type latch struct {
	flow part.Flow
	slot part.Slot
	full bool
}

// fill takes a byte, in place of any that has not been passed on.
func (l *latch) fill(value uint16) {
	l.empty(part.Dropped)
	l.slot, l.full = part.Slot(value), true
	l.flow.Note(part.In, l.slot)
}

func (l *latch) empty(fate part.Fate) {
	if l.full {
		l.full = false
		l.flow.Note(fate, l.slot)
	}
}
