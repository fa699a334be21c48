package figure_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/render"
)

func TestAFindingsRingCoversNoText(t *testing.T) {
	rings := 0
	for _, name := range slices.DeleteFunc(assets.Examples(), func(name string) bool { return !assets.IsFault(name) }) {
		source, _ := assets.Example(name)
		o := benchtest.Run(t, source)
		for _, f := range o.Sim.Journal.Findings {
			for _, reach := range []engine.Time{20 * engine.Nanosecond, 2 * engine.Microsecond, 40 * engine.Microsecond} {
				around := figure.Range{Rows: render.SignalsOf(o.Bench, o.Run), From: f.At - reach, To: f.At + reach}
				shapes := figure.Source{Bench: o.Bench, Run: o.Run}.Waves(around).Shapes
				for _, ring := range shapes {
					const namesWidth = 132 // The plot is cut off at the rows' names, so only a ring right of them is seen.
					isRing := ring.Kind == draw.KindBox && ring.Width == 2 && ring.Rect.W == 2*ring.Radius
					if !isRing || ring.Rect.X < namesWidth {
						continue
					}
					rings++
					for _, s := range shapes {
						if s.Kind == draw.KindText && ring.Rect.Overlaps(draw.Rc(s.Points[0].X, s.Points[0].Y-1, s.Width, 2)) {
							t.Errorf("%s, %v either side of %v: a ring covers %q", name, reach, f.At, s.Text)
						}
					}
				}
			}
		}
	}
	if rings == 0 {
		t.Error("no ring was drawn")
	}
}

func TestALongDMACountIsNotCutShort(t *testing.T) {
	source, _ := assets.Example("ecp-stream")
	o := benchtest.Run(t, strings.Replace(source, "until: 20s", "until: 600ms", 1))
	whole := regexp.MustCompile(`^DMA \d+,\d{3}$`)
	shapes := figure.Source{Bench: o.Bench, Run: o.Run}.BenchAt(o.Sim.Now()).Shapes
	if !slices.ContainsFunc(shapes, func(s draw.Shape) bool { return whole.MatchString(s.Text) }) {
		t.Errorf("no text matches %v", whole)
	}
}
