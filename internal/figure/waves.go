package figure

import (
	"cmp"
	"errors"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/render"
)

const (
	// wavesWidth is the width of a figure of waveforms, in pixels.
	wavesWidth = 1100
	// maxSteps bounds the columns of a WaveDrom diagram, which is meant to be read.
	maxSteps = 200
)

// Range selects some rows of the waveforms, from one time to another.
type Range struct {
	Rows     render.Signals
	From, To engine.Time
	Cursors  [2]render.Cursor
}

// clamp cuts a range to the time that has been simulated.
func (s Source) clamp(r Range) Range {
	r.From = min(max(r.From, 0), s.Run.Sim.Now())
	r.To = max(min(r.To, s.Run.Sim.Now()), r.From+engine.Nanosecond)
	return r
}

// Waves returns a range of the waveforms.
func (s Source) Waves(r Range) Picture {
	r = s.clamp(r)
	l := s.newList()
	// Wires are named as at the end of the range, where the playhead is out of sight.
	w := render.Waves{Moment: s.moment(r.To - 1), Bench: s.Bench, Rows: r.Rows, From: r.From, Span: r.To - r.From, Cursors: r.Cursors, InFigure: true}
	w.Area = draw.Rc(0, 0, wavesWidth, render.RulerHeight+max(w.Top(len(r.Rows)), 40)+6)
	w.Draw(l)
	return Picture{l.Shapes, draw.Pt(w.Area.W, w.Area.H), cmp.Or(s.Bench.Title, "Waveforms")}
}

// WaveDrom returns the wires of a range as WaveDrom's JSON. A range with many changes is cut short, at the time returned.
func (s Source) WaveDrom(r Range) (json []byte, to engine.Time, err error) {
	r.From = max(r.From, s.Run.Sim.Trace.Horizon()) // WaveDrom has no mark for a dropped stretch.
	r = s.clamp(r)
	var lanes []capture.Lane
	for _, row := range r.Rows {
		if row.Net != nil && !row.ShowsVolts() {
			lanes = append(lanes, capture.Lane{Name: row.Name(r.To - 1), Net: row.Net, Wires: row.Wires, Inverted: row.Inverted})
		}
	}
	if lanes == nil {
		return nil, 0, errors.New("WaveDrom shows wires, and none is among the signals")
	}
	instants := capture.Steps(lanes, r.From, r.To, maxSteps)
	return capture.WaveDrom(s.Bench.Title, lanes, instants), instants[len(instants)-1], nil
}
