package engine

import (
	"github.com/strobe/strobe/engine/simtime"
	"github.com/strobe/strobe/engine/trace"
)

// These aliases let a part or a decoder import engine alone.
type (
	// Time is an instant or a duration, in picoseconds.
	Time = simtime.Time
	// Clock is the period of a free-running clock.
	Clock = simtime.Clock
	// Trace is everything that a run has recorded.
	Trace = trace.Trace
	// Column is the recorded history of one value.
	Column = trace.Column
	// Entry is one change in a column.
	Entry = trace.Entry
	// Summary describes the entries in a period of time.
	Summary = trace.Summary
	// State is one state of a part's state machine.
	State = trace.State
	// Wait is what must happen for a part to leave a state.
	Wait = trace.Wait
)

// Units and bounds of time, as in [simtime].
const (
	Picosecond  = simtime.Picosecond
	Nanosecond  = simtime.Nanosecond
	Microsecond = simtime.Microsecond
	Millisecond = simtime.Millisecond
	Second      = simtime.Second
	Hour        = simtime.Hour
	Longest     = simtime.Longest
	Never       = simtime.Never
)

// ParseTime reads a time as people write it: "2ms", "2 ms", "1.5µs", "0".
func ParseTime(text string) (Time, error) { return simtime.Parse(text) }

// ClockOf returns the clock of a frequency in hertz.
func ClockOf(hertz int64) Clock { return simtime.ClockOf(hertz) }
