package plotter

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const blankColumn = "blank" // Why a plot has left no mark, or 0.

// The values of blankColumn.
const (
	penNeverDown = 1
	allClipped   = 2
)

// blankSheet records why all that has been plotted so far has left no mark.
type blankSheet struct {
	column       *engine.Column
	moves        int
	triedLine    bool // The pen has been lowered.
	accountedFor bool // A line has left a mark, or was drawn with no pen, which has a finding of its own.
}

// noteMove counts a point of PA or PR that a raised pen goes to. A line takes two.
func (b *blankSheet) noteMove(now engine.Time) {
	b.moves++
	if b.moves == 2 && !b.triedLine {
		b.column.Set(now, penNeverDown)
	}
}

func (b *blankSheet) noteLine(now engine.Time, accountedFor bool) {
	b.triedLine = true
	b.accountedFor = b.accountedFor || accountedFor
	if b.accountedFor {
		b.column.Set(now, 0)
	} else {
		b.column.Set(now, allClipped)
	}
}

// isBlank is the condition that the sheet is blank for a reason. A program that asks questions may only be placing the pen.
func isBlank(reason uint64) func(*part.View) bool {
	return func(v *part.View) bool {
		return v.Value(blankColumn) == reason && v.Column(part.OutflowColumn).Count(v.At) == 0
	}
}
