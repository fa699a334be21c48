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
	selected, ok := cam.Layout.Where(cmp.Or(cam.Selection.Primary.Part, cam.Selection.Primary.Link))
	if shrank && ok && cam.Placed && cam.View.Rect(selected).Overlaps(was) {
		cam.bringIntoView(selected)
	}
}

// bringIntoView pans as little as will show r, which is on the bench, and zooms out only if r is too large.
func (cam *Camera) bringIntoView(r draw.Rect) {
	shown, room := cam.View.Rect(r), cam.Area.Inset(fitMargin)
	if shown.W > room.W || shown.H > room.H {
		cam.centreOn(r, room, cam.View.Scale)
		return
	}
	cam.View.Offset.X += max(room.X-shown.X, 0) - max(shown.Right()-room.Right(), 0)
	cam.View.Offset.Y += max(room.Y-shown.Y, 0) - max(shown.Bottom()-room.Bottom(), 0)
}
