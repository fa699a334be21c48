package ecpport_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/ecpport"
	"github.com/strobe/strobe/parts/part"
)

func TestFaceShowsEachModeWithinItsBox(t *testing.T) {
	const fill = "out(ECR, MODE_TEST | NO_INTERRUPTS)\nfor n in range(1024):\n    outl(FIFO, n) if PWORD == 4 else outb(FIFO, n & 0xFF)"
	for _, c := range []struct{ settings, script, want string }{
		{"", "", "Mode 000 · standard|FIFO 0 of 16|out|Compressor|off"},
		{"", "out(ECR, MODE_FIFO | NO_INTERRUPTS)\nout(FIFO, 0xAB)", "Mode 010 · FIFO|FIFO 1 of 16|out|AB"},
		{"transceiver: true", "out(ECR, MODE_ECP | NO_INTERRUPTS)\nout(FIFO, 0xAB)", "FIFO 0 of 16|out|Transceiver|AB"},
		{"pword: 2", "out(DCR, DIRECTION | SELECT_IN | N_INIT)\nout(ECR, MODE_ECP | NO_INTERRUPTS)", "Mode 011 · ECP|FIFO 0/32|16-bit in|Expander"},
		{"", "PWORD = 1\n" + fill, "Mode 110 · test|FIFO 16 of 16"},
		{"pword: 4, fifo: 1024", "PWORD = 4\n" + fill, "4096/4096|32-bit out"},
		{`epp: "1.7"`, "out(DCR, N_INIT)\nout(ECR, MODE_EPP | NO_INTERRUPTS)\nout(EPP_ADDRESS, 0x42)", "Mode 100 · EPP|EPP 1.7|out|Last address|42"},
		{"card: ps2", "out(DCR, DIRECTION | SELECT_IN | N_INIT)", "PS/2 card|Data · in|FF"},
		{"card: spp", "out(DCR, DIRECTION | SELECT_IN | N_INIT)\nout(DATA, 0x41)", "SPP card|Data · out|41"},
	} {
		o := benchtest.PassWithLeftovers(t, withNoCable(c.settings), "host", registers+c.script)
		list := &draw.List{Transform: draw.Identity}
		ecpport.Type.Draw(&part.Face{View: o.View("lpt1", o.Sim.Now()), List: list})
		var texts []string
		var last draw.Rect
		for _, s := range list.Shapes {
			r := s.Rect
			if s.Kind == draw.KindText {
				r = draw.Rc(s.Points[0].X, s.Points[0].Y, s.Width, 0)
				texts = append(texts, s.Text)
				if r.Y == last.Y && r.X < last.X+last.W {
					t.Errorf("with {%s}, %q runs into the text before it", c.settings, s.Text)
				}
				last = r
			}
			if size := ecpport.Type.Size; r.X < 0 || r.Y < 0 || r.X+r.W > size.X || r.Y+r.H > size.Y {
				t.Errorf("with {%s}, %+v is outside the box", c.settings, s)
			}
		}
		if got := strings.Join(texts, "|"); !strings.Contains(got, c.want) {
			t.Errorf("with {%s} the face reads %q, want %q", c.settings, got, c.want)
		}
	}
}
