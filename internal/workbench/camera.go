package workbench

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

const (
	leastZoom, mostZoom = 0.15, 3
	largestFit          = 1.3
	fitMargin           = 8
	// The page has its zoom buttons in this much of the bottom right corner.
	buttonsWidth, buttonsHeight = 110, 28
)

// camera is how the bench lies in its area.
type camera struct {
	view   draw.Transform
	placed bool // The user has put it, or something on it, somewhere. Until then it keeps the bench fitted.
}

// Resize says where the pictures go.
func (w *Workbench) Resize(a Areas) {
	w.areas, w.waves.Area = a, a.Waves
	w.arrange()
	w.slideWaves(0, 0)
}

// arrange lays the bench out again.
func (w *Workbench) arrange() {
	w.layout = render.NewLayout(w.bench, w.beingMoved())
	if !w.placed {
		w.fit(largestFit)
	}
	w.followView()
}

// Fit shows the whole bench, and keeps doing so until the user moves something.
func (w *Workbench) Fit() {
	w.placed = false
	w.arrange()
}

func (w *Workbench) fit(largest float32) {
	bounds, room := w.layout.Bounds(), w.areas.Bench.Inset(fitMargin)
	w.look(bounds, room, largest)
	if w.underButtons() {
		room.H -= buttonsHeight - fitMargin
		w.look(bounds, room, largest)
	}
}

// underButtons reports whether the zoom buttons hide some of a part or a bus.
func (w *Workbench) underButtons() bool {
	area := w.areas.Bench
	buttons := draw.Rc(area.Right()-buttonsWidth, area.Bottom()-buttonsHeight, buttonsWidth, buttonsHeight)
	for _, r := range w.layout.Boxes {
		if w.view.Rect(r).Overlaps(buttons) {
			return true
		}
	}
	return slices.ContainsFunc(w.layout.Buses, func(b render.Bus) bool { return w.view.Rect(b.Rect).Overlaps(buttons) })
}

// look puts r, on the bench, in the middle of room, on the screen, and as large as fits there.
func (w *Workbench) look(r, room draw.Rect, largest float32) {
	scale := float32(1)
	if r.W > 0 {
		scale = max(min(room.W/r.W, room.H/r.H, largest), leastZoom)
	}
	w.view = draw.Transform{Offset: room.Centre().Sub(r.Centre().Times(scale)), Scale: scale}
}

// reveal moves the camera as little as will bring the whole bench into view.
func (w *Workbench) reveal() {
	shown, room := w.view.Rect(w.layout.Bounds()), w.areas.Bench
	if shown.W > room.W || shown.H > room.H {
		w.fit(w.view.Scale)
		return
	}
	w.view.Offset.X += max(room.X-shown.X, 0) - max(shown.Right()-room.Right(), 0)
	w.view.Offset.Y += max(room.Y-shown.Y, 0) - max(shown.Bottom()-room.Bottom(), 0)
}

func (w *Workbench) pan(by draw.Point) {
	w.stopFollowing()
	w.view.Offset, w.placed = w.view.Offset.Add(by), true
}

// Approach fills the view with what is selected, or if that is done already shows the whole bench.
func (w *Workbench) Approach() {
	r, ok := w.layout.Where(cmp.Or(w.selected.Part, w.selected.Link))
	room, was := w.areas.Bench.Inset(2*fitMargin), w.view
	if ok {
		w.look(r, room, largestFit)
	}
	w.placed = true
	if w.view == was {
		w.Fit()
	}
}

// Zoom magnifies the bench about its middle.
func (w *Workbench) Zoom(factor float32) { w.zoomAt(w.areas.Bench.Centre(), factor) }

func (w *Workbench) zoomAt(p draw.Point, factor float32) {
	w.stopFollowing()
	fixed := w.view.Back(p)
	w.view.Scale = min(max(w.view.Scale*factor, leastZoom), mostZoom)
	w.view.Offset, w.placed = p.Sub(fixed.Times(w.view.Scale)), true
}

// Where finds a part, a port or a link on the canvas, or for "" the bench's area.
func (w *Workbench) Where(name string) (draw.Rect, bool) {
	if name == "" {
		return w.areas.Bench, true
	}
	r, ok := w.layout.Where(name)
	return w.view.Rect(r), ok
}
