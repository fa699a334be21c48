package ecpport

import (
	"fmt"
	"math"

	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render/draw"
)

func drawFace(f *part.Face) {
	f.Write(part.Status, modeTitle(f.Register(ecr)), part.Words, draw.Host)

	slots, depth := f.FIFO(), f.Settings.Int("fifo")
	f.Write(65, fmt.Sprintf("FIFO %d of %d", len(slots), depth), part.Label, draw.Muted)
	f.Slots(draw.Rc(part.Margin, 75, f.Width(), 86), slots, depth, int(math.Ceil(math.Sqrt(float64(depth)))))

	f.Write(175, "Compressor", part.Label, draw.Muted)
	switch run := f.Value(runColumn); {
	case !compress.In(f.Register(cnfgB)):
		f.Write(191, "off", part.Digits, draw.Muted)
	case byte(run) == 0:
		f.Write(191, "no run", part.Digits, draw.Muted)
	default:
		f.Write(191, fmt.Sprintf("%02X × %d so far", byte(run>>8), byte(run)), part.Digits, draw.Count)
	}

	const y = part.Height - 17
	x := part.Margin + 8 + f.PinLamp(draw.Pt(part.Margin, y), pinDRQ, '1', draw.DMA)
	x += 8 + f.PinLamp(draw.Pt(x, y), pinDACK, '0', draw.DMA)
	f.Lamp(draw.Pt(x, y), pinIRQ.Name, f.Lately(interruptColumn), false, draw.Interrupt)
}
