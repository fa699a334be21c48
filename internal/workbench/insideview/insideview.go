// Package insideview holds which part is opened up in the bench's place, and how its diagram is scrolled.
package insideview

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/camera"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/inside"
)

// View is the inside of a part, while one is open.
type View struct {
	Doc       *document.Model
	Selection *selection.Set
	Camera    *camera.Camera
	Inquiry   *inquiry.Inquiry

	// Visit is the register that a click last led to.
	Visit Visit

	name    string
	scroll  draw.Point
	zoom    float32
	diagram inside.View
}

// Visit is a register for the page to show. Count tells one click from the next.
type Visit struct {
	Part     string `json:"part"`
	Register string `json:"register"`
	Count    int    `json:"count"`
}

const (
	barHeight  = 40   // The page's bar, with the way back to the bench, covers this much of the top.
	footRoom   = 30   // The room under the diagram, for the zoom buttons.
	leastScale = 0.85 // The most that the full layout shrinks. In less room the blocks go without their leads.
	widest     = 1500 // Past this width the diagram grows, in place of spreading.
	maxZoom    = 3

	leftMargin, rightMargin = 4, 8 // The scroll bar is in the right one.
)

// Open shows the inside of a part, named as a person types it.
func (v *View) Open(name string) error {
	p, err := inside.Find(v.Doc.Bench, name)
	if err != nil {
		return err
	}
	v.name, v.diagram = p.Name, inside.View{Chosen: map[string]int{}}
	v.Fit()
	return nil
}

// Close goes back to the bench.
func (v *View) Close() { v.name = "" }

// Part is the part that is open, or nil.
func (v *View) Part() *bench.Part {
	if p := v.Doc.Bench.Part(v.name); p != nil && p.Type.Inside != nil {
		return p
	}
	v.Close()
	return nil
}

// Covers reports whether a part is open and a point is in the bench's area.
func (v *View) Covers(p draw.Point) bool { return v.Part() != nil && v.Camera.Area.Contains(p) }

func (v *View) area() draw.Rect {
	a := v.Camera.Area
	return draw.Rc(a.X, a.Y+barHeight, a.W, max(a.H-barHeight, 1))
}

// layout fits the diagram to the area's width, and returns its scale on the screen.
func (v *View) layout() (inside.Layout, float32) {
	room := max(v.area().W-leftMargin-rightMargin, 1)
	width := min(max(room, inside.FullWidth), widest)
	if room < inside.FullWidth*leastScale {
		width = max(room, inside.ColumnWidth)
	}
	return inside.NewLayout(v.Part().Type, width), v.zoom * room / width
}

// Fit shows the diagram's top, at its whole width.
func (v *View) Fit() { v.scroll, v.zoom = draw.Point{}, 1 }

// Scroll moves the diagram up and left.
func (v *View) Scroll(by draw.Point) {
	layout, scale := v.layout()
	area := v.area()
	v.scroll.X = max(min(v.scroll.X+by.X, layout.Size.X*scale-area.W+leftMargin+rightMargin), 0)
	v.scroll.Y = max(min(v.scroll.Y+by.Y, layout.Size.Y*scale-area.H+footRoom), 0)
}

// ZoomAt magnifies the diagram about a point on the screen.
func (v *View) ZoomAt(p draw.Point, factor float32) {
	was := v.zoom
	v.zoom = min(max(was*factor, 1), maxZoom)
	v.Scroll(p.Sub(v.area().Corner()).Add(v.scroll).Times(v.zoom/was - 1))
}

// Draw paints the open part, and explains what is under the moment's pointer.
func (v *View) Draw(l *draw.List, m render.Moment) {
	v.Scroll(draw.Point{}) // The area may have changed.
	layout, scale := v.layout()
	area := v.area()
	l.Transform = draw.Identity
	l.Clip(area)
	l.Transform = draw.Transform{Offset: area.Corner().Add(draw.Pt(leftMargin, 0)).Sub(v.scroll), Scale: scale}
	v.diagram.Moment, v.diagram.Bench, v.diagram.Part = m, v.Doc.Bench, v.Part()
	v.diagram.Draw(l, layout)
	l.Transform = draw.Identity
	if height := layout.Size.Y*scale + footRoom; height > area.H {
		share := area.H / height
		l.Box(draw.Rc(area.Right()-7, area.Y+v.scroll.Y*share, 5, area.H*share), 2.5, draw.Metal)
	}
	if spot := v.SpotAt(m.Pointer); spot != nil {
		spot.Explain(l, m.Pointer, area)
	}
}

// SpotAt returns what was last drawn at a point, or nil.
func (v *View) SpotAt(p draw.Point) *inside.Spot {
	if !v.area().Contains(p) {
		return nil
	}
	return v.diagram.SpotAt(p)
}

// Click follows the byte at a point, turns to the diagram there, or leads to the register there.
func (v *View) Click(p draw.Point) error {
	switch spot := v.SpotAt(p); {
	case spot == nil:
		v.Selection.Select(render.Selection{})
	case spot.Byte != nil:
		return v.Inquiry.FollowByte(*spot.Byte)
	case spot.Diagram != nil:
		v.diagram.Choose(spot.Block, *spot.Diagram)
	case spot.Register != nil:
		v.ShowRegister(spot.Owner, spot.Register.Name)
	}
	return nil
}

// ShowRegister selects a part, and has the page show one of its registers.
func (v *View) ShowRegister(part, register string) {
	v.Selection.SelectParts([]string{part})
	v.Visit = Visit{part, register, v.Visit.Count + 1}
}

// Words is the text form of the open part at a moment.
func (v *View) Words(m render.Moment) []inside.Passage {
	if v.Part() == nil {
		return []inside.Passage{}
	}
	return inside.View{Moment: m, Bench: v.Doc.Bench, Part: v.Part()}.Words()
}
