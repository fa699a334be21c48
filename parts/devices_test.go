package parts_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
)

// Each device's starter script runs clean, and its face keeps within its box all the while.
func TestDevicesWorkAsDropped(t *testing.T) {
	for device, says := range map[string]string{
		"printer": "MDL:Printer;", "centronics-printer": "", "scanner": "4096 pixels came", "epp-device": "holds [79]",
	} {
		source := strings.Replace(fixture.PrinterBench("pc"), "type: printer", "type: "+device, 1)
		b := benchtest.Parse(t, source)
		kind := b.Part("printer").Type
		o := benchtest.Pass(t, source, "host", kind.Starter(part.Wiring{Settings: b.Part("lpt1").Settings, Peer: kind}).Script)
		if !strings.Contains(o.Log(), says) || strings.Contains(device, "printer") && !strings.HasPrefix(string(o.Printed("printer")), "Hello") {
			t.Errorf("%s: the log is %q, and the product %q", device, o.Log(), o.Printed("printer"))
		}
		box := draw.Rc(0, 30, kind.Size.X, kind.Size.Y-30)
		for at := engine.Microsecond; at < o.Sim.Now(); at += at / 4 {
			face := part.Face{View: o.View("printer", at), List: &draw.List{Transform: draw.Identity}}
			kind.Draw(&face)
			for _, s := range face.Shapes {
				r := s.Rect
				if s.Kind == draw.KindText {
					r = draw.Rc(s.Points[0].X, s.Points[0].Y-s.Font.Size/2, s.Width, s.Font.Size)
				}
				if s.Kind != draw.KindLine && (!box.Contains(r.Corner()) || !box.Contains(draw.Pt(r.Right(), r.Bottom()))) {
					t.Fatalf("%s at %v: %+v leaves the face", device, at, s)
				}
			}
		}
	}
}
