package render

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/bus/cpu"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render/draw"
)

// row is one line of the waveforms.
type row struct {
	name   string
	color  draw.Color
	height float32
	draw   func(lane draw.Rect)
}

// rows lists them with what tells the story first: each cable's handshake, each bus, the FIFOs, and then the rest.
func (w *Waves) rows() []row {
	var cables, buses, gauges, rest []row
	for _, link := range w.Bench.Links {
		if c := w.Run.Cables[link.Name]; c != nil {
			first, second := w.cableRows(link, c)
			cables, rest = append(cables, first...), append(rest, second...)
		} else if g := w.Run.GPIBs[link.Name]; g != nil {
			first, second := w.gpibRows(link, g)
			cables, rest = append(cables, first...), append(rest, second...)
		}
	}
	for _, link := range w.Bench.Links {
		if b := w.Run.Buses[link.Name]; b != nil {
			first, second := w.busRows(link, b)
			buses, rest = append(buses, first...), append(rest, second...)
		}
	}
	for _, p := range w.Bench.Parts {
		if g := p.Type.Watch; g != nil && w.Bench.LinkAt(p, "bus") != nil {
			color := map[int]draw.Color{1: draw.Host, -1: draw.Peripheral}[Side(p.Type)]
			gauges = append(gauges, row{p.Name + " " + g.Label, draw.Muted, rowHeight + 6, func(lane draw.Rect) { w.drawGauge(lane, p, color) }})
		}
	}
	return slices.Concat(cables, buses, gauges, rest)
}

func (w *Waves) wireRow(name string, net *engine.Net, wires uint64, c draw.Color) row {
	return w.labelledRow(name, net, wires, c, func(l engine.Levels, _ engine.Time) string {
		if wires&(wires-1) == 0 {
			return ""
		}
		return wireValue(l, wires)
	})
}

// wording is what to write on a stretch of wires that are low or hold a value, given the last instant of it.
type wording func(engine.Levels, engine.Time) string

func (w *Waves) labelledRow(name string, net *engine.Net, wires uint64, c draw.Color, word wording) row {
	return row{name, c, rowHeight, func(lane draw.Rect) {
		w.drawWires(lane, net, wires, c, word)
		for _, f := range w.Run.Sim.Journal.Findings {
			if f.Link == net.Link && slices.ContainsFunc(f.Wires, func(name string) bool { return net.Wires.Mask(name)&wires != 0 }) {
				w.list.Ring(draw.Pt(w.x(f.At), lane.Centre().Y), 8, 2, findingColor(f))
			}
		}
	}}
}

func (w *Waves) cableRows(link *bench.Link, c *bench.Cable) (first, second []row) {
	wire := func(wire uint64) row {
		return w.wireRow(ieee1284.Phase(c.Decoder.Phases.At(w.At)).WireName(wire), c.Net, wire, wireColor(wire))
	}
	first = []row{
		{link.Name, draw.Muted, rowHeight + 4, func(lane draw.Rect) {
			w.drawSpans(lane, c.Decoder.Octets, draw.Ink, func(v uint64) (string, string, draw.Color) {
				o := ieee1284.Octet(v)
				long, short := o.Labels()
				if o.Copies() > 1 {
					return long, short, draw.Count
				}
				return long, short, octetColor(o)
			})
		}},
		{"event", draw.Muted, rowHeight - 2, func(lane draw.Rect) {
			w.drawEdges(lane, c.Decoder.Edges, func(v uint64) (string, bool) {
				return ieee1284.Edge(v).Event().Label(), ieee1284.Edge(v).Event().ByHost()
			})
		}},
		wire(ieee1284.Data), wire(ieee1284.NStrobe), wire(ieee1284.Busy), wire(ieee1284.NAutoFd), wire(ieee1284.NAck),
	}
	second = []row{wire(ieee1284.NSelectIn), wire(ieee1284.NInit), wire(ieee1284.PError), wire(ieee1284.Select), wire(ieee1284.NFault)}
	if len(w.Bench.Links) == 1 || len(w.Run.Cables) > 1 { // Apart, the rows of several cables could not be told from each other.
		return append(first, second...), nil
	}
	return first, second
}

func (w *Waves) busRows(link *bench.Link, b *bench.Bus) (first, second []row) {
	first = []row{{link.Name, draw.Muted, rowHeight + 4, func(lane draw.Rect) {
		w.drawSpans(lane, b.Decoder.Cycles, draw.DMA, func(v uint64) (string, string, draw.Color) {
			c := cpu.Cycle(v)
			long := map[cpu.Kind]string{cpu.DMAIn: "DMA ", cpu.DMAOut: "DMA ", cpu.Acknowledge: "vector "}[c.Kind()]
			if sign := map[cpu.Kind]string{cpu.Read: ": ", cpu.Write: " = "}[c.Kind()]; sign != "" {
				long = explain.Place(link, c) + sign
			}
			return long + c.Hex(), c.Hex(), cycleColor(c)
		})
	}}}
	for _, e := range link.Ends {
		if _, wired := e.Part.Settings[part.ParamIRQ]; !wired {
			continue
		}
		irq, dma := e.Part.Settings.Int(part.ParamIRQ), e.Part.Settings.Int(part.ParamDMA)
		first = append(first,
			w.wireRow(fmt.Sprint("DRQ", dma), b.Requests, cpu.DRQ(dma), draw.DMA),
			w.wireRow(fmt.Sprint("IRQ", irq), b.Requests, cpu.IRQ(irq), draw.Interrupt))
		second = append(second, w.wireRow(fmt.Sprint("nDACK", dma), b.Cycle, cpu.NDACK(dma), draw.DMA))
	}
	for _, wire := range []uint64{cpu.TC, cpu.NRD, cpu.NWR, cpu.Ready} {
		second = append(second, w.wireRow(b.Cycle.Wires.Of(wire)[0]+" "+link.Name, b.Cycle, wire, draw.Muted))
	}
	return first, second
}

// pixel is what one pixel of a row of wires shows.
type pixel struct {
	levels   engine.Levels
	changing bool
}

// drawWires draws one wire as a trace, or several as values.
func (w *Waves) drawWires(lane draw.Rect, net *engine.Net, wires uint64, c draw.Color, word wording) {
	l, ones, unknown := w.list, w.sample(net.Ones).pixels, w.sample(net.Unknown).pixels
	runs(len(ones), func(i int) pixel {
		if (ones[i].Flipped|unknown[i].Flipped)&wires != 0 {
			return pixel{changing: true}
		}
		return pixel{levels: engine.Levels{Ones: ones[i].Last & wires, Unknown: unknown[i].Last & wires}}
	}, func(from, to int, p pixel) {
		r := draw.Rc(lane.X+float32(from), lane.Y, float32(to-from), lane.H)
		across := func(y float32, c draw.Color) { l.Line(draw.Pt(r.X-1, y), draw.Pt(r.Right()+1, y), 1.3, c) }
		write := func(r draw.Rect) {
			if r.W > 12 {
				w.label(r, c, word(p.levels, w.from+w.step*engine.Time(to)))
			}
		}
		switch {
		case p.changing && r.W > 1:
			l.Box(r, 0, c.Faded(0.55))
		case p.changing && wires&(wires-1) == 0:
			l.Line(draw.Pt(r.X+0.5, r.Y), draw.Pt(r.X+0.5, r.Bottom()), 1.3, c)
		case p.changing: // The values on either side meet in a point.
		case p.levels.Ones&p.levels.Unknown != 0:
			l.Box(r, 0, draw.Interrupt.Faded(0.5))
			w.label(r, draw.Ink, "X")
		case p.levels.Unknown != 0:
			across(r.Centre().Y, draw.Muted)
		case wires&(wires-1) != 0:
			slope := min(3, r.W/2)
			for _, y := range []float32{r.Y, r.Bottom()} {
				l.Line(draw.Pt(r.X-0.5, r.Centre().Y), draw.Pt(r.X+slope, y), 1.1, draw.Muted)
				l.Line(draw.Pt(r.X+slope, y), draw.Pt(r.Right()-slope, y), 1.3, draw.Muted)
				l.Line(draw.Pt(r.Right()-slope, y), draw.Pt(r.Right()+0.5, r.Centre().Y), 1.1, draw.Muted)
			}
			write(r)
		case p.levels.Ones != 0:
			l.Box(r, 0, c.Faded(0.08))
			across(r.Y, c)
		default:
			across(r.Bottom(), c)
			write(draw.Rc(r.X, r.Y-2, r.W, r.H))
		}
	})
}

// label writes the first of texts that fits the visible part of r.
func (w *Waves) label(r draw.Rect, c draw.Color, texts ...string) {
	left, right := max(r.X, w.Plot().X), min(r.Right(), w.Plot().Right())
	for _, text := range texts {
		if w.list.Measure(text, smallMono)+4 <= right-left {
			w.list.Text(draw.Pt((left+right)/2, r.Centre().Y), text, smallMono, draw.Centre, c)
			return
		}
	}
}

// visible is the range of a column's entries in view, with one more on each side. If they are too many to draw
// one by one, it draws where they lie instead and returns an empty range.
func (w *Waves) visible(lane draw.Rect, column *engine.Column, c draw.Color) (first, end int) {
	first, end = max(column.Count(w.from)-1, column.First()), min(column.Count(w.until())+1, column.Len())
	if end-first <= int(lane.W/2) {
		return first, end
	}
	pixels := w.sample(column).pixels
	runs(len(pixels), func(i int) bool { return pixels[i].Count > 0 }, func(from, to int, busy bool) {
		if busy {
			w.list.Box(draw.Rc(lane.X+float32(from), lane.Y, float32(to-from), lane.H), 0, c.Faded(0.35))
		}
	})
	return 0, 0
}

// drawSpans draws a decoder's column of spans, in which a zero marks each start.
func (w *Waves) drawSpans(lane draw.Rect, column *engine.Column, dense draw.Color, describe func(uint64) (long, short string, c draw.Color)) {
	first, end := w.visible(lane, column, dense)
	for i := max(first, column.First()+1); i < end; i++ {
		e := column.Entry(i)
		if e.Value == 0 {
			continue
		}
		// A span is drawn on past its end, to leave room for its label, but never into the next.
		start := column.Entry(i - 1).At
		stop := e.At + (e.At-start)*3/4 + 30*w.step
		if i+1 < column.Len() {
			stop = min(stop, column.Entry(i+1).At)
		}
		r := draw.Rc(w.x(start), lane.Y, max(w.x(stop)-w.x(start)-1.5, 1), lane.H)
		long, short, c := describe(e.Value)
		w.list.Box(r, 3, c.Faded(0.22))
		if c == draw.Muted {
			c = draw.Ink
		}
		if room := min(r.Right(), lane.Right()) - max(r.X, lane.X) - 6; short == "" && room > 30 { // Words are cut to fit.
			short = w.list.Fit(long, smallMono, room)
		}
		w.label(r, c, long, short)
	}
}

// drawStates draws a column whose values hold until the next, and of which zero is nothing.
func (w *Waves) drawStates(lane draw.Rect, column *engine.Column, describe func(uint64) string) {
	first, end := w.visible(lane, column, draw.Count)
	for i := first; i < end; i++ {
		e, stop := column.Entry(i), w.Run.Sim.Now()
		if i+1 < column.Len() {
			stop = column.Entry(i + 1).At
		}
		if r := draw.Rc(w.x(e.At), lane.Y, max(w.x(stop)-w.x(e.At)-1.5, 1), lane.H); e.Value != 0 {
			w.list.Box(r, 3, draw.Count.Faded(0.14))
			w.label(r, draw.Count, describe(e.Value))
		}
	}
}

// drawEdges numbers each edge where there is room, and otherwise ticks it.
func (w *Waves) drawEdges(lane draw.Rect, column *engine.Column, name func(uint64) (label string, leads bool)) {
	font := draw.Font{Face: draw.Mono, Size: 9.5}
	first, end := w.visible(lane, column, draw.Muted)
	free := lane.X
	for i := first; i < end; i++ {
		e := column.Entry(i)
		label, leads := name(e.Value)
		x, c := w.x(e.At), draw.Peripheral
		if leads {
			c = draw.Host
		}
		w.list.Line(draw.Pt(x+0.5, lane.Bottom()+1), draw.Pt(x+0.5, lane.Bottom()+4), 1, c)
		// A label may lean a little off its edge to clear the one before. In a crowd it would name the wrong one.
		width := w.list.Measure(label, font)
		crowded := i >= first+2 && i+2 < end && w.x(column.Entry(i+2).At)-w.x(column.Entry(i-2).At) < 2.5*width
		if left := max(x-width/2, free); !crowded && left < x+width/2 && left+width < lane.Right() {
			free = left + 4 + w.list.Text(draw.Pt(left, lane.Centre().Y), label, font, draw.Left, c)
		}
	}
}

func (w *Waves) drawGauge(lane draw.Rect, p *bench.Part, c draw.Color) {
	g, view := p.Type.Watch, w.Run.View(p.Name, w.At)
	pixels, full := w.sample(view.Column(g.Column)).pixels, float32(g.Full(p.Settings))
	y := func(level uint64) float32 { return lane.Bottom() - lane.H*min(float32(level)/full, 1) }
	runs(len(pixels), func(i int) uint64 { return pixels[i].Max }, func(from, to int, level uint64) {
		r := draw.Rc(lane.X+float32(from), y(level), float32(to-from), lane.Bottom()-y(level))
		w.list.Box(r, 0, c.Faded(0.25))
		w.list.Box(draw.Rc(r.X, r.Y, r.W, 1.2), 0, c)
	})
	if mark := view.Value(g.Mark); mark > 0 {
		w.list.Dashes(draw.Pt(lane.X, y(mark)), draw.Pt(lane.X+float32(len(pixels)), y(mark)), 1, 3, draw.DMA.Faded(0.6))
	}
}
