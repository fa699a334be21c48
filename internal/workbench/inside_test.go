package workbench

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

func TestAPartOpensUpAndItsSpotsLeadOn(t *testing.T) {
	w := opened(t, "ecp-rle-dma")
	w.Resize(largeAreas)
	w.Player.Jump(15110 * engine.Microsecond)
	click := func(p draw.Point) { w.drag(p, p) }
	find := func(text string) draw.Point {
		t.Helper()
		shapes := w.Picture()
		i := slices.IndexFunc(shapes, func(s draw.Shape) bool { return s.Text == text })
		if i < 0 {
			t.Fatalf("%q is not drawn", text)
		}
		return shapes[i].Points[0].Add(draw.Pt(3, 0))
	}
	click(w.middle("chip"))
	click(w.middle("chip"))
	must(t, w.Pointer.DoubleClick())
	w.Pointer.Move(find("NegCh"))
	if !w.writes("CD1283, 7.4.9") {
		t.Error("pointing at NegCh does not cite the section of PCISR")
	}
	click(find("NegCh"))
	if v := w.Inside.Visit; v.Register != "PCISR" || w.Selection.Primary.Part != "chip" {
		t.Errorf("a click on NegCh leads to %+v", v)
	}
	click(find("16"))
	if a := w.Inquiry.Answer(); a == nil || !strings.HasPrefix(a.Title, "Following 16") {
		t.Errorf("a click on 16 in the FIFO is answered by %+v", a)
	}
	click(find("EPP"))
	find("between cycles")
	if svg, err := w.Figure("inside", "dark"); err != nil || !strings.Contains(svg, "Run-length coder") || w.View().Inside != "chip" {
		t.Errorf("the figure fails with %v, and the view is %+v", err, w.View())
	}
	if err := w.Show(View{Inside: "mcu"}, false); err == nil || !strings.Contains(err.Error(), "pc, lpt1, chip") {
		t.Errorf("opening the microcontroller gives %v", err)
	}
	must(t, w.Editor.Delete())
	if w.Inside.Part() != nil || !w.writes("lpt1") {
		t.Error("the bench does not return when the open part is deleted")
	}
}
