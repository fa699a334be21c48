package render

import (
	"reflect"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

func TestWhatIsKeptBetweenFramesDoesNotGoStale(t *testing.T) {
	const span = 20 * engine.Millisecond
	source, _ := assets.Example(assets.FirstExample)
	b := benchtest.Parse(t, source)
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	newWaves := func() *Waves {
		return &Waves{Moment: Moment{Run: r}, Bench: b, Rows: SignalsOf(b, r).usual(), Span: span}
	}
	picture := func(w *Waves, width float32) []draw.Shape {
		l := &draw.List{Transform: draw.Identity}
		w.Area = draw.Rc(0, 0, width, 600)
		w.Draw(l)
		w.DrawOverview(l, draw.Rc(0, 600, width, 16), span)
		return l.Shapes
	}

	kept := newWaves()
	for until := span / 8; until <= span; until += span / 8 {
		for r.Step(until) {
		}
		for _, width := range []float32{200, 900, 200} {
			if !reflect.DeepEqual(picture(kept, width), picture(newWaves(), width)) {
				t.Fatalf("at %v and %v pixels, the picture depends on the frames before it", until, width)
			}
		}
	}
}
