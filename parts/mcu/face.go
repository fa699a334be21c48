package mcu

import (
	"fmt"
	"image"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// unlit is the grey of a pixel that nothing has been written to.
const unlit = 0x14

// screen is the picture in memory, kept from frame to frame.
type screen struct {
	window  processor.Window
	picture draw.Picture
}

// screenAt brings the screen to the view's time. The result is nil if the part has none.
func screenAt(v *part.View) *screen {
	width, height := v.Settings.Int("screen_width"), v.Settings.Int("screen_height")
	if width == 0 {
		return nil
	}
	s, ok := v.Memo.(*screen)
	if !ok {
		gray := image.NewGray(image.Rect(0, 0, width, height))
		s = &screen{processor.Window{Address: v.Settings.Int("screen_at"), Bytes: gray.Pix, Fill: unlit}, draw.Picture{Gray: gray}}
		v.Memo = s
	}
	if s.window.Seek(v) {
		s.picture.Version++
	}
	return s
}

func products(v *part.View) []part.Product {
	if s := screenAt(v); s != nil {
		return []part.Product{{Picture: s.picture.Gray}}
	}
	return nil
}

func drawFace(f *part.Face) {
	well := draw.Rc(part.Margin, 34, f.Width(), f.Width())
	if s := screenAt(f.View); s != nil {
		drawScreen(f, well, s)
	} else {
		drawMemory(f, well)
	}
	processor.DrawInterrupts(f, draw.Pt(part.Margin, 191))
	processor.DrawScriptLineAt(f, 206)
	times := processor.DrawMeter(f, draw.Rc(part.Margin, 216, f.Width()-56, 9))
	processor.DrawFreeTime(f, 221, times)
}

func drawScreen(f *part.Face, well draw.Rect, s *screen) {
	size := s.picture.Rect.Size()
	scale := (well.W - 4) / float32(max(size.X, size.Y))
	r := draw.Around(well.Centre(), scale*float32(size.X), scale*float32(size.Y))
	f.Panel(well, 4, draw.Well, draw.Edge)
	f.Image(r, &s.picture)
	if pixel := f.Pointer.Sub(r.Corner()).Times(1 / scale); r.Contains(f.Pointer) {
		if n := int(pixel.Y)*size.X + int(pixel.X); n < s.window.Written {
			f.Byte(draw.Around(f.Pointer, 3, 3), part.Memory, s.window.Address+n)
		}
	}
	rows := s.window.Written / size.X
	if s.window.Written > 0 && rows < size.Y {
		y := r.Y + scale*float32(rows+1)
		f.Line(draw.Pt(well.X-3, y), draw.Pt(well.Right()+3, y), 1.5, draw.DMA)
	}
	f.Write(176, fmt.Sprintf("row %d of %d", rows, size.Y), part.Digits, draw.Ink)
}

func drawMemory(f *part.Face, well draw.Rect) {
	const shown = 20
	f.Write(part.Status, "Last written to memory", part.Label, draw.Muted)
	f.Slots(draw.Rc(well.X, 54, well.W, well.Bottom()-54), processor.LatestWrites(f.View, shown), shown, 4)
	if p := processor.ProgressOf(f.View); p.Total > 0 {
		moved := "DMA " + spell.Count(p.Total-p.Left)
		if both := moved + " / " + spell.Count(p.Total); f.Measure(both, part.Digits) <= f.Width() {
			moved = both
		}
		f.Write(176, moved, part.Digits, draw.Ink)
	} else {
		f.Write(176, "no DMA armed", part.Digits, draw.Muted)
	}
}
