package workbench

import (
	"slices"
	"testing"

	"github.com/strobe/strobe/draw"
)

func TestAScreenShowsItsPictureFromAfar(t *testing.T) {
	w := opened(t, "ecp-rle-dma")
	w.Resize(Areas{Bench: draw.Rc(0, 0, 390, 500)})
	w.Player.ToEnd()
	w.settle(t)
	if !slices.ContainsFunc(w.Picture(), func(s draw.Shape) bool { return s.Kind == draw.KindImage }) {
		t.Error("at a phone's width the microcontroller has no picture")
	}
}

func TestTheSelectionDoesNotStrikeThroughALabel(t *testing.T) {
	w := opened(t, "")
	w.bring(t, "printer", areas.Bench.Centre())
	shapes := w.Picture()
	label := slices.IndexFunc(shapes, func(s draw.Shape) bool { return s.Text == "linked to nothing" })
	outline := slices.IndexFunc(shapes, func(s draw.Shape) bool {
		return s.Kind == draw.KindBox && s.Width > 0 && s.Color == draw.Host && s.Rect.Contains(w.middle("printer"))
	})
	if outline < 0 || label < outline {
		t.Errorf("the label is shape %d, and the outline shape %d", label, outline)
	}
}
