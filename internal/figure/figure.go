// Package figure draws a run for a paper or a manual: the bench, its waveforms, or the inside of a part. The pictures
// come from the same display list as the canvas.
package figure

import (
	"cmp"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/svg"
	"github.com/strobe/strobe/run"
)

const (
	margin = 16
	// maxSide bounds a picture of a bench whose parts lie far apart. Such a bench is drawn smaller.
	maxSide = 4000
)

// Source is a run to make figures of.
type Source struct {
	Bench *bench.Bench
	Run   *run.Run
	// Advance is the width of a letter at size 1.
	Advance func(draw.Face, rune) float32
}

// Picture is a display list that stands alone.
type Picture struct {
	Shapes []draw.Shape
	Size   draw.Point
	Title  string
}

// SVG paints the picture.
func (p Picture) SVG(theme *draw.Theme) []byte { return svg.Paint(p.Shapes, p.Size, theme, p.Title) }

func (s Source) newList() *draw.List { return &draw.List{Advance: s.Advance, Transform: draw.Identity} }

func (s Source) moment(at engine.Time) render.Moment {
	return render.Moment{Run: s.Run, At: at, Pointer: render.Away}
}

// BenchAt returns the bench at a moment.
func (s Source) BenchAt(at engine.Time) Picture {
	l := s.newList()
	layout := render.NewLayout(s.Bench, nil)
	bounds := cmp.Or(layout.Bounds(), draw.Rc(0, 0, 480, 120)).Inset(-margin)
	scale := min(1, maxSide/bounds.W, maxSide/bounds.H)
	area := draw.Rc(0, 0, float32(int(bounds.W*scale)), float32(int(bounds.H*scale)+1))
	scene := render.Scene{
		Moment: s.moment(at), Layout: layout, Area: area,
		Camera: draw.Transform{Offset: area.Centre().Sub(bounds.Centre().Times(scale)), Scale: scale},
	}
	scene.Draw(l)
	return Picture{l.Shapes, draw.Pt(area.W, area.H), cmp.Or(s.Bench.Title, "A bench")}
}
