package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/parts/part"
)

const (
	// leastNameSize is the size, in pixels, below which a part's name and state are never written.
	leastNameSize = 11
	// nearScale is the least scale at which a part's whole face is shown. From further off it is summed up.
	nearScale = 0.8
	// unlinkedLabel marks a part that has ports and no link.
	unlinkedLabel = "linked to nothing"
)

// ShowsFaces reports whether parts show their whole faces at a scale.
func ShowsFaces(scale float32) bool { return scale >= nearScale }

// atLeast returns f, enlarged if it would be under leastNameSize on the screen.
func atLeast(l *draw.List, f draw.Font) draw.Font {
	f.Size = max(f.Size, (leastNameSize+0.01)/l.Scale)
	return f
}

// isUnlinked reports whether a part has ports and is on no link.
func isUnlinked(b *bench.Bench, p *bench.Part) bool {
	return len(p.Type.Ports) > 0 && !slices.ContainsFunc(p.Type.Ports, func(port part.Port) bool { return b.LinkAt(p, port.Name) != nil })
}

func (s *Scene) drawPart(l *draw.List, p *bench.Part) {
	box := s.Boxes[p.Name]
	if !s.Camera.Rect(box.Inset(-bodyMargin)).Overlaps(s.Area) {
		return
	}
	if s.Spotlight.Part == p.Name {
		l.Box(box.Inset(-8), 16, draw.Count.Faded(0.3))
	}
	drawBody(l, p.Type, box, 1)
	l.Transform = s.Camera.At(box.Corner())
	face := &part.Face{View: s.Run.View(p.Name, s.At), List: l, Pointer: l.Back(s.Pointer)}
	face.Recent = s.Recent
	if ShowsFaces(l.Scale) {
		s.drawNear(face)
	} else {
		drawFar(face, isUnlinked(s.Bench, p))
	}
	l.Transform = s.Camera
}

// drawUnlinkedLabels tags the parts whose faces are shown whole. A summed-up face has the label as its state.
func (s *Scene) drawUnlinkedLabels(l *draw.List) {
	for _, p := range s.Bench.Parts {
		if ShowsFaces(l.Scale) && isUnlinked(s.Bench, p) {
			box := s.Boxes[p.Name]
			l.Pill(draw.Pt(box.Centre().X, box.Y-1), unlinkedLabel, atLeast(l, part.Label), draw.Count)
		}
	}
}

// drawNear draws a part's title, name and whole face.
func (s *Scene) drawNear(face *part.Face) {
	l, t := face.List, face.Type
	face.OnByte = func(cell draw.Rect, in part.Store, n int) {
		s.hover(l, cell, follow.ByteRef{At: s.At, Part: face.Name, In: in, N: n})
	}
	face.OnState = func(y float32, text string, font draw.Font, c draw.Color) {
		font = atLeast(l, font)
		l.Text(draw.Pt(part.Margin, y), l.Fit(text, font, face.Width()+part.Margin/2), font, draw.Left, c)
	}
	nameFont, headFont := atLeast(l, part.Digits), atLeast(l, titleFont)
	name := l.Fit(face.Name, nameFont, face.Width())
	face.WriteRight(19, name, nameFont, draw.Muted)
	for _, title := range []string{t.Title, t.PaletteIcon().Label} {
		if l.Measure(title, headFont)+8+l.Measure(name, nameFont) <= face.Width() {
			l.Text(draw.Pt(part.Margin, 19), title, headFont, draw.Left, draw.Ink)
			break
		}
	}
	if !face.Powered() {
		l.Text(t.Size.Times(0.5), "No power", atLeast(l, part.Words), draw.Centre, draw.Muted)
	} else if t.Draw != nil {
		t.Draw(face)
	}
}

// drawFar writes a part's name, state and fill in readable type, over a small picture of its face without words.
func drawFar(face *part.Face, unlinked bool) {
	const inset, stateLines = 7, 3
	l, t := face.List, face.Type
	font := atLeast(l, part.Words)
	pitch, width := 1.2*font.Size, t.Size.X-2*inset
	room := draw.Rc(inset, inset, width, t.Size.Y-2*inset)
	write := func(text string, f draw.Font, c draw.Color) {
		l.Text(draw.Pt(room.X, room.Y+pitch/2), l.Fit(text, f, width), f, draw.Left, c)
		room.Y, room.H = room.Y+pitch, room.H-pitch
	}
	write(face.Name, draw.Font{Face: draw.Bold, Size: font.Size}, draw.Ink)

	state, ink := "No power", draw.Muted
	picture := &draw.List{Advance: l.Advance, Transform: draw.Identity, Legible: math.MaxFloat32}
	if face.Powered() {
		state = t.Title
		face.List, face.Pointer = picture, Away
		face.OnState = func(_ float32, text string, _ draw.Font, c draw.Color) { state, ink = text, c }
		if t.Draw != nil {
			t.Draw(face)
		}
	}
	if unlinked {
		state, ink = unlinkedLabel, draw.Count
	}
	if t.Watch != nil && face.Powered() && room.H > 4*pitch {
		room.H -= pitch + 8
		drawFill(l, face.View, draw.Rc(room.X, room.Bottom(), width, pitch+8), font)
	}
	// The picture keeps its place under two lines of state, so that it does not jump as the state changes.
	top := room.Y + 2*pitch
	lines := l.Wrap(state, font, width)
	for _, line := range lines[:min(len(lines), stateLines)] {
		if room.H >= pitch {
			write(line, font, ink)
		}
	}
	top = max(top, room.Y) + 4
	faceTop := pictureTop(picture.Shapes)
	drawPicture(l, picture.Shapes, draw.Rc(0, faceTop, t.Size.X, t.Size.Y-faceTop), draw.Rc(0, top, t.Size.X, room.Bottom()-top))
}

// pictureTop returns where a face's small picture begins: under the line of state, or at a screen that takes that line's place.
func pictureTop(shapes []draw.Shape) float32 {
	const underState, leastScreenHeight = part.Status + 9, 40
	top := float32(underState)
	for _, s := range shapes {
		if s.Kind == draw.KindBox && s.Rect.H >= leastScreenHeight {
			top = min(top, s.Rect.Y)
		}
	}
	return top
}

// drawFill shows how full a part's FIFO or buffer is, as a count over a bar.
func drawFill(l *draw.List, v *part.View, r draw.Rect, font draw.Font) {
	g := v.Type.Watch
	level, full := v.Value(g.Column), g.Full(v.Settings)
	text := fmt.Sprintf("%d/%d", level, full)
	for _, candidate := range []string{g.Label + " " + text, text, fmt.Sprint(level)} {
		if l.Measure(candidate, font) <= r.W {
			l.Text(draw.Pt(r.X, r.Centre().Y-4), candidate, font, draw.Left, draw.Muted)
			break
		}
	}
	bar := draw.Rc(r.X, r.Bottom()-7, r.W, 7)
	l.Box(bar, 3, draw.Edge)
	bar.W *= min(float32(level)/float32(cmp.Or(full, 1)), 1)
	l.Box(bar, 3, draw.DMA)
}

// drawPicture copies the shapes within one rectangle into another, as large as fits.
func drawPicture(l *draw.List, shapes []draw.Shape, from, to draw.Rect) {
	scale := min(to.W/from.W, to.H/from.H)
	if scale < 0.25 {
		return
	}
	corner := l.Point(to.Centre().Sub(from.Centre().Times(scale)))
	t := draw.Transform{Offset: corner, Scale: scale * l.Scale}
	for _, s := range shapes {
		if s.Kind == draw.KindClip || max(s.Rect.Y, s.Points[0].Y) < from.Y {
			continue
		}
		s.Rect, s.Radius, s.Width = t.Rect(s.Rect), s.Radius*t.Scale, s.Width*t.Scale
		for i, p := range s.Points {
			s.Points[i] = t.Point(p)
		}
		l.Shapes = append(l.Shapes, s)
	}
}
