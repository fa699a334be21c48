package wd9914_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/wd9914"
)

func TestFaceShowsTheStatesWithinItsBox(t *testing.T) {
	for _, c := range []struct{ chip, script, want string }{
		{"e", "", "Held in reset by swrst|source|SIDS|acceptor|AIDS|control|CIDS|auxiliary|AXIS"},
		{"c", "", "In charge|source|SGNS|acceptor|AIDS|control|CACS"},
		{"d", "outb(D + INT_MASK_1, INT_DCAS)\ncmd(DCL)", "Address 9 · holds NDAC until dacr|source|SIDS|acceptor|ACDS2"},
		{"d", "aux(D, SET | HDFE)\nc_talks()\naux(C, FEOI)\nput(C, 1)", "holds NRFD until rhdf|source|SIDS|acceptor|ANRS"},
		{"d", "outb(D + SERIAL_POLL, 0x40)\ncmd(SPE, TALK + 9)\naux(C, SET | LON, GTS)", "SPAS|primary|TPAS|ser. poll|SPMS|end|ENIS|listener|LIDS|primary|LPIS|service|APRS1"},
	} {
		o := runScript(t, threeChips("", ""), "start_bus()\n"+c.script)
		list := &draw.List{Transform: draw.Identity}
		wd9914.Type.Draw(&part.Face{View: o.View(c.chip, o.Sim.Now()), List: list})
		var texts []string
		var taken []draw.Rect
		var cell draw.Rect
		for _, s := range list.Shapes {
			if s.Kind != draw.KindText {
				cell = s.Rect
				continue
			}
			r := draw.Rc(s.Points[0].X, s.Points[0].Y-5, s.Width, 10)
			if r.Overlaps(cell) && (r.X < cell.X || r.Right() > cell.Right()) {
				t.Errorf("%q leaves its cell", s.Text)
			}
			for i, other := range taken {
				if r.Overlaps(other) {
					t.Errorf("%q runs into %q", s.Text, texts[i])
				}
			}
			if size := wd9914.Type.Size; r.X < part.Margin || r.Right() > size.X-part.Margin || r.Bottom() > size.Y {
				t.Errorf("%q is outside the margins, at %+v", s.Text, r)
			}
			texts, taken = append(texts, s.Text), append(taken, r)
		}
		if got := strings.Join(texts, "|"); !strings.Contains(got, c.want) {
			t.Errorf("the face of %s reads %q, want %q", c.chip, got, c.want)
		}
	}
}
