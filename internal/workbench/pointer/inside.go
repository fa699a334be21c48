package pointer

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// DoubleClick opens up the part that was clicked, if it has an inside. Otherwise it zooms to the selection, or back out.
func (ptr *Pointer) DoubleClick() error {
	if ptr.Inside.Part() != nil {
		return nil
	}
	// The first click counts, since it may have opened the inspector and so moved the bench.
	p := ptr.Doc.Bench.Part(ptr.firstClicked)
	if p == nil || p.Type.Inside == nil {
		ptr.Camera.ZoomToSelection()
		return nil
	}
	ptr.Selection.Select(render.Selection{})
	return ptr.Inside.Open(p.Name)
}

func (ptr *Pointer) insideShape(p draw.Point) string {
	if spot := ptr.Inside.SpotAt(p); spot != nil && spot.Action() != "" {
		return "pointer"
	}
	return "default"
}
