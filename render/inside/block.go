package inside

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/parts/part"
)

// The heights of a block's contents.
const (
	latchHeight = 56
	barHeight   = 34
	dialHeight  = 96
)

func (v *View) drawBlock(p placed, layout Layout) {
	v.block = p.Block
	v.Panel(p.Rect, 8, draw.Board, cmp.Or(p.Tone, draw.Edge))
	head := draw.Pt(p.X+gap, p.Y+17)
	used := v.Text(head, v.Fit(p.Title, titleFont, p.W-2*gap), titleFont, draw.Left, draw.Ink) + 8
	room := draw.Rc(p.X+gap, p.Y+headHeight, p.W-2*gap, p.H-headHeight-gap+2)
	v.addSpot(Spot{Rect: p.Rect, Name: p.Title, Doc: p.Doc, Register: p.Register})
	if p.Queue != nil {
		level := fmt.Sprintf("%d of %d", v.state.Value(p.Queue.Level), p.Queue.Depth(v.state.Settings))
		used += v.Text(head.Add(draw.Pt(used, 0)), level, wordsFont, draw.Left, draw.Muted) + 8
	}
	if p.Status != nil {
		status := p.Status(v.state)
		v.Spots[len(v.Spots)-1].Reading = status
		room = v.drawStatus(status, room, room.W-used)
	}
	outputY := v.drawContents(room, draw.Rc(head.X+used, head.Y, room.W-used, 0))
	if layout.hasLeads() {
		v.drawLeads(p, layout, outputY)
	}
}

// drawStatus writes a block's status beside its title, or else under it. It returns the room that is left.
func (v *View) drawStatus(status string, room draw.Rect, beside float32) draw.Rect {
	ink := cmp.Or(v.block.Tone, draw.DMA)
	if v.Measure(status, wordsFont) <= beside || v.block.Queue != nil {
		v.Text(draw.Pt(room.Right(), room.Y-headHeight+17), v.Fit(status, wordsFont, beside), wordsFont, draw.Right, ink)
		return room
	}
	for _, line := range wrap(v.List, status, wordsFont, room.W, 2) {
		v.Text(draw.Pt(room.X, room.Y+4), line, wordsFont, draw.Left, ink)
		room = below(room, lineHeight)
	}
	return room
}

// below returns r without a strip at its top.
func below(r draw.Rect, by float32) draw.Rect { return draw.Rc(r.X, r.Y+by, r.W, r.H-by) }

// drawContents fills a block. For one of requests, it returns the height at which they leave.
func (v *View) drawContents(room, besideTitle draw.Rect) (outputY float32) {
	b := v.block
	switch {
	case b.Machine != nil:
		v.drawMachine(room, besideTitle)
	case b.Requests != nil:
		return v.drawRequests(room)
	case b.Queue != nil:
		v.drawQueue(room)
	case b.Memory != nil:
		v.drawMemory(room, b.Memory(v.state))
	}
	if b.Latches != nil {
		v.drawLatches(room, b.Latches(v.state))
		room = below(room, latchHeight)
	}
	if b.Bar != nil {
		v.drawBar(room, b.Bar(v.state))
		room = below(room, barHeight)
	}
	if b.Dial != nil {
		v.drawDial(room, b.Dial(v.state))
		room = below(room, dialHeight)
	}
	if b.Note != nil {
		text := b.Note(v.state)
		for i, line := range wrap(v.List, text, wordsFont, room.W, max(int((room.H+4)/lineHeight), 1)) {
			v.Text(draw.Pt(room.X, room.Y+8+lineHeight*float32(i)), line, wordsFont, draw.Left, draw.Muted)
		}
		v.addSpot(Spot{Rect: room, Name: "Now", Reading: text, Doc: b.Doc, Register: b.Register})
	}
	return 0
}

func (v *View) leftward(b *part.Block) bool { return b.Leftward != nil && b.Leftward(v.state) }

// drawQueue shows a FIFO with its oldest byte in the top row, at the side by which bytes leave.
func (v *View) drawQueue(room draw.Rect) {
	q := v.block.Queue
	slots, depth := v.state.Queued(q.Level, q.Pushes), q.Depth(v.state.Settings)
	columns := 16
	if depth == 16 && room.H > 64 {
		columns = 8
	}
	for depth > columns*columns/4 && depth > 64 {
		columns *= 2
	}
	rows := (depth + columns - 1) / columns
	w, h := room.W/float32(columns), min(room.H/float32(rows), 44)
	space := min(3, w/7, h/7)
	cell := func(i int) draw.Rect {
		column := i % columns
		if !v.leftward(v.block) {
			column = columns - 1 - column
		}
		return draw.Rc(room.X+w*float32(column)+space/2, room.Y+h*float32(i/columns), w-space, h-space)
	}
	summary := Spot{Rect: room, Name: "Contents", Reading: queueInWords(slots, depth), Doc: v.block.Doc, Register: v.block.Register}
	v.addSpot(summary)
	for i := range depth {
		if i >= len(slots) {
			v.Outline(cell(i), space, 1, draw.Edge)
			continue
		}
		fill, ink, kind := draw.Metal.Faded(0.75), draw.Ink, "Data"
		if slots[i].Tagged() {
			fill, ink, kind = draw.Count, draw.Background, "A command"
		}
		if slots[i].IsCount() {
			kind = "A run-length count"
		}
		text := fmt.Sprintf("%02X", byte(slots[i]))
		v.Box(cell(i), space, fill)
		if w > 16 && h > 14 {
			v.Text(cell(i).Centre(), text, monoFont, draw.Centre, ink)
		}
		v.addSpot(Spot{
			Rect: cell(i), Name: fmt.Sprint("Place ", i+1), Reading: text, Doc: kind + ". Place 1 leaves next.", Minor: true,
			Byte: &follow.ByteRef{At: v.At, Part: v.Part.Name, In: q.Store, N: i},
		})
	}
	if q.Mark == nil {
		return
	}
	if mark := q.Mark(v.state); mark > 0 && mark <= depth {
		v.Outline(cell(mark-1).Inset(-1), space+1, 1.5, draw.DMA)
	}
}

func queueInWords(slots []part.Slot, depth int) string {
	if len(slots) == 0 {
		return "empty"
	}
	const listed = 8
	var bytes []string
	for _, s := range slots[:min(len(slots), listed)] {
		bytes = append(bytes, fmt.Sprintf("%02X", byte(s)))
	}
	return fmt.Sprintf("%d of %d, beginning %s", len(slots), depth, strings.Join(bytes, " "))
}

// drawMemory shows a stretch of memory, with what has been moved tinted and the next byte lit.
func (v *View) drawMemory(room draw.Rect, e part.Excerpt) {
	const columns, addressRoom = 16, 48
	w, h := (room.W-addressRoom)/columns, room.H/float32(max(len(e.Bytes)/columns, 1))
	reading := fmt.Sprintf("from 0x%06X, % X", e.Address, e.Bytes[:min(len(e.Bytes), 8)])
	v.addSpot(Spot{Rect: room, Name: "Contents", Reading: reading, Doc: v.block.Doc})
	for i, value := range e.Bytes {
		address := e.Address + i
		cell := draw.Rc(room.X+addressRoom+w*float32(i%columns), room.Y+h*float32(i/columns), w-3, h-3)
		if i%columns == 0 {
			v.Text(draw.Pt(room.X, cell.Centre().Y), fmt.Sprintf("%06X", address), monoFont, draw.Left, draw.Muted)
		}
		fill, ink, doc := draw.Well, draw.Muted, "Outside the block that DMA is to move."
		switch {
		case address < e.From || address >= e.To:
		case address == e.Next:
			fill, ink, doc = draw.DMA, draw.Background, "The next transfer is at this address."
		case address < e.Next:
			fill, ink, doc = draw.DMA.Faded(0.25), draw.Ink, "Below the next transfer's address."
		default:
			fill, ink, doc = draw.Metal.Faded(0.6), draw.Ink, "Above the next transfer's address."
		}
		text := fmt.Sprintf("%02X", value)
		v.Box(cell, 3, fill)
		v.Text(cell.Centre(), text, monoFont, draw.Centre, ink)
		v.addSpot(Spot{
			Rect: cell, Name: fmt.Sprintf("0x%06X", address), Reading: text, Doc: doc, Minor: true,
			Byte: &follow.ByteRef{At: v.At, Part: v.Part.Name, In: part.Memory, N: address},
		})
	}
}

// drawLatches puts latches side by side, in the order in which data passes them.
func (v *View) drawLatches(room draw.Rect, latches []part.Latch) {
	if v.leftward(v.block) && v.block.Takes != "" {
		slices.Reverse(latches)
	}
	pitch := min((room.W+8)/float32(max(len(latches), 1)), 130)
	for i, latch := range latches {
		box, ink := draw.Rc(room.X+pitch*float32(i), room.Y+2, pitch-8, 34), cmp.Or(latch.Tone, draw.Ink)
		spot := Spot{Rect: box, Name: latch.Name, Reading: cmp.Or(latch.Text, "empty"), Doc: latch.Doc, Register: latch.Register}
		if latch.Register != nil {
			spot.Name, spot.Doc = latch.Register.Name, cmp.Or(latch.Doc, latch.Register.Doc)
		}
		edge := ink
		if latch.Text == "" {
			edge = draw.Edge
		}
		v.Panel(box, 5, draw.Well, edge)
		v.Text(box.Centre(), latch.Text, valueFont, draw.Centre, ink)
		v.Text(draw.Pt(box.Centre().X, box.Bottom()+10), v.Fit(spot.Name, monoFont, pitch), monoFont, draw.Centre, draw.Muted)
		v.addSpot(spot)
	}
}

func (v *View) drawBar(room draw.Rect, a part.Amount) {
	tone, ink := cmp.Or(v.block.Tone, draw.DMA), draw.Muted
	bar := draw.Rc(room.X, room.Y+20, room.W, 9)
	v.Panel(bar, 3, draw.Well, draw.Edge)
	if a.Share > 0 {
		ink = tone
		v.Box(draw.Rc(bar.X, bar.Y, bar.W*min(a.Share, 1), bar.H), 3, tone)
	}
	v.Text(draw.Pt(room.X, room.Y+9), v.Fit(a.Text, wordsFont, room.W), wordsFont, draw.Left, ink)
	v.addSpot(Spot{Rect: draw.Rc(room.X, room.Y, room.W, barHeight), Name: "Progress", Reading: a.Text, Doc: v.block.Doc, Register: v.block.Register})
}

func (v *View) drawDial(room draw.Rect, a part.Amount) {
	const radius, thickness, steps = 38, 7, 48
	centre := draw.Pt(room.Centre().X, room.Y+dialHeight/2)
	at := func(share, r float32) draw.Point {
		sin, cos := math.Sincos(2 * math.Pi * float64(share))
		return centre.Add(draw.Pt(float32(sin), -float32(cos)).Times(r))
	}
	v.Ring(centre, radius, thickness, draw.Edge)
	for step := float32(0); step/steps < a.Share; step++ {
		v.Dot(at(step/steps, radius-thickness/2.0), thickness/2.0, draw.Muted)
		v.Line(at(step/steps, radius-thickness/2.0), at(min((step+1)/steps, a.Share), radius-thickness/2.0), thickness, draw.Muted)
	}
	v.Text(centre, a.Text, valueFont, draw.Centre, draw.Ink)
	v.addSpot(Spot{Rect: draw.Around(centre, 2*radius, 2*radius), Name: "Count", Reading: a.Text, Doc: v.block.Doc, Register: v.block.Register})
}
