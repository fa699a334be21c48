package render

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/parts/part"
)

// This file gives each link a canvas, on which its own bus draws it.

func (s *Scene) canvas(l *draw.List, link *bench.Link, ends []bench.End) *bus.Canvas {
	c := &bus.Canvas{
		List: l, At: s.At, Recent: s.Recent, Seconds: s.Seconds, Spotlight: s.Spotlight,
		Captured: s.Run.Capture != nil, Detailed: labelsReadable(l.Scale),
	}
	for _, e := range ends {
		net := s.Run.Views[e.Part.Name].Cables[e.Port.Name]
		c.Ends = append(c.Ends, bus.PlacedEnd{Part: e.Part.Name, Box: s.Boxes[e.Part.Name], Port: s.Port(e).Rect, Net: net})
	}
	c.OnToken = func(tag draw.Rect, start engine.Time) {
		if link != nil && l.Rect(tag.Inset(-3)).Contains(s.Pointer) {
			s.hover(l, tag, follow.ByteRef{Link: link.Name, At: start})
		}
	}
	return c
}

func (s *Scene) source() linkview.Source { return linkview.Source{Bench: s.Bench, Run: s.Run} }

func (s *Scene) drawCable(l *draw.List, cable Cable) {
	c := s.canvas(l, cable.Link, cable.Link.Ends)
	if cable.Route != nil {
		s.drawRoundCable(c, cable)
		return
	}
	bounds := cable.Bounds()
	c.Area = draw.Rc(bounds.X, bounds.Bottom()-plugHeight, bounds.W, plugHeight)
	c.Along, c.Caption, c.Roomy = cable.along, cable.Link.Metres(), cable.roomy()
	c.Straight = cable.straight()
	s.source().Open(cable.Link).Draw(c)
}

// drawRoundCable draws a cable that follows a route. It is in its jacket, so it shows its bytes and not its wires.
func (s *Scene) drawRoundCable(c *bus.Canvas, cable Cable) {
	view, core := s.source().Open(cable.Link), draw.Metal
	if c.Spotlight.Link == cable.Link.Name {
		core = draw.Count
	}
	for _, t := range cable.tracks() {
		c.List.Box(t.Inset(-2), jacketWidth, draw.Background)
	}
	for _, t := range cable.tracks() {
		c.List.Box(t.Rect, jacketWidth/2, core)
	}
	_, start, end, ok := bus.Around(view.Bytes, c.At)
	tooFast := c.TooFast(view.Bytes)
	if !ok || c.At > 2*end-start && !tooFast {
		return
	}
	k := c.Progress(start, end)
	if tooFast {
		k, _ = c.Stream(0, 1)
	}
	entry, _ := view.Bytes.Before(end)
	transfer := view.Describe(entry)
	if transfer.Reverse {
		k = 1 - k
	}
	c.Token(cable.along(0.1+0.8*k), transfer.Hex, draw.Ink, start)
}

func (s *Scene) drawBus(l *draw.List, b Bus) {
	if over, lit := s.Lit[b.Name()]; lit {
		l.Box(draw.Rc(b.X-8, b.Y-6, b.W+16, b.H+11), 9, draw.Peripheral.Faded(0.14+0.22*float32(part.Flag(over))))
	}
	c := s.canvas(l, b.Link, b.Ends)
	c.Area, c.Straight, c.Roomy = b.Rect, true, true
	c.Along = func(k float32) draw.Point { return draw.Pt(b.X+k*b.W, b.Centre().Y) }
	for _, e := range b.Ends {
		if e.Port.End.Leads && e.Part.Type.Slots != nil {
			c.Caption = e.Part.Type.Slots.Title
		}
	}
	presentation := b.Family().Presentation
	switch {
	case b.Link != nil:
		s.source().Open(b.Link).Draw(c)
	case presentation.DrawUnlinked != nil:
		presentation.DrawUnlinked(c)
	case c.Ends[0].Net != nil:
		c.DrawWires(c.Ends[0].Net, presentation.DataWires, "Drop a part here")
	}
}
