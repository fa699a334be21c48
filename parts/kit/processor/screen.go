package processor

import (
	"fmt"
	"image"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

const (
	paramScreenAt = "screen_at"
	// unlit is the grey of a pixel that nothing has been written to.
	unlit = 0x14
)

// ScreenParams declares a screen that shows a stretch of a processor's memory, by default from an address.
func ScreenParams(address string) []part.Param {
	return []part.Param{
		{Name: part.ParamScreenWidth, Kind: part.Number, Default: "0", Max: 1024, Doc: "Pixels in a row of the screen; 0 for no screen."},
		{Name: part.ParamScreenHeight, Kind: part.Number, Default: "128", Min: 1, Max: 1024, Doc: "Rows of the screen."},
		{Name: paramScreenAt, Kind: part.Address, Default: address, Max: MemorySize - 1, Doc: "The memory that the screen shows: a byte a pixel, 0 for black."},
	}
}

// screen is the picture in memory, kept from frame to frame.
type screen struct {
	window  Window
	picture draw.Picture
}

// screenAt brings the screen to the view's time. The result is nil if the part has none.
func screenAt(v *part.View) *screen {
	width, height := v.Settings.Int(part.ParamScreenWidth), v.Settings.Int(part.ParamScreenHeight)
	if width == 0 {
		return nil
	}
	s, ok := v.Memo.(*screen)
	if !ok {
		gray := image.NewGray(image.Rect(0, 0, width, height))
		s = &screen{Window{Address: v.Settings.Int(paramScreenAt), Bytes: gray.Pix, Fill: unlit}, draw.Picture{Gray: gray}}
		v.Memo = s
	}
	if s.window.Seek(v) {
		s.picture.Version++
	}
	return s
}

// ScreenProducts is the picture on a processor's screen, if it has one.
func ScreenProducts(v *part.View) []part.Product {
	if s := screenAt(v); s != nil {
		return []part.Product{{Picture: s.picture.Gray}}
	}
	return nil
}

// DrawScreen draws a processor's screen in a well, with a caption under that. It reports whether the part has one.
func DrawScreen(f *part.Face, well draw.Rect) bool {
	s := screenAt(f.View)
	if s == nil {
		return false
	}
	size := s.picture.Rect.Size()
	scale := min((well.W-4)/float32(size.X), (well.H-4)/float32(size.Y))
	r := draw.Around(well.Centre(), scale*float32(size.X), scale*float32(size.Y))
	f.Panel(well, 4, draw.Well, draw.Edge)
	f.Image(r, &s.picture)
	if r.Contains(f.Pointer) {
		pixel := f.Pointer.Sub(r.Corner()).Times(1 / scale)
		if n := int(pixel.Y)*size.X + int(pixel.X); n < s.window.Written {
			f.Byte(draw.Around(f.Pointer, 3, 3), part.Memory, s.window.Address+n)
		}
	}
	rows := s.window.Written / size.X
	if s.window.Written > 0 && rows < size.Y {
		y := r.Y + scale*float32(rows+1)
		f.Line(draw.Pt(well.X-3, y), draw.Pt(well.Right()+3, y), 1.5, draw.DMA)
	}
	f.Write(well.Bottom()+10, fmt.Sprintf("row %d of %d", rows, size.Y), part.Digits, draw.Ink)
	return true
}
