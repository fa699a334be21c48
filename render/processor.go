package render

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// This file draws a processor's rows: where its time goes, its handlers, and each interrupt's latency.

func processorSignals(p *bench.Part, v *part.View) Signals {
	activity := &activityRow{column: v.Column(processor.ActivityColumn)}
	serving, latencies := v.Column(processor.ServingColumn), v.Column(processor.LatencyColumn)
	time := &Signal{ID: "time", column: activity.column, height: rowHeight + 3, draw: activity.draw}
	handlers := &Signal{ID: "handlers", column: serving, height: 8 + handlerLevels*handlerPitch, draw: func(w *Waves, lane draw.Rect) {
		w.drawHandlers(lane, serving, v.Column(firmware.StateColumn))
	}}
	latency := &Signal{ID: "latency", column: latencies, draw: func(w *Waves, lane draw.Rect) { w.drawLatencies(lane, latencies) }}
	time.rank = bus.Level
	if strings.Contains(p.Script(), "on_irq") {
		handlers.rank, latency.rank = bus.Level, bus.Level
		time.onTop, handlers.onTop, latency.onTop = true, true, true
	}
	return Signals{time, handlers, latency}
}

// stripeWidth is the pixels over which a crowded row of activities is added up.
const stripeWidth = 6

// activityRow draws what a processor's time goes on. It keeps the last frame's stripes, since each is a long sum.
type activityRow struct {
	column  *engine.Column
	stripes map[[2]engine.Time]processor.Times
}

func (row *activityRow) draw(w *Waves, lane draw.Rect) {
	column, until := row.column, min(w.until(), w.Run.Sim.Now())
	first, end := column.Count(w.from), column.Count(until)
	if end-first > int(lane.W) {
		row.drawStripes(w, lane, until)
		return
	}
	w.eachStretch(column, func(from, to engine.Time, value uint64) {
		a := processor.Activity(value)
		r := draw.Rc(w.x(from), lane.Y, w.x(to)-w.x(from), lane.H)
		w.list.Box(r, 0, a.Color())
		ink := draw.Background
		if a == processor.Idle || a == processor.Work {
			ink = draw.Ink
		}
		w.label(r, ink, a.Label(), a.String())
	})
}

// drawStripes stacks the activities of each stripe by their shares.
func (row *activityRow) drawStripes(w *Waves, lane draw.Rect, until engine.Time) {
	span, stripes := stripeWidth*w.step, map[[2]engine.Time]processor.Times{}
	for from := w.from - w.from%span; from < until; from += span {
		key := [2]engine.Time{from, min(from+span, w.Run.Sim.Now())}
		times, ok := row.stripes[key]
		if !ok {
			times = processor.TimesBetween(row.column, key[0], key[1])
		}
		stripes[key] = times
		r := draw.Rc(w.x(key[0]), lane.Bottom(), w.x(key[1])-w.x(key[0]), 0)
		for _, a := range processor.Activities {
			r.H = lane.H * float32(times.Share(a))
			r.Y -= r.H
			if r.H > 0 {
				w.list.Box(r, 0, a.Color())
			}
		}
	}
	row.stripes = stripes
}

// eachStretch calls f for each stretch in view over which a column holds one value.
func (w *Waves) eachStretch(column *engine.Column, f func(from, to engine.Time, value uint64)) {
	first, end := column.Count(w.from), column.Count(w.until())
	last, known := column.Before(w.from)
	known = known || column.First() == 0
	for i := max(first, column.First()); i <= end; i++ {
		next := engine.Entry{At: w.Run.Sim.Now()}
		if i < column.Len() {
			next = column.Entry(i)
		}
		if known && next.At > last.At {
			f(last.At, next.At, last.Value)
		}
		last, known = next, true
	}
}

// The row of handlers has a level for the main line, one for a handler, and one for any that break into that.
const (
	handlerLevels = 3
	handlerPitch  = 15
)

// drawHandlers draws control stepping down from the main line into a handler, and back up at its return.
func (w *Waves) drawHandlers(lane draw.Rect, column, states *engine.Column) {
	level := func(depth int, from, to engine.Time) draw.Rect {
		return draw.Rc(w.x(from), lane.Y+float32(min(depth, handlerLevels-1))*handlerPitch, w.x(to)-w.x(from), handlerPitch-2)
	}
	drawMain := func(from, to engine.Time) {
		if state, _ := states.Before(to - 1); firmware.IsIdle(state.Value) {
			to = max(from, state.At)
		}
		w.list.Box(level(0, from, to), 2, draw.Host.Faded(0.22))
		w.label(level(0, from, to), draw.Host, "main line", "main")
	}
	if column.Count(w.until())-column.Count(w.from) > int(lane.W/3)-2 {
		drawMain(w.from, min(w.until(), w.Run.Sim.Now()))
		w.entriesToDraw(level(1, w.from, w.until()), column, draw.Interrupt)
		return
	}
	depthBefore := -1
	w.eachStretch(column, func(from, to engine.Time, value uint64) {
		s := processor.ServingOf(value)
		for depth := range min(s.Depth, handlerLevels-1) {
			w.drawSetAside(level(depth, from, to), depth, s)
		}
		r := level(s.Depth, from, to)
		if s.Depth == 0 {
			drawMain(from, to)
		} else {
			w.list.Box(r, 2, draw.Interrupt.Faded(0.3))
			w.label(r, draw.Interrupt, fmt.Sprintf("IRQ %d handler", s.Line), fmt.Sprint("IRQ ", s.Line))
		}
		if depthBefore >= 0 {
			w.drawJump(r.X, level(depthBefore, from, to).Centre().Y, r.Centre().Y)
		}
		depthBefore = s.Depth
	})
}

// drawSetAside marks the main line, or an outer handler, as waiting for the handler below it.
func (w *Waves) drawSetAside(r draw.Rect, depth int, s processor.Serving) {
	if depth == 0 && s.MainLine == 0 {
		w.label(r, draw.Muted, "main line done")
		return
	}
	left, right := max(r.X, w.Plot().X), min(r.Right(), w.Plot().Right())
	w.list.Dashes(draw.Pt(left, r.Bottom()), draw.Pt(right, r.Bottom()), 1, 3, draw.Muted)
	if depth == 0 {
		w.label(r, draw.Muted, fmt.Sprint("set aside at line ", s.MainLine), "set aside")
	} else {
		w.label(r, draw.Muted, "set aside")
	}
}

// drawJump is an arrow down into a handler, or up at its return.
func (w *Waves) drawJump(x, fromY, toY float32) {
	color, back := draw.Interrupt, float32(-4)
	if toY < fromY {
		color, back = draw.Host, 4
	}
	w.list.Line(draw.Pt(x, fromY), draw.Pt(x, toY), 1, color)
	w.list.Quad(draw.Pt(x-2.5, toY+back), draw.Pt(x+2.5, toY+back), draw.Pt(x, toY), draw.Pt(x, toY), color)
}

// drawLatencies draws a bar from each request to the start of its service, with the time after it if there is room.
func (w *Waves) drawLatencies(lane draw.Rect, column *engine.Column) {
	first, end := w.entriesToDraw(lane, column, draw.Interrupt)
	for i := first; i < end; i++ {
		served := processor.ServedOf(column.Entry(i))
		left, right := w.x(served.At-served.Latency), w.x(served.At)
		bar := draw.Rc(left, lane.Y, max(right-left, 1), lane.H)
		w.list.Box(bar, 2, draw.Interrupt.Faded(0.35))

		room := lane.Right()
		if i+1 < column.Len() {
			next := processor.ServedOf(column.Entry(i + 1))
			room = min(room, w.x(next.At-next.Latency))
		}
		text := served.Latency.Rounded().String()
		if width := w.list.Measure(text, smallMono) + 8; width > bar.W && right+width <= room {
			bar = draw.Rc(right, lane.Y, width, lane.H)
		}
		w.label(bar, draw.Interrupt, fmt.Sprintf("IRQ %d waits %s", served.Line, text), text)
	}
}
