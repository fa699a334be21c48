package pointer

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// Shape is the CSS name of the pointer's shape.
func (ptr *Pointer) Shape() string {
	onRuler := ptr.Waves.Area.Contains(ptr.At) && ptr.At.Y < ptr.Waves.Area.Y+render.RulerHeight
	switch {
	case ptr.Gesture == Linking:
		return "crosshair"
	case ptr.Dragged:
		return "grabbing"
	case ptr.Inside.Covers(ptr.At):
		return ptr.insideShape(ptr.At)
	case ptr.HoveredByte != nil, ptr.Waves.Area.Contains(ptr.At) && ptr.Waves.OnVoltsButton(ptr.At):
		return "pointer"
	case ptr.Waves.Overview.Contains(ptr.At) || onRuler:
		return "col-resize"
	case !ptr.Camera.Area.Contains(ptr.At):
		return "default"
	}
	switch hit := ptr.Camera.Layout.Pick(ptr.BenchPoint()); {
	case hit.Port != nil && ptr.Doc.Refusal() == "":
		return "crosshair"
	case hit.Part != nil || hit.Link != nil:
		return "pointer"
	}
	return "default"
}

func (ptr *Pointer) insideShape(p draw.Point) string {
	if spot := ptr.Inside.SpotAt(p); spot != nil && spot.Action() != "" {
		return "pointer"
	}
	return "default"
}
