package workbench

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/render/raster"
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

func TestEveryPartHasAnIconOfItsOwnAndATitleThatFits(t *testing.T) {
	var paths []string
	for _, partType := range parts.Builtin {
		icon := partType.Icon
		if icon.Path == "" || slices.Contains(paths, icon.Path) || len(icon.Label) > 10 {
			t.Errorf("%s has the icon %+v", partType.Name, icon)
		}
		paths = append(paths, icon.Path)
	}
	w := loaded(t, "{version: 1, parts: {matrix: {type: centronics-printer}}}")
	if !slices.ContainsFunc(w.Picture(), func(s draw.Shape) bool { return s.Text == "matrix" }) {
		t.Error("the Centronics printer's title leaves no room for its name")
	}
}

func TestTheViewFollowsTheBytesUntilItIsMoved(t *testing.T) {
	w := opened(t, "centronics-variants")
	whole := w.Camera.View.Scale
	w.Camera.SetFollowing(true)
	for at, printer := range map[engine.Time]string{16 * engine.Microsecond: "a", 230 * engine.Microsecond: "c"} {
		w.Player.Seek(at)
		w.settle(t)
		if !w.Camera.Area.Contains(w.middle(printer)) || w.Camera.View.Scale < 1.2*whole {
			t.Errorf("at %v, %s is at %v and the scale %v, from %v", at, printer, w.middle(printer), w.Camera.View.Scale, whole)
		}
	}
	w.Camera.Pan(draw.Pt(5, 0))
	if w.Camera.Following() {
		t.Error("the view follows after a pan")
	}
}

func TestEveryExampleShowsItsPartsNamesAndStatesAtElevenPixels(t *testing.T) {
	for _, example := range assets.Examples() {
		source, _ := assets.Example(example)
		w := New(raster.Advance)
		w.Resize(largeAreas)
		w.Open(document.NewHistory(benchtest.Parse(t, source)))
		if found := overlaps(w.Camera.Layout); found != nil {
			t.Errorf("%s: %v", example, found)
		}
		for _, at := range []engine.Time{0, 600 * engine.Microsecond} {
			for w.Doc.Run.Step(at + 1) {
			}
			w.Player.Jump(at)
			shapes := w.Picture()
			for _, p := range w.Doc.Bench.Parts {
				box, _ := w.Camera.Where(p.Name)
				var readable []string
				for _, s := range shapes {
					isReadable := s.Kind == draw.KindText && s.Font.Size >= 11 && !strings.HasSuffix(s.Text, "…")
					if isReadable && box.Contains(s.Points[0]) {
						readable = append(readable, s.Text)
					}
				}
				isState := func(text string) bool {
					return text != p.Name && text != p.Type.Title && text != p.Type.PaletteIcon().Label
				}
				if !slices.Contains(readable, p.Name) || !slices.ContainsFunc(readable, isState) {
					t.Errorf("%s at %v, at a scale of %.2f: all that can be read of %s is %q", example, at, w.Camera.View.Scale, p.Name, readable)
				}
			}
		}
		w.Doc.Run.Close()
	}
}
