package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/tracequery"
)

// maxRows bounds a choice of signals.
const maxRows = 200

// Signal is what a row of the waveforms can show, or the heading of a group of rows.
type Signal struct {
	// ID is its owner and its own name, as in "cable.Busy". A heading's is its text in brackets.
	ID    string
	Owner string // A link or a part.
	// Net and Wires are set if it shows wires. Inverted is whether a low one is a 1 of their value.
	Net      *engine.Net
	Wires    uint64
	Inverted bool
	// Volts is the oscilloscope row of its wire, if there is one. It may be the signal itself.
	Volts *Signal

	name   string
	rename func(engine.Time) string // If its name changes with the link's mode.
	color  draw.Color
	height float32
	rank   bus.Rank
	onTop  bool           // It comes before the usual rows of every rank.
	column *engine.Column // If it shows no wires.
	bytes  bool           // The column is the spans of a link's bytes.
	draw   func(w *Waves, lane draw.Rect)
}

// Name returns what the row is called at a time.
func (s *Signal) Name(at engine.Time) string {
	if s.rename != nil {
		return s.rename(at)
	}
	return s.name
}

// Heading reports whether the row heads a group.
func (s *Signal) Heading() bool { return s.draw == nil }

// Edge returns the signal's first change after a time, or its last before it.
func (s *Signal) Edge(t engine.Time, forward bool) (at engine.Time, ok bool) {
	switch {
	case s.column != nil && forward:
		e, ok := s.column.After(t)
		return e.At, ok
	case s.column != nil:
		e, ok := s.column.Before(t - 1)
		return e.At, ok
	case s.Net == nil:
		return 0, false
	}
	find := tracequery.PreviousChange
	if forward {
		find = tracequery.NextChange
	}
	for _, c := range []*engine.Column{s.Net.Ones, s.Net.Unknown} {
		change, found := find(c, s.Wires, t)
		isNearer := (change < at) == forward
		if found && (!ok || isNearer) {
			at, ok = change, true
		}
	}
	return at, ok
}

// Snap returns the signal's nearest change within a tolerance of a time, or else that time.
func (s *Signal) Snap(t, tolerance engine.Time) engine.Time {
	best := t
	if before, ok := s.Edge(t+1, false); ok && t-before <= tolerance {
		best, tolerance = before, t-before
	}
	if after, ok := s.Edge(t, true); ok && after-t < tolerance {
		best = after
	}
	return best
}

// Signals is all that the waveforms of a run can show.
type Signals []*Signal

// usual returns the rows that are shown until others are chosen.
func (all Signals) usual() Signals {
	usual := slices.DeleteFunc(slices.Clone(all), func(s *Signal) bool { return s.rank == bus.OnRequest })
	slices.SortStableFunc(usual, func(a, b *Signal) int { return cmp.Compare(a.order(), b.order()) })
	return usual
}

func (s *Signal) order() int {
	if s.onTop {
		return 0
	}
	return int(s.rank)
}

// Of returns the signals of one link or part.
func (all Signals) Of(owner string) Signals {
	return slices.DeleteFunc(slices.Clone(all), func(s *Signal) bool { return !strings.EqualFold(s.Owner, owner) })
}

// String returns the list that [Signals.Choose] reads.
func (all Signals) String() string { return strings.Join(all.ids(), ", ") }

func (all Signals) ids() []string { return spell.Names(all, func(s *Signal) string { return s.ID }) }

// Choose reads a list such as "[Handshake], nStrobe, cable.Busy, lpt1.FIFO". A name with no owner is the first
// signal that has it, and a link or a part alone is its usual rows. An empty list is all the usual rows. The error
// is about the first name that is not known; the rows are those that are.
func (all Signals) Choose(list string) (rows Signals, err error) {
	ids := all.ids()
	own := spell.Names(all, func(s *Signal) string { return s.ID[len(s.Owner)+1:] })
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		i, ok := spell.Match(item, ids)
		if !ok {
			i, ok = spell.Match(item, own)
		}
		switch owned := all.Of(item); {
		case item == "":
		case len(rows) >= maxRows:
			return rows, cmp.Or(err, fmt.Errorf("the waveforms take at most %d rows", maxRows))
		case strings.HasPrefix(item, "[") && strings.HasSuffix(item, "]"):
			rows = append(rows, &Signal{ID: item, name: item[1 : len(item)-1], height: rowHeight})
		case len(owned.usual()) > 0:
			rows = append(rows, owned.usual()...)
		case ok:
			rows = append(rows, all[i])
		default:
			err = cmp.Or(err, spell.Unknown("signal", item, slices.Concat(own, ids)))
		}
	}
	if len(rows) == 0 {
		return all.usual(), err
	}
	return rows, err
}
