package render

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// This file draws a wire as an oscilloscope would show it, with a probe at each end of its cable.

const (
	voltsRowHeight = 84
	microvolts     = 1e6
	// The row always shows this range of volts, and grows to hold a larger swing.
	voltsFloor, voltsCeiling = -0.7, 5.7
	// These bound the work for one row. A view that needs more is too wide for an edge to have a shape.
	maxVoltSamples, maxVoltChanges = 100_000, 4000
)

// voltRange is what the voltage at one end does within one pixel.
type voltRange struct{ least, most, last float32 }

// voltsRow is one wire's row. It keeps what it last computed, which holds while the view and the run stand still.
type voltsRow struct {
	bus.Row
	scope *bus.Scope
	ends  [2]string // The parts, the leading one first.

	view   voltsView
	pixels [][2]voltRange // Nil if the view is too wide.
	readAt engine.Time
	read   [2]voltRange // The voltages at readAt.
}

// voltsView is the stretch of time that a row's pixels cover.
type voltsView struct {
	from, step engine.Time
	width      int
}

func voltsSignal(row bus.Row, scope *bus.Scope, ends [2]string) *Signal {
	v := &voltsRow{Row: row, scope: scope, ends: ends}
	s := &Signal{Net: row.Net, Wires: row.Wires, color: row.Color, height: voltsRowHeight, draw: v.draw}
	s.Volts = s
	return s
}

// linkVolts gives each row of wires its oscilloscope row. A row of several wires gets that of its first.
func (all Signals) linkVolts() {
	for _, s := range all {
		i := slices.IndexFunc(all, func(o *Signal) bool { return o.ShowsVolts() && o.Net == s.Net && o.Wires&s.Wires != 0 })
		if i >= 0 {
			s.Volts = all[i]
		}
	}
}

// ShowsVolts reports whether the row is an oscilloscope's.
func (s *Signal) ShowsVolts() bool { return s.Volts == s }

func (s *Signal) hasVoltsButton() bool { return s.Volts != nil && !s.ShowsVolts() }

// voltsButtonWidth is the room at the right of a row's name for the button that opens or closes its volts.
const voltsButtonWidth = 20

// OnVoltsButton reports whether a point is on the button of a row that has volts.
func (w *Waves) OnVoltsButton(p draw.Point) bool {
	row, left := w.RowAt(p.Y), w.Plot().X
	inColumn := left-voltsButtonWidth-4 <= p.X && p.X < left
	return inColumn && row >= 0 && w.Rows[row].hasVoltsButton()
}

// drawVoltsButton draws the button of a row that is chosen or under the pointer, and reports whether it has.
func (w *Waves) drawVoltsButton(r *Signal, band draw.Rect) bool {
	inUse := r.ID == w.Chosen || band.Contains(w.Pointer)
	if w.InFigure || !r.hasVoltsButton() || !inUse {
		return false
	}
	button := draw.Rc(w.Plot().X-voltsButtonWidth-2, band.Y+3, voltsButtonWidth-2, band.H-6)
	fill, ink := draw.Board, draw.Count
	if slices.Contains(w.Rows, r.Volts) {
		fill, ink = draw.Count, draw.Background
	}
	w.list.Panel(button, 4, fill, draw.Count)
	w.list.Text(button.Centre(), "V", draw.Font{Face: draw.Bold, Size: 10}, draw.Centre, ink)
	return true
}

func (v *voltsRow) compute(from, step engine.Time, width int) {
	view := voltsView{from, step, width}
	if view == v.view {
		return
	}
	to := from + step*engine.Time(width)
	v.view, v.pixels = view, nil
	if v.Net.Ones.Count(to)-v.Net.Ones.Count(from) > maxVoltChanges {
		return
	}
	v.pixels = make([][2]voltRange, 0, width)
	var now [2]voltRange
	var before bus.VoltSample
	samples := 0
	for s := range v.scope.Trace(v.Wires, from, to) {
		if samples == 0 {
			before, now = s, steadyAt(s, s, s.At)
		}
		samples++
		if samples > maxVoltSamples {
			v.pixels = nil
			return
		}
		for len(v.pixels) < width && from+step*engine.Time(len(v.pixels)+1) <= s.At {
			border := steadyAt(before, s, from+step*engine.Time(len(v.pixels)+1))
			v.pixels = append(v.pixels, widen(now, border))
			now = border
		}
		before, now = s, widen(now, steadyAt(s, s, s.At))
	}
}

// steadyAt returns the voltages at a time between two samples, as ranges of no height.
func steadyAt(a, b bus.VoltSample, at engine.Time) (ends [2]voltRange) {
	share := float32(max(at-a.At, 0)) / float32(max(b.At-a.At, 1))
	for end := range ends {
		volts := (float32(a.Volts[end]) + share*float32(b.Volts[end]-a.Volts[end])) / microvolts
		ends[end] = voltRange{volts, volts, volts}
	}
	return ends
}

// widen stretches each end's range to take in what comes next.
func widen(ends, next [2]voltRange) [2]voltRange {
	for end, r := range ends {
		ends[end] = voltRange{min(r.least, next[end].least), max(r.most, next[end].most), next[end].last}
	}
	return ends
}

func (v *voltsRow) draw(w *Waves, lane draw.Rect) {
	v.compute(w.from, w.step, w.width())
	if v.pixels == nil {
		w.list.Box(lane, 3, v.Color.Faded(0.08))
		w.label(lane, draw.Muted, "Too many edges: zoom in to see the volts", "Zoom in")
		return
	}
	floor, ceiling := float32(voltsFloor), float32(voltsCeiling)
	for _, p := range v.pixels {
		floor, ceiling = min(floor, p[0].least, p[1].least), max(ceiling, p[0].most, p[1].most)
	}
	y := func(volts float32) float32 { return lane.Bottom() - lane.H*(volts-floor)/(ceiling-floor) }
	low, high := float32(v.scope.Low)/microvolts, float32(v.scope.High)/microvolts
	w.list.Box(draw.Rc(lane.X, y(high), lane.W, y(low)-y(high)), 0, draw.Count.Faded(0.14))
	w.list.Line(draw.Pt(lane.X, y(0)), draw.Pt(lane.Right(), y(0)), 1, draw.Edge)
	for end, color := range v.colors() {
		v.drawTrace(w.list, lane.X, end, y, color)
	}
	for _, f := range w.Run.Sim.Journal.Findings {
		if f.Link == v.Net.Link && slices.Equal(f.Wires, v.Net.Wires.Of(v.Wires)) {
			w.list.Ring(draw.Pt(w.x(f.At), lane.Centre().Y), ringRadius, 2, findingColor(f))
		}
	}

	// The scale and the readings go in the gutter, which lies outside the plot's clip.
	body := draw.Rc(w.Area.X, w.Area.Y+RulerHeight, w.Area.W, w.Area.H-RulerHeight)
	w.list.Clip(body)
	scaleFont := draw.Font{Face: draw.Mono, Size: 9}
	apart := max(10-(y(low)-y(high)), 0) / 2
	w.list.Text(draw.Pt(lane.X-4, y(high)-apart), fmt.Sprintf("%.1f", high), scaleFont, draw.Right, draw.Muted)
	w.list.Text(draw.Pt(lane.X-4, y(low)+apart), fmt.Sprintf("%.1f", low), scaleFont, draw.Right, draw.Muted)
	v.drawReadings(w, lane)
	w.list.Clip(draw.Rc(lane.X, body.Y, lane.W, body.H))
}

// colors returns the colour of the trace of each end.
func (v *voltsRow) colors() [2]draw.Color { return [2]draw.Color{draw.Host, draw.Peripheral} }

// drawTrace joins the pixels' last voltages. A pixel that holds more than that slope gets an upright line as well.
func (v *voltsRow) drawTrace(l *draw.List, left float32, end int, y func(float32) float32, color draw.Color) {
	const width, unseen = 1.3, 0.15 // In pixels.
	if len(v.pixels) == 0 {
		return
	}
	start := draw.Pt(left, y(v.pixels[0][end].last))
	last := start
	for i, p := range v.pixels {
		next := draw.Pt(left+float32(i+1), y(p[end].last))
		top, bottom := y(p[end].most), y(p[end].least)
		if top < min(last.Y, next.Y)-1 || bottom > max(last.Y, next.Y)+1 {
			l.Line(draw.Pt(next.X-0.5, top), draw.Pt(next.X-0.5, bottom), width, color)
		}
		if max(next.Y-start.Y, start.Y-next.Y) > unseen {
			if last != start {
				l.Line(start, last, width, color)
			}
			l.Line(last, next, width, color)
			start = next
		}
		last = next
	}
	if last != start {
		l.Line(start, last, width, color)
	}
}

// drawReadings names each trace under the row's name, with its voltage at the playhead if that is in view.
func (v *voltsRow) drawReadings(w *Waves, lane draw.Rect) {
	const scaleRoom = 24
	font := draw.Font{Face: draw.Mono, Size: 9.5}
	pixel := int((w.At-w.from+w.step/2)/w.step) - 1
	for end, color := range v.colors() {
		at := draw.Pt(w.Area.X+12, lane.Y+26+28*float32(end))
		if at.Y-6 < w.Area.Y+RulerHeight || at.Y+18 > w.Area.Bottom() {
			continue
		}
		w.list.Text(at, w.list.Fit(v.ends[end], font, lane.X-scaleRoom-at.X), font, draw.Left, color)
		if !w.InFigure && pixel >= 0 && pixel < len(v.pixels) {
			w.list.Text(at.Add(draw.Pt(0, 12)), fmt.Sprintf("%.2f V", v.reading(w.At)[end].last), font, draw.Left, draw.Ink)
		}
	}
}

// reading returns the voltages at one instant.
func (v *voltsRow) reading(at engine.Time) (ends [2]voltRange) {
	if v.readAt != at || at == 0 {
		for s := range v.scope.Trace(v.Wires, at, at) {
			v.read = steadyAt(s, s, s.At)
		}
		v.readAt = at
	}
	return v.read
}
