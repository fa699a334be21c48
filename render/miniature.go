package render

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// Measures of a miniature, in pixels.
const (
	tileHeight                             = 62
	wordsTileWidth, fillTileWidth          = 88, 116
	sheetTileWidth                         = 80
	miniBusGap, miniLinkGap, miniDetourGap = 26, 58, 5
	tileSlots                              = 16
)

var (
	tileName  = draw.Font{Face: draw.Bold, Size: 11.5}
	tileWords = draw.Font{Size: 11}
)

// Miniature is a bench as one low row of tiles, in the order in which data flows, for runs that play side by side.
type Miniature struct {
	linkview.Source
	tiles []tile
	Size  draw.Point
}

// tile is one part of a miniature.
type tile struct {
	*bench.Part
	draw.Rect
	// sheet is the paper or screen on the part's face, if it has one. The tile then shows only that.
	sheet draw.Rect
}

// NewMiniature places the parts of a run.
func NewMiniature(s linkview.Source) *Miniature {
	m, boxes, parts := &Miniature{Source: s}, Tidy(s.Bench), slices.Clone(s.Bench.Parts)
	slices.SortStableFunc(parts, func(a, b *bench.Part) int { return cmp.Compare(boxes[a.Name].X, boxes[b.Name].X) })
	var x float32
	for i, p := range parts {
		if i > 0 {
			x += miniGap(s.Bench, parts[i-1], p)
		}
		t := tile{Part: p, Rect: draw.Rc(x, 0, wordsTileWidth, tileHeight)}
		t.sheet = sheetOf(m.face(p, s.Run.Sim.Now()).shapes)
		if t.sheet.W > 0 {
			t.W = sheetTileWidth
		} else if p.Type.Watch != nil {
			t.W = fillTileWidth
		}
		m.tiles, x = append(m.tiles, t), t.Right()
	}
	m.Size = draw.Pt(max(x, 1), tileHeight)
	for _, link := range s.Bench.Links {
		if slices.ContainsFunc(m.hops(link), isDetour) {
			m.Size.Y += miniDetourGap
		}
	}
	return m
}

// miniGap leaves room for a byte on a link between devices.
func miniGap(b *bench.Bench, left, right *bench.Part) float32 {
	if l := linkview.DataLink(b, left); l != nil && l == linkview.DataLink(b, right) {
		return miniLinkGap
	}
	return miniBusGap
}

// tileFace is what a part draws on its face, with bars in place of words, and its state.
type tileFace struct {
	shapes []draw.Shape
	state  string
	ink    draw.Color
}

func (m *Miniature) face(p *bench.Part, at engine.Time) tileFace {
	view := m.Run.View(p.Name, at)
	if !view.Powered() {
		return tileFace{state: "No power", ink: draw.Muted}
	}
	f := tileFace{state: p.Type.Title, ink: draw.Muted}
	face := &part.Face{View: view, List: &draw.List{Transform: draw.Identity, Legible: math.MaxFloat32}, Pointer: Away}
	face.OnState = func(_ float32, text string, _ draw.Font, c draw.Color) { f.state, f.ink = text, c }
	if p.Type.Draw != nil {
		p.Type.Draw(face)
	}
	f.shapes = face.Shapes
	if processor.Is(p.Type) {
		a := m.activity(p, at)
		f.state, f.ink = a.Word(), a.Ink()
	}
	return f
}

// sheetOf finds the paper, or else the picture, among the shapes of a face.
func sheetOf(shapes []draw.Shape) draw.Rect {
	for _, s := range shapes {
		if s.Kind == draw.KindImage || s.Kind == draw.KindBox && s.Color == draw.Paper {
			return s.Rect
		}
	}
	return draw.Rect{}
}

// hops lists the pairs of tiles, by index, that a link joins on its way from left to right.
func (m *Miniature) hops(link *bench.Link) (pairs [][2]int) {
	last := -1
	for i, t := range m.tiles {
		if !slices.ContainsFunc(link.Ends, func(e bench.End) bool { return e.Part == t.Part }) {
			continue
		}
		if last >= 0 {
			pairs = append(pairs, [2]int{last, i})
		}
		last = i
	}
	return pairs
}

// isDetour reports whether a hop has other tiles in its way, and so passes under them.
func isDetour(hop [2]int) bool { return hop[1] > hop[0]+1 }

// Draw paints the miniature at a time, from the origin.
func (m *Miniature) Draw(l *draw.List, at engine.Time) {
	under := float32(tileHeight - 1)
	for _, link := range m.Bench.Links {
		hops := m.hops(link)
		if slices.ContainsFunc(hops, isDetour) {
			under += miniDetourGap
		}
		for _, hop := range hops {
			from, to := m.tiles[hop[0]].Rect, m.tiles[hop[1]].Rect
			if isDetour(hop) {
				drawDetour(l, from.Right()-12, to.X+12, under)
			} else {
				m.drawHop(l, link, draw.Rc(from.Right(), 0, to.X-from.Right(), tileHeight), at)
			}
		}
	}
	for _, t := range m.tiles {
		m.drawTile(l, t, at)
	}
}

func drawDetour(l *draw.List, left, right, y float32) {
	l.Line(draw.Pt(left, tileHeight), draw.Pt(left, y), 2, draw.Metal)
	l.Line(draw.Pt(left-1, y), draw.Pt(right+1, y), 2, draw.Metal)
	l.Line(draw.Pt(right, y), draw.Pt(right, tileHeight), 2, draw.Metal)
}

// drawHop draws a link across the gap between two tiles. A processor's bus is a line for its cycles over one for its
// interrupts. Any other link carries the byte that is crossing.
func (m *Miniature) drawHop(l *draw.List, link *bench.Link, gap draw.Rect, at engine.Time) {
	across := func(dy, width float32, c draw.Color) {
		l.Line(draw.Pt(gap.X, gap.Centre().Y+dy), draw.Pt(gap.Right(), gap.Centre().Y+dy), width, c)
	}
	if linkview.Internal(link) {
		cycles, interrupts := draw.Metal, draw.Metal
		leader, _ := link.Leader()
		switch a := m.activity(leader.Part, at); a {
		case processor.Handler:
			interrupts = a.Color()
		case processor.Polling, processor.IO, processor.DMA:
			cycles = a.Color()
		case processor.Idle, processor.Work:
		}
		across(-7, 5, cycles)
		across(9, 2, interrupts)
		return
	}
	view := m.Open(link)
	_, _, end, ok := bus.Around(view.Bytes, at)
	if !ok || at > end+bus.IdleAfter {
		across(0, 4, draw.Metal)
		return
	}
	entry, _ := view.Bytes.Before(end)
	across(0, 4, draw.Ink)
	l.Pill(gap.Centre(), view.Describe(entry).Hex, part.Digits, draw.Ink)
}

// activity returns what a part's time goes on. One that is no processor is idle.
func (m *Miniature) activity(p *bench.Part, at engine.Time) processor.Activity {
	if p == nil {
		return processor.Idle
	}
	return processor.Activity(m.Run.View(p.Name, at).Value(processor.ActivityColumn))
}

func (m *Miniature) drawTile(l *draw.List, t tile, at engine.Time) {
	l.Panel(t.Rect, 7, draw.Well, draw.Edge)
	room, view := t.Inset(7), m.Run.View(t.Name, at)
	switch {
	case t.sheet.W > 0 && view.Powered():
		drawSheet(l, m.face(t.Part, at).shapes, t.sheet, t.Inset(2))
	case t.Type.Watch != nil && view.Powered():
		drawSlots(l, view, room)
	default:
		l.Text(draw.Pt(room.Centre().X, room.Y+7), l.Fit(t.Name, tileName, room.W), tileName, draw.Centre, draw.Ink)
		face := m.face(t.Part, at)
		lines := l.Wrap(face.state, tileWords, room.W)
		lines = lines[:min(len(lines), 2)]
		for i, line := range lines {
			y := room.Y + 39 + 13*float32(i) - 6.5*float32(len(lines))
			l.Text(draw.Pt(room.Centre().X, y), l.Fit(line, tileWords, room.W), tileWords, draw.Centre, face.ink)
		}
	}
}

// drawSlots shows how full a part's FIFO or buffer is. A cell stands for several places of a deep one.
func drawSlots(l *draw.List, v *part.View, room draw.Rect) {
	const columns, gap, top = tileSlots / 2, 2, 18
	level, full := int(v.Value(v.Type.Watch.Column)), max(v.Type.Watch.Full(v.Settings), 1)
	countWidth := l.Text(draw.Pt(room.Right(), room.Y+7), fmt.Sprintf("%d/%d", level, full), tileWords, draw.Right, draw.Muted)
	l.Text(draw.Pt(room.X, room.Y+7), l.Fit(v.Name, tileName, room.W-countWidth-4), tileName, draw.Left, draw.Ink)
	cells := min(full, tileSlots)
	w, h := (room.W+gap)/columns, (room.H-top+gap)/2
	for i := range cells {
		cell := draw.Rc(room.X+w*float32(i%columns), room.Y+top+h*float32(i/columns), w-gap, h-gap)
		if i*full < level*cells {
			l.Box(cell, 2, draw.Host.Faded(0.8))
		} else {
			l.Outline(cell, 2, 1, draw.Edge)
		}
	}
}

// drawSheet copies a face's paper or screen into a rectangle.
func drawSheet(l *draw.List, shapes []draw.Shape, sheet, to draw.Rect) {
	onSheet := slices.DeleteFunc(shapes, func(s draw.Shape) bool {
		if s.Kind == draw.KindBox || s.Kind == draw.KindImage {
			return sheet.Inset(-1).Union(s.Rect) != sheet.Inset(-1)
		}
		return !sheet.Contains(s.Points[0])
	})
	for i, s := range onSheet {
		if s.Kind == draw.KindImage {
			onSheet[i].Picture = shrunk(s.Picture, 2*sheetTileWidth)
		}
	}
	drawPicture(l, onSheet, sheet, to)
}

// shrunk returns a picture of at most so many pixels a side, since a miniature's is encoded anew for each frame.
func shrunk(p *draw.Picture, side int) *draw.Picture {
	size := p.Rect.Size()
	step := (max(size.X, size.Y) + side - 1) / side
	if step <= 1 {
		return p
	}
	small := image.NewGray(image.Rect(0, 0, (size.X+step-1)/step, (size.Y+step-1)/step))
	for i := range small.Pix {
		small.Pix[i] = p.GrayAt(i%small.Stride*step, i/small.Stride*step).Y
	}
	return &draw.Picture{Gray: small}
}
