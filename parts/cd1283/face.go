package cd1283

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

func drawFace(f *part.Face) {
	f.Write(part.Status, status(f.View), part.Words, draw.Peripheral)

	slots, threshold := f.FIFO(), int(f.Register(pftr))
	way, mark, first, second := "in", threshold-1, pfhr1, pfhr2
	if dmaDir.In(f.Register(pfcr)) { // The threshold counts free places, and bytes go through the stages from the right.
		way, mark, first, second = "out", min(fifoDepth-threshold, fifoDepth-1), pfhr2, pfhr1
	}
	f.Write(65, fmt.Sprintf("FIFO %s %d/%d", way, len(slots), fifoDepth), part.Label, draw.Muted)
	cell := f.Slots(draw.Rc(part.Margin, 75, f.Width(), 66), slots, fifoDepth, 16)
	if threshold > 0 && threshold <= fifoDepth {
		f.WriteRight(65, fmt.Sprint("threshold ", threshold), part.Label, draw.DMA)
		f.Outline(cell(mark).Inset(-1), 3, 1.5, draw.DMA)
	}

	holding := f.Register(hrsr)
	x := float32(part.Margin)
	stage := func(r *part.Register, label, format string, width float32, full bool, c draw.Color) {
		box := draw.Rc(x, 168, width, 25)
		f.Text(draw.Pt(x+width/2, 158), label, draw.Font{Size: 9.5}, draw.Centre, draw.Muted)
		f.Panel(box, 4, draw.Well, draw.Edge)
		if full {
			f.Outline(box, 4, 1, c.Faded(0.5))
			f.Text(box.Centre(), fmt.Sprintf(format, f.Register(r)), part.Digits, draw.Centre, c)
		}
		x += width + 4
	}
	stage(rlcr, "RLCR", "%d", 38, ctNot0.In(holding), draw.Count)
	for _, r := range []*part.Register{first, second} {
		full, tag := hr1Full, hr1Tag
		if r == pfhr2 {
			full, tag = hr2Full, hr2Tag
		}
		stage(r, strings.TrimPrefix(r.Name, "PF"), "%02X", 36, full.In(holding), inkFor(tag.In(holding)))
	}
	stage(dmabuf, "DMABUF", "%04X", 54, dmaFull.In(holding), draw.DMA)

	const y = part.Height - 17
	width := f.PinLamp(draw.Pt(part.Margin, y), pinDMAREQ, '0', draw.DMA)
	f.PinLamp(draw.Pt(part.Margin+width+16, y), pinSVCREQP, '0', draw.Interrupt)
}

func inkFor(tagged bool) draw.Color {
	if tagged {
		return draw.Count
	}
	return draw.Ink
}

func status(v *part.View) string {
	link := v.State(peripheral.StateColumn).Name
	text := spell.Capitalise(link)
	switch fifo := v.Register(pfsr); {
	case v.Register(gfrcr) == 0:
		return "Resetting"
	case manMd.In(v.Register(pcr)):
		return "Manual mode"
	case v.Value(serviceColumn) == serviceUnderWay:
		return text + " · in service"
	case oneChar.In(fifo):
		return text + " · OneChar"
	case hrTag.In(fifo):
		return text + " · tag"
	case stale.In(fifo):
		return text + " · stale"
	}
	return text
}
