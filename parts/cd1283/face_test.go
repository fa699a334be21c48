package cd1283_test

import (
	"slices"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
)

// Each direction is drawn with its longest labels: a full FIFO and the highest threshold.
func TestCD1283Face(t *testing.T) {
	in, out := receiving(t, DMAen), transmitting(t, DMAdir|DMAbufWe)
	in.Send(fixture.Ramp(68)...)
	out.Out(pfhr1, fixture.Ramp(66)...)
	out.writeDMABUF(0xABCD)
	for r, want := range map[*chipRig][]string{
		in:  {"FIFO in 64/64", "threshold 64", "RLCR", "HR1", "04", "HR2", "03", "DMABUF", "0201"},
		out: {"FIFO out 64/64", "threshold 64", "RLCR", "HR2", "41", "HR1", "42", "DMABUF", "ABCD"},
	} {
		r.Out(pftr, 64)
		face := part.Face{View: r.Run.View("dut", r.Now()), List: &draw.List{Transform: draw.Identity}}
		face.Type.Draw(&face)
		var texts []string
		var boxes []draw.Rect
		for _, s := range face.Shapes {
			if s.Text == "" {
				continue
			}
			box := draw.Rc(s.Points[0].X, s.Points[0].Y-s.Font.Size/2, s.Width, s.Font.Size)
			if slices.ContainsFunc(boxes, box.Overlaps) || box.X < 0 || box.Right() > face.Type.Size.X {
				t.Errorf("%q at %v overlaps other text or leaves the part", s.Text, box)
			}
			texts, boxes = append(texts, s.Text), append(boxes, box)
		}
		if !slices.Equal(texts[1:len(texts)-2], want) {
			t.Errorf("the face says %q, want %q between the status and the lamps", texts, want)
		}
	}
}
