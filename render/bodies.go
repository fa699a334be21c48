package render

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// bodyMargin is the most that a body's leads, feet or paper stand out from its box.
const bodyMargin = 16

// body draws the outline of one kind of thing.
type body struct {
	*draw.List
	box     draw.Rect
	opacity float32
}

func drawBody(l *draw.List, t *part.Type, box draw.Rect, opacity float32) {
	b := body{l, box, opacity}
	switch t.BodyShape() {
	case part.ChipBody:
		b.chip()
	case part.CardBody:
		b.card()
	case part.BoardBody:
		b.board()
	case part.ComputerBody:
		b.computer()
	case part.PrinterBody:
		b.printer()
	case part.ScannerBody:
		b.scanner()
	case part.InstrumentBody:
		b.instrument()
	default:
		b.shell(11, draw.Board)
	}
}

func (b body) piece(x, y, w, h, radius float32, c draw.Color) {
	b.Box(draw.Rc(x, y, w, h), radius, c.Faded(b.opacity))
}

func (b body) shell(radius float32, fill draw.Color) {
	b.Box(b.box, radius, fill.Faded(b.opacity))
	b.Outline(b.box, radius, 1.3, draw.Metal.Faded(0.7*b.opacity))
}

func (b body) feet() {
	b.piece(b.box.X+14, b.box.Bottom()-3, 26, 9, 3, draw.Metal)
	b.piece(b.box.Right()-40, b.box.Bottom()-3, 26, 9, 3, draw.Metal)
}

// laminate is a bare circuit board.
func (b body) laminate() {
	b.Box(b.box, 4, draw.Board.Faded(b.opacity))
	b.Box(b.box, 4, draw.Peripheral.Faded(0.07*b.opacity))
	b.Outline(b.box, 4, 1.5, draw.Peripheral.Faded(0.5*b.opacity))
}

// chip has leads along two sides, and a mark at pin 1.
func (b body) chip() {
	r := b.box
	for x := r.X + 14; x < r.Right()-16; x += 11 {
		b.piece(x, r.Y-8, 5, r.H+16, 1, draw.Metal)
	}
	b.shell(5, draw.Package)
	b.piece(r.X+4, r.Bottom()-9, 5, 5, 2.5, draw.Metal)
}

// card has gold fingers for a slot, and a bracket.
func (b body) card() {
	r := b.box
	for x := r.X + 16; x < r.Right()-22; x += 8 {
		b.piece(x, r.Bottom(), 5, 10, 1, draw.Count)
	}
	b.laminate()
	b.piece(r.Right()-3, r.Y-12, 4, r.H+24, 1, draw.Metal)
	b.piece(r.Right()-3, r.Y-12, 14, 4, 1, draw.Metal)
}

// board has a pin header and mounting holes.
func (b body) board() {
	r := b.box
	for x := r.X + 28; x < r.Right()-28; x += 9 {
		b.piece(x, r.Y-11, 2.5, 8, 1, draw.Count)
	}
	b.piece(r.X+23, r.Y-5, r.W-48, 6, 1, draw.Metal)
	b.laminate()
	for _, corner := range []draw.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 0, Y: 1}, {X: 1, Y: 1}} {
		b.Ring(draw.Pt(r.X+6+corner.X*(r.W-12), r.Y+6+corner.Y*(r.H-12)), 3, 1.3, draw.Count.Faded(0.8*b.opacity))
	}
}

// computer is a screen in its bezel, on a stand.
func (b body) computer() {
	r := b.box
	b.piece(r.Centre().X-28, r.Bottom(), 56, 12, 0, draw.Metal)
	b.piece(r.Centre().X-52, r.Bottom()+10, 104, 6, 3, draw.Metal)
	b.piece(r.X-4, r.Y-4, r.W+8, r.H+9, 11, draw.Metal)
	b.shell(7, draw.Board)
}

// printer has a sheet in its feeder, and a knob on its roller.
func (b body) printer() {
	r := b.box
	b.piece(r.X+24, r.Y-9, r.W-48, 12, 2, draw.Metal)
	b.piece(r.X+36, r.Y-16, r.W-72, 18, 1, draw.Paper)
	b.Outline(draw.Rc(r.X+36, r.Y-16, r.W-72, 18), 1, 1, draw.Metal.Faded(b.opacity))
	b.piece(r.Right()-2, r.Bottom()-52, 10, 30, 3, draw.Metal)
	b.feet()
	b.shell(14, draw.Board)
}

// scanner has its lid ajar.
func (b body) scanner() {
	r := b.box
	b.Line(draw.Pt(r.X+8, r.Y-1), draw.Pt(r.Right()-4, r.Y-13), 6, draw.Metal.Faded(b.opacity))
	b.piece(r.X+3, r.Y-6, 11, 11, 5.5, draw.Metal)
	b.feet()
	b.shell(7, draw.Board)
}

// instrument has a bumper at each corner.
func (b body) instrument() {
	r := b.box
	for _, corner := range []draw.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 0, Y: 1}, {X: 1, Y: 1}} {
		b.piece(r.X-5+corner.X*(r.W-24), r.Y-5+corner.Y*(r.H-34), 34, 44, 9, draw.Metal)
	}
	b.shell(6, draw.Board)
}
