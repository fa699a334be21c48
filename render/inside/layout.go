package inside

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Measures of a diagram.
const (
	// FullWidth is the least width of the usual layout. At less, the blocks go in one column.
	FullWidth = 1160
	// ColumnWidth suits that column.
	ColumnWidth = 540

	leadRoom   = 132 // At each side of the part.
	leadPitch  = 30
	gap        = 12 // Between blocks, and within them.
	arrowRoom  = 44
	headHeight = 32
	lineHeight = 15
)

// Layout is where a part's blocks are. It does not change as a run goes on.
type Layout struct {
	Size draw.Point

	body   draw.Rect
	blocks []placed
	path   [][]placed // Nil in one column.
}

type placed struct {
	*part.Block
	draw.Rect
}

// NewLayout arranges the inside of a type of part within a width.
func NewLayout(t *part.Type, width float32) Layout {
	l := Layout{body: draw.Rc(2, 2, width-4, 0)}
	var rest []*part.Block
	if width >= FullWidth {
		l.body.X, l.body.W = leadRoom, width-2*leadRoom
		l.placePath(t.Inside.Path)
	} else {
		for _, column := range t.Inside.Path {
			rest = append(rest, pointersTo(column)...)
		}
	}
	l.placeRows(append(rest, pointersTo(t.Inside.Blocks)...))
	l.body.H += gap
	l.Size = draw.Pt(width, l.body.Bottom()+2)
	return l
}

func pointersTo(blocks []part.Block) (all []*part.Block) {
	for i := range blocks {
		all = append(all, &blocks[i])
	}
	return all
}

func (l *Layout) hasLeads() bool { return l.body.X == leadRoom }

// placePath gives each column a share of the width that is in proportion to its need.
func (l *Layout) placePath(path [][]part.Block) {
	if len(path) == 0 {
		return
	}
	var needed, height float32
	for _, column := range path {
		needed += widthOf(&column[0])
		for i := range column {
			height = max(height, float32(len(column))*(heightOf(&column[i])+gap))
		}
	}
	stretch := (l.body.W - 2*gap - arrowRoom*float32(len(path)-1)) / needed
	x := l.body.X + gap
	for _, column := range path {
		width, pitch := widthOf(&column[0])*stretch, height/float32(len(column))
		var stack []placed
		for i := range column {
			stack = append(stack, placed{&column[i], draw.Rc(x, l.body.Y+gap+pitch*float32(i), width, pitch-gap)})
		}
		l.path, l.blocks = append(l.path, stack), append(l.blocks, stack...)
		x += width + arrowRoom
	}
	l.body.H = height
}

// placeRows fills each row with the next blocks that fit. One that has leads ends its row, so that they can leave.
func (l *Layout) placeRows(blocks []*part.Block) {
	room := l.body.W - gap
	for len(blocks) > 0 {
		var row, later []*part.Block
		var last *part.Block
		var used float32
		for i, b := range blocks {
			hasLeads := len(b.RightLeads) > 0
			fits := used+widthOf(b)+gap <= room && !(hasLeads && last != nil)
			switch {
			case i > 0 && !fits:
				later = append(later, b)
				continue
			case hasLeads:
				last = b
			default:
				row = append(row, b)
			}
			used += widthOf(b) + gap
		}
		if last != nil {
			row = append(row, last)
		}
		l.placeRow(row, room/used)
		blocks = later
	}
}

func (l *Layout) placeRow(row []*part.Block, stretch float32) {
	var height float32
	for _, b := range row {
		height = max(height, heightOf(b))
	}
	x := l.body.X + gap
	for _, b := range row {
		pitch := (widthOf(b) + gap) * stretch
		l.blocks = append(l.blocks, placed{b, draw.Rc(x, l.body.Bottom()+gap, pitch-gap, height)})
		x += pitch
	}
	l.body.H += gap + height
}

func widthOf(b *part.Block) float32 {
	switch {
	case b.Machine != nil:
		return max(b.Width, machineWidth(b.Machine))
	case b.Requests != nil:
		return max(b.Width, requestsWidth(b.Requests))
	}
	return max(b.Width, 110)
}

func heightOf(b *part.Block) float32 {
	switch {
	case b.Machine != nil:
		return machineHeight(b.Machine)
	case b.Requests != nil:
		return requestsHeight(b.Requests)
	}
	height := float32(headHeight + gap/2)
	for _, content := range []struct {
		present bool
		height  float32
	}{
		{b.Queue != nil, 36}, {b.Memory != nil, 110}, {b.Latches != nil, latchHeight},
		{b.Bar != nil, barHeight}, {b.Dial != nil, dialHeight}, {b.Note != nil, 2*lineHeight + 4},
	} {
		if content.present {
			height += content.height
		}
	}
	return max(height, leadPitch*float32(max(len(b.LeftLeads), len(b.RightLeads)))+gap)
}
