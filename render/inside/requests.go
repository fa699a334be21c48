package inside

import (
	"cmp"
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/parts/part"
)

// Measures of a block of requests. Each group is a column of sources, whose wires a rail takes to the gate.
const (
	sourcePitch  = 17
	groupWidth   = 150
	switchWidth  = 30
	outputWidth  = 100
	onwardHeight = 40
)

func requestsWidth(r *part.Requests) float32 {
	return groupWidth*float32(len(r.Groups)) + outputWidth + gap
}

func longestGroup(r *part.Requests) (n int) {
	for _, g := range r.Groups {
		n = max(n, len(g.Sources))
	}
	return n
}

func requestsHeight(r *part.Requests) float32 {
	height := headHeight + sourcePitch*float32(longestGroup(r)+1) + gap + 4
	if r.Interrupts {
		height += onwardHeight - gap
	}
	return height
}

// either words a flag.
func either(flag bool, ifSet, ifClear string) string {
	if flag {
		return ifSet
	}
	return ifClear
}

func (v *View) wireInk(live bool) draw.Color {
	if live {
		return cmp.Or(v.block.Tone, draw.Interrupt)
	}
	return draw.Metal
}

// drawRequests draws each source through its mask to the gate, and returns the height of the gate's output.
func (v *View) drawRequests(room draw.Rect) (outputY float32) {
	r := v.block.Requests
	pitch := (room.W - outputWidth) / float32(len(r.Groups))
	bottom := room.Y + sourcePitch*float32(longestGroup(r)+1)
	gate := draw.Rc(room.Right()-outputWidth+4, bottom-36, 30, 42)
	anyLive := false
	for i, g := range r.Groups {
		x := room.X + pitch*float32(i)
		rail, live := x+pitch-10, false
		v.Text(draw.Pt(x, room.Y+3), v.Fit(g.Title, smallFont, pitch-gap), smallFont, draw.Left, draw.Muted)
		for j, s := range g.Sources {
			getsThrough := v.drawSource(s, draw.Rc(x, room.Y+sourcePitch*(float32(j)+0.7), rail-x, sourcePitch))
			live = live || getsThrough
		}
		turn := draw.Pt(rail, bottom-28*float32(i)/float32(max(len(r.Groups)-1, 1)))
		lastSource := room.Y + sourcePitch*(float32(len(g.Sources))+0.2)
		if len(r.Groups) == 1 {
			turn.Y = gate.Centre().Y
		}
		v.Line(draw.Pt(rail, room.Y+sourcePitch*1.2), draw.Pt(rail, max(turn.Y, lastSource)), 1.5, v.wireInk(live))
		v.Line(turn, draw.Pt(gate.X+6, turn.Y), 1.5, v.wireInk(live))
		anyLive = anyLive || live
	}
	active := r.Active(v.state)
	v.drawGate(gate, v.wireInk(anyLive || active))
	v.drawOutput(draw.Pt(gate.Right(), gate.Centre().Y), room.Right()+gap, anyLive || active, active)
	if r.Interrupts {
		v.drawOnward(below(room, room.H-lineHeight), active)
	}
	return gate.Centre().Y
}

// drawSource draws a source's lamp, name and mask along a row, and reports whether it gets through.
func (v *View) drawSource(s part.Source, row draw.Rect) (live bool) {
	y, raised := row.Centre().Y, s.Raised(v.state)
	enabled := s.Enabled == nil || s.Enabled(v.state)
	live = raised && enabled
	reading, mask, ink := "quiet", "enabled", draw.Muted
	if raised {
		reading, ink = "raised", draw.Ink
	}
	if s.Served != nil && s.Served(v.state) {
		reading += ", in service"
		v.Box(draw.Rc(row.X-3, row.Y+1, row.W-switchWidth, row.H-2), 7, draw.Count.Faded(0.3))
	}
	if !enabled {
		mask = "masked"
	}
	v.drawLamp(draw.Pt(row.X+5, y), raised)
	end := row.X + 19 + v.Text(draw.Pt(row.X+15, y), s.Name, smallFont, draw.Left, ink)
	pivot := draw.Pt(row.Right()-switchWidth, y)
	v.Line(draw.Pt(min(end, pivot.X), y), pivot, 1.2, v.wireInk(raised))
	if s.Enabled == nil {
		v.Line(pivot, draw.Pt(row.Right(), y), 1.2, v.wireInk(raised))
		v.addSpot(Spot{Rect: row, Name: s.Name, Reading: reading, Doc: s.Doc, Register: s.Register})
		return live
	}
	v.drawSwitch(pivot, row.Right(), enabled, live)
	v.addSpot(Spot{Rect: row, Name: s.Name, Reading: reading + ", " + mask, Doc: s.Doc, Register: s.Register})
	v.addSpot(Spot{
		Rect: draw.Rc(pivot.X, row.Y, switchWidth, row.H), Name: "The mask of " + s.Name, Reading: mask, Minor: true,
		Doc: "A closed switch lets the source through.", Register: s.Mask,
	})
	return live
}

func (v *View) drawLamp(p draw.Point, on bool) {
	if on {
		v.Dot(p, 7.5, v.wireInk(true).Faded(0.25))
		v.Dot(p, 4.5, v.wireInk(true))
	} else {
		v.Ring(p, 4.5, 1.3, v.wireInk(true).Faded(0.7))
	}
}

// drawSwitch draws a blade from a pivot, and the wire after it as far as right.
func (v *View) drawSwitch(pivot draw.Point, right float32, closed, live bool) {
	contact := pivot.Add(draw.Pt(18, 0))
	v.Line(contact, draw.Pt(right, pivot.Y), 1.4, v.wireInk(live))
	switch {
	case live:
		v.Line(pivot, contact, 2.2, v.wireInk(true))
	case closed:
		v.Line(pivot, contact, 2.2, draw.Ink)
	default:
		v.Line(pivot, pivot.Add(draw.Pt(15, -8)), 1.8, draw.Muted)
	}
}

// drawGate draws an OR gate that faces right.
func (v *View) drawGate(r draw.Rect, ink draw.Color) {
	const steps = 12
	at := func(step int, bulge float32) draw.Point {
		k := 2*float32(step)/steps - 1
		return draw.Pt(r.X+bulge*(1-k*k), r.Centre().Y+k*r.H/2)
	}
	for i := range steps {
		v.Quad(at(i, 6), at(i, r.W), at(i+1, r.W), at(i+1, 6), draw.Well)
	}
	for i := range steps {
		v.Line(at(i, 6), at(i+1, 6), 1.4, ink)
		v.Line(at(i, r.W), at(i+1, r.W), 1.4, ink)
	}
	v.Text(r.Centre().Add(draw.Pt(2, 0)), "or", smallFont, draw.Centre, draw.Muted)
	v.addSpot(Spot{Rect: r, Name: "Or", Doc: "Any source that gets through its mask makes the request.", Minor: true})
}

// drawOutput takes the gate's output through the overall enable to the edge of the block.
func (v *View) drawOutput(from draw.Point, right float32, live, active bool) {
	r := v.block.Requests
	pivot := from.Add(draw.Pt(26, 0))
	area, reading := draw.Rc(from.X, from.Y-26, right-from.X, 36), either(active, "active", "quiet")
	v.addSpot(Spot{Rect: area, Name: cmp.Or(r.Output, "Request"), Reading: reading, Doc: v.block.Doc, Register: v.block.Register})
	v.Line(from, pivot, 1.5, v.wireInk(live))
	if r.Enable == nil {
		v.Line(pivot, draw.Pt(right, from.Y), 1.5, v.wireInk(active))
		v.Text(draw.Pt(area.Centre().X, from.Y-11), r.Output, monoFont, draw.Centre, draw.Muted)
		return
	}
	closed := r.Enable.Enabled(v.state)
	reading = either(closed, "lets the request through", "blocks the request")
	v.drawSwitch(pivot, right, closed, closed && active)
	v.Text(draw.Pt(area.Centre().X-3, from.Y-18), r.Enable.Name, smallFont, draw.Centre, draw.Muted)
	v.addSpot(Spot{Rect: area, Name: r.Enable.Name, Reading: reading, Doc: r.Enable.Doc, Register: r.Enable.Mask})
}

// drawOnward follows a chip's interrupt line into its processor.
func (v *View) drawOnward(row draw.Rect, active bool) {
	y, line := row.Centre().Y, v.state.Resource(part.ParamIRQ)
	link := linkview.InternalLink(v.Bench, v.Part)
	var processor *part.View
	if link != nil {
		if leader, ok := link.Leader(); ok {
			processor = v.Run.View(leader.Part.Name, v.At)
			processor.Recent = v.Recent
		}
	}
	text := fmt.Sprintf("IRQ %d reaches no processor", line)
	if processor != nil {
		text = fmt.Sprintf("On to %s by IRQ %d", v.Fit(processor.Name, smallFont, 60), line)
	}
	x := row.X + v.Text(draw.Pt(row.X, y), text, smallFont, draw.Left, draw.Muted) + 6
	v.addSpot(Spot{Rect: row, Name: "Line", Reading: text, Doc: "Where the interrupt goes from the pin."})
	if processor == nil || processor.Type.Inside == nil || processor.Type.Inside.Onward == nil {
		return
	}
	hops := processor.Type.Inside.Onward(processor, line)
	pitch, live := (row.Right()-x)/float32(len(hops)), active
	for _, hop := range hops {
		labelX := x + pitch - v.Measure(hop.Name, smallFont) - 4
		reading := either(hop.On, "set", "clear")
		if hop.Switch {
			reading = either(hop.On, "enabled", "masked")
			v.Line(draw.Pt(x, y), draw.Pt(labelX-26, y), 1.2, v.wireInk(live))
			live = live && hop.On
			v.drawSwitch(draw.Pt(labelX-26, y), labelX-4, hop.On, live)
		} else {
			live = hop.On
			v.Line(draw.Pt(x, y), draw.Pt(labelX-15, y), 1.2, v.wireInk(live))
			v.drawLamp(draw.Pt(labelX-9, y), live)
		}
		v.Text(draw.Pt(labelX, y), hop.Name, smallFont, draw.Left, draw.Ink)
		v.addSpot(Spot{Rect: draw.Rc(x, row.Y, pitch, row.H), Name: hop.Name, Reading: reading, Doc: hop.Doc, Owner: processor.Name, Register: hop.Register})
		x += pitch
	}
}
