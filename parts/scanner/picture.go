package scanner

import (
	"fmt"
	"image"

	"github.com/strobe/strobe/draw"
	pictures "github.com/strobe/strobe/internal/picture"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// check refuses a damaged picture.
func check(s part.Settings) (string, error) {
	_, _, err := pictures.Payload(s.File(part.ParamFile))
	return part.ParamFile, err
}

// scanned is the bytes that one scan sends.
func scanned(s part.Settings) []byte {
	if s.File(part.ParamFile) == nil {
		return original(s).Pix
	}
	data, _, _ := pictures.Payload(s.File(part.ParamFile)) // It has passed check.
	return data
}

// original is the picture on the glass: the scanner's file, or else a sun over two mountains and a lake.
func original(s part.Settings) *image.Gray {
	if file := s.File(part.ParamFile); file != nil {
		data, size, _ := pictures.Payload(file) // It has passed check.
		return pictures.AsRows(data, size)
	}
	width, height := s.Int("width"), s.Int("height")
	picture := image.NewGray(image.Rect(0, 0, width, height))
	for i := range picture.Pix {
		picture.Pix[i] = grey(i%width*256/width, i/width*256/height)
	}
	return picture
}

// grey is the scene at a point of a square of 256. Most of it is flat, which makes runs; the ripples make none.
func grey(x, y int) byte {
	below := func(peakX, peakY int) bool { return y-peakY >= max(x-peakX, peakX-x) }
	onRipple := y/8%2 == 0 && x >= 160 && x < 216
	switch {
	case y >= 200 && onRipple:
		return byte(0xB0 + x/4%2*0x30 + x%4)
	case y >= 200:
		return 0x68
	case below(80, 72) && y < 100:
		return 0xFF
	case below(80, 72):
		return 0x28
	case below(176, 124):
		return 0x48
	case (x-188)*(x-188)+(y-60)*(y-60) < 30*30:
		return 0xF8
	}
	return byte(0x90 + y/4)
}

func products(v *part.View) []part.Product {
	picture := original(v.Settings)
	return []part.Product{{Bytes: scanned(v.Settings)}, {Picture: picture}}
}

// drawFace shows the original under the glass, dim below the lamp, which stands at the row being sent.
func drawFace(f *part.Face) {
	picture, ok := f.Memo.(*draw.Picture)
	if !ok {
		picture = &draw.Picture{Gray: original(f.Settings), Version: 1}
		f.Memo = picture
	}
	peripheral.WriteState(f)
	size := picture.Rect.Size()
	glass := draw.Rc(part.Margin, 56, f.Width(), 146)
	scale := min((glass.W-10)/float32(size.X), (glass.H-10)/float32(size.Y))
	r := draw.Around(glass.Centre(), scale*float32(size.X), scale*float32(size.Y))
	f.Panel(glass, 4, draw.Well, draw.Edge)
	f.Image(r, picture)

	pixels, waiting, rows := len(picture.Pix), int(f.Value(peripheral.WaitingColumn)), 0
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
