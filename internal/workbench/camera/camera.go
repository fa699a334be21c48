// Package camera lays the bench out, and pans and zooms it within its area of the canvas.
package camera

import (
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/render"
)

// Camera is how the bench lies in its area.
type Camera struct {
	Doc       *document.Model
	Selection *selection.Set
	Peers     *peers.Group

	// DraggedParts gives the corners of the parts that anyone is dragging just now.
	DraggedParts func() map[string]draw.Point

	Area   draw.Rect
	Layout *render.Layout
	View   draw.Transform
	Placed bool // The user has moved the camera or a part. Until then the camera keeps the bench fitted.

	followedView *draw.Transform // While the camera follows the activity, the view that it last set.
}

const (
	minZoom, maxZoom = 0.15, 3
	largestFit       = 1.3
	fitMargin        = 8
	// The page has its zoom buttons in this much of the bottom right corner.
	buttonsWidth, buttonsHeight = 216, 28
)

// Arrange lays the bench out again.
func (cam *Camera) Arrange() {
	cam.Layout = render.NewLayout(cam.Doc.Bench, cam.DraggedParts())
	if !cam.Placed {
		cam.fitWithin(largestFit)
	}
	cam.FollowLeader()
}

// Fit shows the whole bench, and keeps doing so until the user moves something.
func (cam *Camera) Fit() {
	cam.Placed = false
	cam.Arrange()
}

func (cam *Camera) fitWithin(largest float32) {
	bounds, room := cam.Layout.Bounds(), cam.Area.Inset(fitMargin)
	cam.centreOn(bounds, room, largest)
	if cam.underButtons() {
		room.H -= buttonsHeight - fitMargin
		cam.centreOn(bounds, room, largest)
	}
}

// underButtons reports whether the zoom buttons hide some of a part or a bus.
func (cam *Camera) underButtons() bool {
	area := cam.Area
	buttons := draw.Rc(area.Right()-buttonsWidth, area.Bottom()-buttonsHeight, buttonsWidth, buttonsHeight)
	for _, r := range cam.Layout.Boxes {
		if cam.View.Rect(r).Overlaps(buttons) {
			return true
		}
	}
	return slices.ContainsFunc(cam.Layout.Buses, func(b render.Bus) bool { return cam.View.Rect(b.Rect).Overlaps(buttons) })
}

// centreOn puts r, on the bench, in the middle of room, on the screen, and as large as fits there.
func (cam *Camera) centreOn(r, room draw.Rect, largest float32) {
	scale := float32(1)
	if r.W > 0 {
		scale = max(min(room.W/r.W, room.H/r.H, largest), minZoom)
	}
	cam.View = draw.Transform{Offset: room.Centre().Sub(r.Centre().Times(scale)), Scale: scale}
}

// Reveal moves the camera as little as will bring the whole bench into view.
func (cam *Camera) Reveal() {
	shown, room := cam.View.Rect(cam.Layout.Bounds()), cam.Area
	if shown.W > room.W || shown.H > room.H {
		cam.fitWithin(cam.View.Scale)
		return
	}
	cam.panInto(shown, room)
}

// Pan moves the bench across the screen.
func (cam *Camera) Pan(by draw.Point) {
	cam.Peers.StopFollowing()
	cam.View.Offset = cam.View.Offset.Add(by)
	cam.Placed = true
}

// ZoomToSelection fills the view with what is selected, or shows the whole bench if the selection already fills it.
func (cam *Camera) ZoomToSelection() {
	r, ok := cam.selectedArea()
	room, was := cam.Area.Inset(2*fitMargin), cam.View
	if ok {
		cam.centreOn(r, room, largestFit)
	}
	cam.Placed = true
	if cam.View == was {
		cam.Fit()
	}
}

// Zoom magnifies the bench about its middle.
func (cam *Camera) Zoom(factor float32) { cam.ZoomAt(cam.Area.Centre(), factor) }

// ZoomAt magnifies the bench about a point on the screen.
func (cam *Camera) ZoomAt(p draw.Point, factor float32) {
	cam.Peers.StopFollowing()
	fixed := cam.View.Back(p)
	cam.View.Scale = min(max(cam.View.Scale*factor, minZoom), maxZoom)
	cam.View.Offset = p.Sub(fixed.Times(cam.View.Scale))
	cam.Placed = true
}

// Where finds a part, a port or a link on the canvas, or for "" the bench's area.
func (cam *Camera) Where(name string) (draw.Rect, bool) {
	if name == "" {
		return cam.Area, true
	}
	r, ok := cam.Layout.Where(name)
	return cam.View.Rect(r), ok
}

// FollowLeader shows what the followed peer sees, if there is one.
func (cam *Camera) FollowLeader() {
	leader, following := cam.Peers.Leader()
	usableView := leader.View.W > 0 && leader.View.H > 0 && peers.InBounds(leader.View.Centre())
	if following && usableView {
		cam.centreOn(leader.View, cam.Area, maxZoom)
		cam.Placed = true
	}
}
