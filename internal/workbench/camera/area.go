package camera

import (
	"cmp"

	"github.com/strobe/strobe/draw"
)

// SetArea gives the bench another part of the canvas. A panel that opens does not cover the selected part.
func (cam *Camera) SetArea(area draw.Rect) {
	was := cam.Area
	cam.Area = area
	if cam.Following() {
		return
	}
	cam.Arrange()
	shrank := area.W < was.W || area.H < was.H
	selected, ok := cam.selectedArea()
	wasInView := ok && cam.View.Rect(selected).Overlaps(was)
	if shrank && cam.Placed && wasInView {
		cam.bringIntoView(selected)
	}
}

// selectedArea is where the selected part or link lies on the bench.
func (cam *Camera) selectedArea() (draw.Rect, bool) {
	return cam.Layout.Where(cmp.Or(cam.Selection.Primary.Part, cam.Selection.Primary.Link))
}

// bringIntoView pans as little as will show r, which is on the bench, and zooms out only if r is too large.
func (cam *Camera) bringIntoView(r draw.Rect) {
	shown, room := cam.View.Rect(r), cam.Area.Inset(fitMargin)
	if shown.W > room.W || shown.H > room.H {
		cam.centreOn(r, room, cam.View.Scale)
		return
	}
	cam.panInto(shown, room)
}

// panInto pans as little as will put shown within room. Both are on the screen.
func (cam *Camera) panInto(shown, room draw.Rect) {
	cam.View.Offset.X += max(room.X-shown.X, 0) - max(shown.Right()-room.Right(), 0)
	cam.View.Offset.Y += max(room.Y-shown.Y, 0) - max(shown.Bottom()-room.Bottom(), 0)
}
