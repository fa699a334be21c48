package render

import (
	"fmt"
	"math"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// Moment is the instant of a run that is shown.
type Moment struct {
	Run *run.Run
	At  engine.Time
	// Recent is how long an event stays lit. It is 0 when paused.
	Recent engine.Time
	// Seconds is real time. It animates bytes that move too fast to be shown where they are.
	Seconds float64
	// Spotlight is the wires that an explanation is pointing at, and their part.
	Spotlight engine.Cause
	Trail     []follow.Stop // Of the byte being followed.

	Pointer draw.Point
	// Under is set by drawing, to the byte under the pointer.
	Under *follow.ByteRef
}

// Away is the position of a pointer that is not over the picture.
var Away = draw.Pt(-1e6, -1e6)

// Selection is a part or a link, by name.
type Selection struct {
	Part string `json:"part,omitempty"`
	Link string `json:"link,omitempty"`
}

// Scene is the picture of a bench.
type Scene struct {
	Moment
	*Layout
	Area     draw.Rect
	Camera   draw.Transform
	Selected Selection
	Also     []string  // Further parts that are selected.
	Lasso    draw.Rect // Being drawn round parts, in the bench's units.
	// Lit holds the names of the ports and links that would accept what is being dragged. The one under the pointer maps to true.
	Lit         map[string]bool
	Ghost       *Ghost
	PendingLink *PendingLink
	Peers       []Peer
}

// Ghost is a part on its way from the palette.
type Ghost struct {
	Type *part.Type
	At   draw.Point
}

// PendingLink is a link being drawn.
type PendingLink struct {
	From, To draw.Point
	Refused  bool
}

// Peer is someone else at the bench.
type Peer struct {
	Name        string
	Color       draw.Color
	Cursor      *draw.Point
	Selected    Selection
	Ghost       *Ghost
	PendingLink *PendingLink
}

var (
	titleFont = draw.Font{Face: draw.Bold, Size: 13.5}
	smallMono = draw.Font{Face: draw.Mono, Size: 10}
)

// Draw paints the scene.
func (s *Scene) Draw(l *draw.List) {
	l.Transform = draw.Identity
	l.Clip(s.Area)
	s.drawGrid(l)
	if len(s.Bench.Parts) == 0 && s.Ghost == nil {
		c, hint := s.Area.Centre(), draw.Font{Size: 13}
		l.Text(c.Add(draw.Pt(0, -20)), "Click or drag a PC from the parts", draw.Font{Face: draw.Bold, Size: 16}, draw.Centre, draw.Ink)
		l.Text(c.Add(draw.Pt(0, 6)), "Then add an ECP port and a printer,", hint, draw.Centre, draw.Muted)
		l.Text(c.Add(draw.Pt(0, 24)), "and drag a cable between their connectors.", hint, draw.Centre, draw.Muted)
	}
	l.Transform, l.Legible = s.Camera, minTextSize
	for _, w := range s.wires {
		s.drawPlainWire(l, w)
	}
	for _, b := range s.Buses {
		s.drawBus(l, b)
	}
	for _, c := range s.Cables {
		s.drawCable(l, c)
	}
	for _, p := range s.Bench.Parts {
		s.drawPart(l, p)
	}
	for _, p := range s.Ports {
		s.drawPort(l, p)
	}
	s.drawTrail(l)
	for _, name := range s.Also {
		s.drawPresence(l, Peer{Color: draw.Host, Selected: Selection{Part: name}})
	}
	if s.Lasso != (draw.Rect{}) {
		l.Panel(s.Lasso, 2, draw.Host.Faded(0.1), draw.Host)
	}
	s.drawPresence(l, Peer{Color: draw.Host, Selected: s.Selected, Ghost: s.Ghost, PendingLink: s.PendingLink})
	for _, p := range s.Peers {
		s.drawPresence(l, p)
	}
	s.drawUnlinkedLabels(l) // After the selections, whose outlines would strike them through.
	l.Transform, l.Legible = draw.Identity, 0
}

// minTextSize is the least size of text, in pixels. From further off, a link shows only its title and its wires.
const minTextSize = 6

// labelsReadable reports whether the labels of a link can be read at a scale.
func labelsReadable(scale float32) bool { return smallMono.Size*scale >= minTextSize }

// hover rings the byte under the pointer.
func (s *Scene) hover(l *draw.List, cell draw.Rect, b follow.ByteRef) {
	s.Under = &b
	l.Outline(cell.Inset(-2), min(cell.W, cell.H)/3+2, 1.5, draw.Host)
}

// drawTrail tags the part or link that has the followed byte just now.
func (s *Scene) drawTrail(l *draw.List) {
	var here *follow.Stop
	for i, stop := range s.Trail {
		if stop.At <= s.At && (here == nil || stop.At >= here.At) {
			here = &s.Trail[i]
		}
	}
	if here == nil {
		return
	}
	text, c := fmt.Sprintf("%02X is here", here.Byte), draw.DMA
	if here.Kind == follow.Dropped {
		text, c = fmt.Sprintf("%02X is dropped", here.Byte), draw.Interrupt
	}
	r, ok := s.linkBounds(here.Link)
	at := draw.Pt(r.Centre().X, r.Bottom()+34) // Under a link's caption.
	if link := s.Bench.Link(here.Link); ok && runsOverhead(link.Family()) {
		at = draw.Pt(r.Right()-max(link.Family().Presentation.LabelRoom, 96)/2, r.Bottom()+6)
	}
	if !ok {
		r, ok = s.Boxes[here.Part]
		at = draw.Pt(r.Centre().X, r.Bottom()+12)
	}
	if ok {
		l.Pill(at, text, bus.TokenFont, c)
	}
}

// drawGrid draws the dots behind the bench. From further off it leaves some out.
func (s *Scene) drawGrid(l *draw.List) {
	const gridPitch, leastPixels = 28, 22
	pitch := gridPitch * s.Camera.Scale
	for pitch < leastPixels {
		pitch *= 2
	}
	phase := func(offset, from float32) float32 {
		return from + float32(math.Mod(float64(offset-from), float64(pitch)))
	}
	left := phase(s.Camera.Offset.X, s.Area.X)
	for y := phase(s.Camera.Offset.Y, s.Area.Y); y < s.Area.Bottom(); y += pitch {
		l.Dots(draw.Pt(left, y), s.Area.Right()-left, 1, pitch, draw.Edge)
	}
}

// drawPort draws a connector: a tab on top for an overhead bus, a slot below for an internal one, or a plug for a cable.
func (s *Scene) drawPort(l *draw.List, p Port) {
	over, lit := s.Lit[p.End.String()]
	c := draw.Metal
	if lit {
		c = draw.Peripheral
		l.Box(p.Inset(-6), 9, c.Faded(0.18+0.25*float32(part.Flag(over))))
	}
	if runsOverhead(p.Port.End.Family) {
		l.Box(draw.Rc(p.X, p.Y+3, p.W, p.H-3), 3, c)
		return
	}
	if p.Facing == 0 {
		if !p.Linked && !p.Port.End.Leads || lit {
			l.Box(draw.Rc(p.X+2, p.Y+6, p.W-4, p.H-8), 3, c)
			for x := p.X + 10; x < p.Right()-6; x += 8 {
				l.Dot(draw.Pt(x, p.Y+12), 1.6, draw.Background)
			}
		}
		return
	}
	root, mouth := p.Centre().X-p.Facing*p.W/2, p.Centre().X+p.Facing*p.W/2
	taper := p.H / 26
	if p.Linked {
		taper = -taper
	}
	l.Quad(draw.Pt(root, p.Y+max(-taper, 0)), draw.Pt(mouth, p.Y+max(taper, 0)),
		draw.Pt(mouth, p.Bottom()-max(taper, 0)), draw.Pt(root, p.Bottom()-max(-taper, 0)), c)
	for y := p.Y + 12; !p.Linked && y < p.Bottom()-8; y += 9 {
		l.Dot(draw.Pt(p.Centre().X, y), 1.6, draw.Background)
	}
}

// drawPresence draws what one person has selected or is dragging, and for anyone else their cursor.
func (s *Scene) drawPresence(l *draw.List, p Peer) {
	spread := float32(1)
	if p.Name != "" {
		spread = 4
	}
	if box, ok := s.Boxes[p.Selected.Part]; ok {
		l.Outline(box.Inset(-spread), 9+spread, 2, p.Color)
	}
	if r, ok := s.linkBounds(p.Selected.Link); ok {
		l.Outline(r.Inset(-4-spread), 8, 1.5, p.Color.Faded(0.8))
	}
	if g := p.Ghost; g != nil {
		box := draw.Rc(g.At.X, g.At.Y, g.Type.Size.X, g.Type.Size.Y)
		drawBody(l, g.Type, box, 0.7)
		l.Outline(box, 9, 1.5, p.Color)
		l.Text(box.Centre(), g.Type.Title, titleFont, draw.Centre, draw.Ink)
	}
	if pending := p.PendingLink; pending != nil {
		c := p.Color
		if pending.Refused {
			c = draw.Interrupt
		}
		l.Dashes(pending.From, pending.To, 2.5, 7, c)
		l.Dot(pending.From, 4, c)
		l.Dot(pending.To, 5, c)
	}
	if p.Cursor != nil {
		l.Transform = draw.Identity.At(s.Camera.Point(*p.Cursor))
		l.Quad(draw.Pt(0, 0), draw.Pt(13, 11), draw.Pt(6, 12), draw.Pt(1, 18), p.Color)
		name := l.Fit(p.Name, part.Words, 140)
		l.Pill(draw.Pt(22+l.Measure(name, part.Words)/2, 26), name, part.Words, p.Color)
		l.Transform = s.Camera
	}
}
