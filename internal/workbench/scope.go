package workbench

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/render"
)

// snapReach is how many pixels from an edge a click is taken to mean it.
const snapReach = 9

// scope is the choice of rows for the waveforms.
type scope struct {
	signals render.Signals
	chosen  string // As [render.Signals.Choose] reads it. It outlasts an edit that takes some of them away.
}

func (w *Workbench) listSignals() {
	w.signals = render.SignalsOf(w.bench, w.run)
	w.waves.Rows, _ = w.signals.Choose(w.chosen)
	w.slideWaves(0, 0)
}

// SetSignals chooses, orders and groups the rows. An empty list is the usual ones.
func (w *Workbench) SetSignals(list string) error {
	rows, err := w.signals.Choose(list)
	if err == nil {
		w.chosen, w.waves.Rows = list, rows
		w.slideWaves(0, 0)
	}
	return err
}

// SignalList is the rows that are shown, and all that could be.
type SignalList struct {
	Shown []string `json:"shown"`
	All   []string `json:"all"`
}

// Signals lists them by ID.
func (w *Workbench) Signals() SignalList {
	id := func(s *render.Signal) string { return s.ID }
	return SignalList{spell.Names(w.waves.Rows, id), spell.Names(w.signals, id)}
}

func (w *Workbench) chosenRow() int {
	return slices.IndexFunc(w.waves.Rows, func(s *render.Signal) bool { return s.ID == w.waves.Chosen })
}

// chooseRow makes a row the one that the keys work on, and scrolls to it.
func (w *Workbench) chooseRow(i int) {
	v := &w.waves
	v.Chosen = v.Rows[i].ID
	v.Scroll = max(min(v.Scroll, v.Top(i)), v.Top(i+1)+render.RulerHeight-v.Area.H)
	w.slideWaves(0, 0)
}

// StepRow chooses the row below or above.
func (w *Workbench) StepRow(down bool) {
	rows, i, step := w.waves.Rows, w.chosenRow(), 1
	if !down && i >= 0 {
		step = -1
	}
	for i += step; i >= 0 && i < len(rows); i += step {
		if !rows[i].Heading() {
			w.chooseRow(i)
			return
		}
	}
}

// moveRow puts the chosen row in the place of another.
func (w *Workbench) moveRow(to int) {
	if from := w.chosenRow(); from >= 0 && to >= 0 && to != from {
		row := w.waves.Rows[from]
		w.waves.Rows = slices.Insert(slices.Delete(w.waves.Rows, from, from+1), to, row)
		w.chosen = w.waves.Rows.String()
	}
}

// showWires brings the rows of some wires into view, adding any that is not shown.
func (w *Workbench) showWires(link string, wires []string) {
	for _, name := range slices.Backward(wires) {
		holds := func(s *render.Signal) bool {
			return s.Owner == link && s.Net != nil && s.Wires == s.Net.Wires.Mask(name)
		}
		if i := slices.IndexFunc(w.signals, holds); i >= 0 && !slices.ContainsFunc(w.waves.Rows, holds) {
			w.waves.Rows = append(w.waves.Rows, w.signals[i])
			w.chosen = w.waves.Rows.String()
		}
		if i := slices.IndexFunc(w.waves.Rows, holds); i >= 0 {
			w.chooseRow(i)
		}
	}
}

// StepEdge moves to the chosen row's next change, or the one before.
func (w *Workbench) StepEdge(forward bool) {
	i := w.chosenRow()
	if i < 0 {
		w.notify("Choose a row first: click its name, or press ↓.")
	} else if at, ok := w.waves.Rows[i].Edge(w.shown(), forward); ok {
		w.seekClose(at)
	} else {
		w.notify(w.waves.Chosen + " does not change again that way.")
	}
}

// timeUnder is the time at a point, or the edge close to it: in the row there, or over the ruler in the chosen one.
func (w *Workbench) timeUnder(p draw.Point) engine.Time {
	t, i := w.waves.TimeAt(p.X), w.waves.RowAt(p.Y)
	if i < 0 {
		i = w.chosenRow()
	}
	if i >= 0 {
		t = w.waves.Rows[i].Snap(t, snapReach*w.waves.PerPixel())
	}
	return min(max(t, 0), w.run.Sim.Now())
}

// Mark puts cursor A or B at the playhead, or takes it away if it is there.
func (w *Workbench) Mark(b bool) {
	c := &w.waves.Cursors[0]
	if b {
		c = &w.waves.Cursors[1]
	}
	*c = render.Cursor{At: w.shown(), Set: !c.Set || c.At != w.shown()}
}

// Unmark takes both cursors away.
func (w *Workbench) Unmark() { w.waves.Cursors = [2]render.Cursor{} }

// between is the stretch from one cursor to the other, if both are set.
func (w *Workbench) between() (from, to engine.Time, ok bool) {
	a, b := w.waves.Cursors[0], w.waves.Cursors[1]
	return min(a.At, b.At), max(a.At, b.At), a.Set && b.Set
}

func (w *Workbench) measurement() string {
	from, to, ok := w.between()
	if !ok {
		return ""
	}
	text := "Δ " + (to - from).String()
	if to > from {
		text += " · " + scaled(float64(engine.Second)/float64(to-from), "Hz")
	}
	return text
}

// scaled writes a rate to three figures: "1.25 MHz".
func scaled(n float64, unit string) string {
	prefix := 0
	for ; n >= 999.5 && prefix < 4; prefix++ {
		n /= 1000
	}
	return fmt.Sprintf("%.3g %s%s", n, strings.TrimSpace(" kMGT"[prefix:prefix+1]), unit)
}

// rowReading words the chosen row at the playhead, for those who cannot see it.
func (w *Workbench) rowReading() string {
	i := w.chosenRow()
	if i < 0 {
		return ""
	}
	row := w.waves.Rows[i]
	if row.Net == nil || row.Wires&(row.Wires-1) != 0 {
		return row.ID
	}
	return fmt.Sprintf("%s is %c", row.ID, row.Net.At(w.shown()).Symbol(row.Wires))
}

// FitWaves shows all that happens in the run.
func (w *Workbench) FitWaves() {
	w.waves.From, w.waves.Span, w.zoomed = 0, max(w.extent(), leastSpan), false
}

// ZoomWaves magnifies the waveforms about the playhead.
func (w *Workbench) ZoomWaves(factor float64) {
	if at := w.shown(); at < w.waves.From || at > w.waves.From+w.waves.Span {
		w.centre()
	}
	w.zoomWaves(w.shown(), factor)
}

func (w *Workbench) zoomWaves(fixed engine.Time, factor float64) {
	w.stopFollowing()
	v := &w.waves
	pixels := float64(fixed-v.From) / float64(v.PerPixel())
	v.Span, w.zoomed = min(max(engine.Time(float64(v.Span)/factor), leastSpan), max(w.run.Sim.Now(), firstSpan)), true
	v.From = fixed - engine.Time(pixels*float64(v.PerPixel()))
	w.keepWavesInRun()
}

// PageWaves scrolls the waveforms through time by a share of their width.
func (w *Workbench) PageWaves(share float32) { w.slideWaves(share*w.waves.Plot().W, 0) }

// slideWaves scrolls by some pixels.
func (w *Workbench) slideWaves(dx, dy float32) {
	v := &w.waves
	v.Scroll = max(min(v.Scroll+dy, v.Top(len(v.Rows))+render.RulerHeight-v.Area.H), 0)
	if math.Abs(float64(dx)) > math.Abs(float64(dy)) {
		w.Pause()
		v.From += engine.Time(float64(dx) * float64(v.PerPixel()))
		w.keepWavesInRun()
	}
}

func (w *Workbench) keepWavesInRun() {
	w.waves.From = max(min(w.waves.From, w.run.Sim.Now()-w.waves.Span*15/16), 0)
}
