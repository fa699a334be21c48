package cpu

import (
	"cmp"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// rail is one line of the drawn bus. Each stands for a group of wires.
type rail struct {
	y, width     float32
	color        draw.Color
	dim, spotlit bool
}

// The rails, from top to bottom.
const (
	addressRail = iota
	dataRail
	dmaRail
	interruptRail
)

var idleRails = [...]rail{
	addressRail:   {y: 0, width: 3, color: draw.Metal},
	dataRail:      {y: 7, width: 3, color: draw.Metal},
	dmaRail:       {y: 14, width: 1.5, color: draw.DMA, dim: true},
	interruptRail: {y: 21, width: 1.5, color: draw.Interrupt, dim: true},
}

func drawUnlinked(c *bus.Canvas) { drawRails(c, idleRails[:], c.Caption+" · drop a chip here") }

func (v *view) draw(c *bus.Canvas) {
	rails, requests := idleRails, v.link.Requests
	moving := c.Moving(requests)
	rails[dmaRail].dim = (requests.At(c.At).Ones|moving)&DRQs == 0
	rails[interruptRail].dim = moving&IRQs == 0
	litCycle, litRequests := c.Spotlit(v.link.Cycle), c.Spotlit(requests)
	rails[addressRail].spotlit = litCycle&^NDACKs != 0
	rails[dmaRail].spotlit = litCycle&NDACKs != 0 || litRequests&DRQs != 0
	rails[interruptRail].spotlit = litRequests&IRQs != 0
	drawRails(c, rails[:], cmp.Or(c.Caption, "Bus with no processor"))
	v.drawCycles(c)
}

func drawRails(c *bus.Canvas, rails []rail, title string) {
	for i, r := range rails {
		color, y := r.color, c.Area.Y+r.y
		if r.dim {
			color = color.Faded(0.4)
		}
		left, right := draw.Pt(c.Area.X, y), draw.Pt(c.Area.Right(), y)
		if r.spotlit {
			c.Glow(left, right)
		}
		c.Line(left, right, r.width, color)
		for _, e := range c.Ends {
			x := e.Box.Centre().X - 12 + 8*float32(i)
			c.Line(draw.Pt(x, e.Box.Bottom()), draw.Pt(x, y), r.width, color)
			c.Dot(draw.Pt(x, y), 3, r.color)
		}
	}
	font := c.Readable(bus.TitleFont)
	c.Text(draw.Pt(c.Area.X, c.Area.Bottom()+5+font.Size/2), c.Fit(title, font, c.Area.W), font, draw.Left, draw.Muted)
}

// drawCycles moves the data of a bus cycle between the processor and the chip.
func (v *view) drawCycles(c *bus.Canvas) {
	d := v.link.Decoder
	cycle, start, end, ok := d.Around(c.At)
	switch {
	case !ok:
	case c.TooFast(d.Cycles):
		const tokens = 2
		for i := range tokens {
			k, at := c.Stream(i, tokens)
			if cycle, start, _, ok := d.Around(at); ok && cycle.IsDMA() {
				v.drawToken(c, cycle, k, start)
			}
		}
	case c.At <= end+(end-start)/2:
		v.drawToken(c, cycle, c.Progress(start, end), start)
	}
}

func (v *view) drawToken(c *bus.Canvas, cycle Cycle, k float32, start engine.Time) {
	from, to := c.Ends[v.Leader()].Box.Centre().X, c.Area.Centre().X
	if chip := Addressee(v.Context, cycle); chip != "" {
		to = c.Box(chip).Centre().X
	}
	if cycle.Kind() != Write && cycle.Kind() != DMAOut {
		from, to = to, from
	}
	c.Token(draw.Pt(from+k*(to-from), c.Area.Y+idleRails[dataRail].y), cycle.Hex(), cycleColor(cycle), start)
}

func cycleColor(c Cycle) draw.Color {
	switch {
	case c.IsDMA():
		return draw.DMA
	case c.Kind() == Acknowledge:
		return draw.Interrupt
	}
	return draw.Muted
}
