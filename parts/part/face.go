package part

import (
	"fmt"

	"github.com/strobe/strobe/draw"
)

// Measures that faces share, so that a row of parts lines up.
const (
	Height = 232 // The height of every part.
	Margin = 12  // From a part's edge to its contents.
	Status = 43  // The line under the title.
)

// Fonts that faces share.
var (
	Label  = draw.Font{Face: draw.Sans, Size: 10.5}
	Words  = draw.Font{Face: draw.Sans, Size: 11.5}
	Digits = draw.Font{Face: draw.Mono, Size: 11}
)

// Face is a part's own area of the picture, with its top left corner at the origin. The body and title are there
// already.
type Face struct {
	*View
	*draw.List
	Pointer draw.Point
	// OnByte, if set, is called for the byte that is drawn under the pointer.
	OnByte func(cell draw.Rect, in Store, n int)
	// OnState, if set, writes the part's state, which stays readable when the rest of the face is too small to read.
	OnState func(y float32, text string, font draw.Font, c draw.Color)

	grids Store
}

// Store identifies where a part keeps a byte that its face shows.
type Store uint8

// Stores.
const (
	FirstGrid  Store = iota // The part's FIFO, oldest first, or a processor's latest memory writes.
	SecondGrid              // A separate transmit FIFO.
	Memory                  // By address.
	Taken                   // All that a device has taken from its cable, with runs expanded.
)

// Byte records that a cell shows byte n of a store, so that a click on the cell can follow that byte.
func (f *Face) Byte(cell draw.Rect, in Store, n int) {
	if f.OnByte != nil && cell.Contains(f.Pointer) {
		f.OnByte(cell, in, n)
	}
}

// Width is the room between the margins.
func (f *Face) Width() float32 { return f.Type.Size.X - 2*Margin }

// Write puts a line of text at the left margin, cut to fit. A line in [Words] at [Status] is the part's state.
func (f *Face) Write(y float32, text string, font draw.Font, c draw.Color) {
	if y == Status && font == Words {
		f.WriteState(y, text, font, c)
		return
	}
	f.Text(draw.Pt(Margin, y), f.Fit(text, font, f.Width()), font, draw.Left, c)
}

// WriteState is Write for the part's state, at any height. Of several, the last is the one that is seen from afar.
func (f *Face) WriteState(y float32, text string, font draw.Font, c draw.Color) {
	if f.OnState != nil {
		f.OnState(y, text, font, c)
		return
	}
	f.Text(draw.Pt(Margin, y), f.Fit(text, font, f.Width()), font, draw.Left, c)
}

// WriteRight puts a short text at the right margin.
func (f *Face) WriteRight(y float32, text string, font draw.Font, c draw.Color) {
	f.Text(draw.Pt(Margin+f.Width(), y), text, font, draw.Right, c)
}

// Lamp draws a light and its label, and returns their width. The light is full if on, and glows if lately on.
func (f *Face) Lamp(p draw.Point, label string, on, lately bool, c draw.Color) float32 {
	centre, ink := p.Add(draw.Pt(4, 0)), draw.Muted
	if on || lately {
		ink = draw.Ink
		f.Dot(centre, 7, c.Faded(0.22))
	}
	switch {
	case on:
		f.Dot(centre, 4, c)
	case lately:
		f.Dot(centre, 4, c.Faded(0.7))
	default:
		f.Ring(centre, 4, 1.3, c.Faded(0.6))
	}
	return 13 + f.Text(p.Add(draw.Pt(13, 0)), label, draw.Font{Face: draw.Mono, Size: 10}, draw.Left, ink)
}

// PinLamp is a lamp that shows a pin of a bus at its active level.
func (f *Face) PinLamp(p draw.Point, pin Pin, active byte, c draw.Color) float32 {
	return f.Lamp(p, pin.Name, f.Pin(pin) == active, f.Moved(f.Wire(pin.Port, pin.Wire)), c)
}

// Slots draws a FIFO of the given depth as a grid within r, oldest first. Cells that have room show their byte.
// It returns a function that locates any cell.
func (f *Face) Slots(r draw.Rect, slots []Slot, depth, columns int) func(i int) draw.Rect {
	rows := (depth + columns - 1) / columns
	gap := min(3, r.W/float32(columns)/5, r.H/float32(rows)/5)
	w, h := (r.W+gap)/float32(columns), (r.H+gap)/float32(rows)
	cell := func(i int) draw.Rect {
		return draw.Rc(r.X+w*float32(i%columns), r.Y+h*float32(i/columns), w-gap, h-gap)
	}
	for i := range depth {
		if i >= len(slots) {
			f.Outline(cell(i), gap, 1, draw.Edge)
			continue
		}
		fill, ink := draw.Metal.Faded(0.75), draw.Ink
		if slots[i].Tagged() {
			fill, ink = draw.Count, draw.Background
		}
		f.Box(cell(i), gap, fill)
		f.Byte(cell(i), f.grids, i)
		if w > 20 && h > 14 {
			f.Text(cell(i).Centre(), fmt.Sprintf("%02X", byte(slots[i])), Digits, draw.Centre, ink)
		}
	}
	f.grids++
	return cell
}
