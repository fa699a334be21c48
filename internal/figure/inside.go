package figure

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render/inside"
)

// InsideAt returns the block diagram of a part at a moment. The part must have an inside.
func (s Source) InsideAt(p *bench.Part, at engine.Time) Picture {
	const width, captionHeight = 1360, 40
	l, layout := s.newList(), inside.NewLayout(p.Type, width)
	title := fmt.Sprintf("Inside %s (%s) at %v", p.Name, p.Type.Title, at.Rounded())
	size := draw.Pt(width, float32(int(layout.Size.Y))+captionHeight+margin)
	l.Clip(draw.Rc(0, 0, size.X, size.Y))
	l.Text(draw.Pt(8, captionHeight/2), title, draw.Font{Face: draw.Bold, Size: 14}, draw.Left, draw.Ink)
	l.Transform = draw.Identity.At(draw.Pt(0, captionHeight))
	view := inside.View{Moment: s.moment(at), Bench: s.Bench, Part: p}
	view.Draw(l, layout)
	return Picture{l.Shapes, size, title}
}
