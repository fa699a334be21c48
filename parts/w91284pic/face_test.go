package w91284pic_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/w91284pic"
)

func TestPICFaceShowsTheChainAndTheFIFOs(t *testing.T) {
	for _, c := range []struct{ host, firmware, want string }{
		{"", "", "State machine off|Transparent|no address|Receive 0 of 16"},
		{"show(0xAA, 0x55, 0x00, 0xFF)", "start(0, AUTO_CENTRONICS | INTERFACE_EN)", "Not selected|Command packet|no address"},
		{"assign()\npacket(SELECT)\nwrite('A')", "start(0, AUTO_CENTRONICS | INTERFACE_EN)", "Compatibility mode|Has the cable|device 0|Receive 1 of 16|41|CADR 00"},
		{"negotiate(EPP)\naddress(0xEE)\n[data(0xAB) for _ in range(16)]", "give('pio', [0xCD] * 16)", "AB|AB|CADR EE|Transmit 16 of 16|CD|CD"},
	} {
		o := runWithHost(t, "", c.host, c.firmware)
		list := &draw.List{Transform: draw.Identity}
		w91284pic.Type.Draw(&part.Face{View: o.View("pic0", o.Sim.Now()), List: list})
		var texts []string
		ends := map[float32]float32{} // Of the last text on each line.
		for _, s := range list.Shapes {
			if s.Kind != draw.KindText {
				continue
			}
			at := s.Points[0]
			if at.X < max(ends[at.Y], part.Margin) || at.X+s.Width > w91284pic.Type.Size.X-part.Margin+0.5 {
				t.Errorf("%q, at %v and %v wide, overlaps its neighbour or the margin", s.Text, at, s.Width)
			}
			texts, ends[at.Y] = append(texts, s.Text), at.X+s.Width
		}
		if got := strings.Join(texts, "|"); !strings.Contains(got, c.want) {
			t.Errorf("the face reads %q, want %q", got, c.want)
		}
	}
}
