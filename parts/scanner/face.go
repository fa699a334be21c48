package scanner

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// drawFace shows the original under the glass, dim below the lamp, which stands at the row being sent.
func drawFace(f *part.Face) {
	shown, ok := f.Memo.(*draw.Picture)
	if !ok {
		shown = &draw.Picture{Gray: original(f.Settings), Version: 1}
		f.Memo = shown
	}
	peripheral.WriteState(f)
	size := shown.Rect.Size()
	glass := draw.Rc(part.Margin, 56, f.Width(), 146)
	scale := min((glass.W-10)/float32(size.X), (glass.H-10)/float32(size.Y))
	r := draw.Around(glass.Centre(), scale*float32(size.X), scale*float32(size.Y))
	f.Panel(glass, 4, draw.Well, draw.Edge)
	f.Image(r, shown)

	pixels, waiting, rows := len(shown.Pix), int(f.Value(peripheral.WaitingColumn)), 0
	if waiting > 0 {
		rows = (pixels - 1 - (waiting-1)%pixels) / size.X // Further scans may be waiting behind this one.
	} else if f.Value(scannedColumn) != 0 {
		rows = size.Y
	}
	if rows < size.Y {
		y := r.Y + scale*float32(rows)
		f.Box(draw.Rc(r.X, y, r.W, r.Bottom()-y), 0, draw.Well.Faded(0.72))
		f.Line(draw.Pt(glass.X-3, y), draw.Pt(glass.Right()+3, y), 2, draw.Peripheral)
	}
	f.Lamp(draw.Pt(part.Margin, part.Height-17), fmt.Sprintf("%d of %d rows sent", rows, size.Y), f.Lately(peripheral.WaitingColumn), false, draw.Peripheral)
}
