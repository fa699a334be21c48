package plotter

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// maxFaceLines is about the most lines that a face draws in a frame. Past that it joins short ones.
const maxFaceLines = 6000

var inks = [...]draw.Color{draw.Print, draw.Interrupt, draw.Host, draw.Peripheral, draw.DMA, draw.Count, draw.Metal, draw.Muted}

// drawFace is a flat bed: the sheet, the arm that carries the pen, and under them the buffer.
func drawFace(f *part.Face) {
	c := draw.Muted
	if f.Value(stateColumn) == bufferFull {
		c = draw.Count
	}
	instrument.DrawInterface(f, f.State(stateColumn).Name, c)
	bed := draw.Rc(part.Margin, 53, f.Width(), 144)
	f.Box(bed, 3, draw.Well)
	size := paperSize(f.View)
	scale := min((bed.W-8)/size.X, (bed.H-8)/size.Y)
	paper := draw.Around(bed.Centre(), scale*size.X, scale*size.Y)
	f.Box(paper, 1, draw.Paper)
	last := strokes(f.View, paper, maxFaceLines, func(a, b draw.Point, pen int) {
		if a == b {
			f.Dot(a, 0.5, inks[pen-1])
		} else {
			f.Line(a, b, 0.9, inks[pen-1])
		}
	})
	at := last.on(paper, size)
	f.Box(draw.Rc(at.X-2, bed.Y, 4, bed.H), 1, draw.Metal.Faded(0.45))
	f.Dot(at, 4, draw.Metal)
	if last.pen() > 0 {
		f.Dot(at, 2.5, inks[last.pen()-1])
	}
	bar := draw.Rc(part.Margin, 201, f.Width(), 3)
	f.Box(bar, 1.5, draw.Well)
	bar.W *= float32(f.Value(part.FIFOLevel)) / float32(f.Settings.Int("buffer"))
	f.Box(bar, 1.5, draw.Peripheral)
}
