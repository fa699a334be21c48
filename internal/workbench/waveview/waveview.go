// Package waveview holds the rows, the time span and the cursors of the waveforms.
package waveview

import (
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/render"
)

// View is the waveforms as the user has arranged them.
type View struct {
	Doc   *document.Model
	Peers *peers.Group

	render.Waves
	Overview  draw.Rect // The area of the strip that shows the whole run.
	Available render.Signals
	RowList   string // As [render.Signals.Choose] reads it. The list outlasts an edit that removes some of its signals.
	Zoomed    bool   // The user has chosen the span.
}

// CentreOn scrolls so that a time lies where the playhead is kept during playback.
func (v *View) CentreOn(t engine.Time) {
	v.From = max(t-engine.Time(playheadAt*float64(v.Span)), 0)
}

// snapDistance is how many pixels from an edge a click is taken to mean it.
const snapDistance = 9

const (
	// FirstSpan is the span of the waveforms at the start of a run.
	FirstSpan = 4 * engine.Microsecond
	// MinSpan is the span at the closest zoom.
	MinSpan = 20 * engine.Nanosecond
	// playheadAt is where the playhead is kept during playback, as a share of the width.
	playheadAt = 0.62
)

// Reset goes back to the usual rows and the first span, with no cursors.
func (v *View) Reset() {
	v.Waves = render.Waves{Area: v.Area, Span: FirstSpan}
	v.Available, v.RowList, v.Zoomed = nil, "", false
}

// SetAreas says where the waveforms and the overview go. A row that was chosen while they were hidden comes into view.
func (v *View) SetAreas(waves, overview draw.Rect) {
	resized := waves.H != v.Area.H
	v.Area, v.Overview = waves, overview
	if i := v.ChosenRow(); i >= 0 && resized {
		v.chooseRow(i)
	}
	v.ScrollRows(0)
}

// ScrollRows scrolls down by some pixels, as far as there are rows.
func (v *View) ScrollRows(dy float32) {
	v.Scroll = max(min(v.Scroll+dy, v.Top(len(v.Rows))+render.RulerHeight-v.Area.H), 0)
}

// ListSignals takes the signals of a new run, and chooses the rows again.
func (v *View) ListSignals() {
	v.Available = render.SignalsOf(v.Doc.Bench, v.Doc.Run)
	v.Rows, _ = v.Available.Choose(v.RowList)
	v.ScrollRows(0)
}

// SetSignals chooses, orders and groups the rows. An empty list is the usual ones.
func (v *View) SetSignals(list string) error {
	rows, err := v.Available.Choose(list)
	if err == nil {
		v.RowList, v.Rows = list, rows
		v.ScrollRows(0)
	}
	return err
}

// SignalList is the rows that are shown, and all that could be.
type SignalList struct {
	Shown []string `json:"shown"`
	All   []string `json:"all"`
}

// Signals lists the shown and the available signals by ID.
func (v *View) Signals() SignalList {
	id := func(s *render.Signal) string { return s.ID }
	return SignalList{spell.Names(v.Rows, id), spell.Names(v.Available, id)}
}

// ChosenRow is the index of the row that the keys work on, or -1.
func (v *View) ChosenRow() int {
	return slices.IndexFunc(v.Rows, func(s *render.Signal) bool { return s.ID == v.Chosen })
}

// chooseRow makes a row the one that the keys work on, and scrolls to it.
func (v *View) chooseRow(i int) {
	v.Chosen = v.Rows[i].ID
	if v.Area.H == 0 {
		return
	}
	v.Scroll = max(min(v.Scroll, v.Top(i)), v.Top(i+1)+render.RulerHeight-v.Area.H)
	v.ScrollRows(0)
}

// StepRow chooses the row below or above.
func (v *View) StepRow(down bool) {
	rows, i, step := v.Rows, v.ChosenRow(), 1
	if !down && i >= 0 {
		step = -1
	}
	for i += step; i >= 0 && i < len(rows); i += step {
		if !rows[i].Heading() {
			v.chooseRow(i)
			return
		}
	}
}

// MoveRow puts the chosen row in the place of another.
func (v *View) MoveRow(to int) {
	if from := v.ChosenRow(); from >= 0 && to >= 0 && to != from {
		row := v.Rows[from]
		v.Rows = slices.Insert(slices.Delete(v.Rows, from, from+1), to, row)
		v.RowList = v.Rows.String()
	}
}

// ShowWires brings the rows of some wires into view, adding any that is not shown.
func (v *View) ShowWires(link string, wires []string) {
	for _, name := range slices.Backward(wires) {
		holds := func(s *render.Signal) bool {
			return s.Owner == link && s.Net != nil && s.Wires == s.Net.Wires.Mask(name)
		}
		if i := slices.IndexFunc(v.Available, holds); i >= 0 && !slices.ContainsFunc(v.Rows, holds) {
			v.Rows = append(v.Rows, v.Available[i])
			v.RowList = v.Rows.String()
		}
		if i := slices.IndexFunc(v.Rows, holds); i >= 0 {
			v.chooseRow(i)
			if len(wires) == 1 && v.Doc.Bench.Link(link).Electrical != nil {
				v.openVolts(i)
			}
		}
	}
}

// TimeUnder is the time at a point, or the edge close to it: in the row there, or over the ruler in the chosen one.
func (v *View) TimeUnder(p draw.Point) engine.Time {
	t, i := v.TimeAt(p.X), v.RowAt(p.Y)
	if i < 0 {
		i = v.ChosenRow()
	}
	if i >= 0 {
		t = v.Rows[i].Snap(t, snapDistance*v.PerPixel())
	}
	return min(max(t, 0), v.Doc.Run.Sim.Now())
}

// Unmark takes both cursors away.
func (v *View) Unmark() { v.Cursors = [2]render.Cursor{} }

// BetweenCursors is the stretch from one cursor to the other, if both are set.
func (v *View) BetweenCursors() (from, to engine.Time, ok bool) {
	a, b := v.Cursors[0], v.Cursors[1]
	return min(a.At, b.At), max(a.At, b.At), a.Set && b.Set
}

// ChosenRange is the stretch that the user has picked out: between the cursors, or else in view after a zoom.
func (v *View) ChosenRange() (from, to engine.Time, ok bool) {
	from, to, ok = v.BetweenCursors()
	if ok && to > from {
		return from, to, true
	}
	return v.From, v.From + v.Span, v.Zoomed
}

// Measurement describes the time between the cursors, or is "" unless both are set.
func (v *View) Measurement() string {
	from, to, ok := v.BetweenCursors()
	if !ok {
		return ""
	}
	text := "Δ " + (to - from).String()
	if to > from {
		text += " · " + format.Rate(float64(engine.Second)/float64(to-from), "Hz")
	}
	return text
}

// ZoomAbout magnifies the waveforms about a time.
func (v *View) ZoomAbout(fixed engine.Time, factor float64) {
	v.Peers.StopFollowing()
	pixels := float64(fixed-v.From) / float64(v.PerPixel())
	widest := max(v.Doc.Run.Sim.Now(), FirstSpan)
	v.Span = min(max(engine.Time(float64(v.Span)/factor), MinSpan), widest)
	v.Zoomed = true
	v.From = fixed - engine.Time(pixels*float64(v.PerPixel()))
	v.KeepInRun()
}

// KeepInRun stops the waveforms from scrolling far past the end of the run.
func (v *View) KeepInRun() {
	v.From = max(min(v.From, v.Doc.Run.Sim.Now()-v.Span*15/16), 0)
}
