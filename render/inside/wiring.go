package inside

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/parts/part"
)

// This file draws what joins the blocks: the leads to the part's pins, and the arrows of the data path.

func (v *View) drawLeads(p placed, layout Layout, outputY float32) {
	heightOf := func(i, n int) float32 {
		pitch := min((p.H-gap)/float32(n), 42)
		return cmp.Or(outputY, p.Centre().Y+6+pitch*(float32(i)-float32(n-1)/2))
	}
	for i, lead := range p.LeftLeads {
		v.drawLead(lead, draw.Rc(8, heightOf(i, len(p.LeftLeads)), p.X-8, 0), 8)
	}
	for i, lead := range p.RightLeads {
		v.drawLead(lead, draw.Rc(p.Right(), heightOf(i, len(p.RightLeads)), layout.Size.X-8-p.Right(), 0), layout.body.Right()+6)
	}
}

// drawLead draws a wire along a line, with its name and level above it from labelX on.
func (v *View) drawLead(lead part.Lead, line draw.Rect, labelX float32) {
	const labelWidth = leadRoom - 14
	from, to, ink := line.Corner(), draw.Pt(line.Right(), line.Y), cmp.Or(lead.Tone, draw.Ink)
	label := draw.Pt(labelX, line.Y-11)
	spot := Spot{Rect: draw.Rc(line.X, line.Y-19, line.W, 27), Name: lead.Name, Doc: lead.Doc}
	if lead.Wires != 0 {
		spot.Reading = v.dataOn(lead)
		v.Line(from, to, 4.5, ink)
		v.Text(label.Add(draw.Pt(0, -2)), lead.Name, monoFont, draw.Left, ink)
		v.Pill(draw.Pt(labelX+labelWidth-30, line.Y+2), spot.Reading, monoFont, ink)
		if link := v.Bench.LinkAt(v.Part, lead.Port); link != nil {
			spot.Byte = &follow.ByteRef{Link: link.Name, At: v.At}
		}
		v.addSpot(spot)
		return
	}
	spot.Reading = string(v.state.Pin(lead.Pin))
	if spot.Reading == "0" { // As on the bench, a low wire is dashed.
		v.Dashes(from, to, 1.6, 4, ink)
	} else {
		v.Line(from, to, 1.6, ink)
	}
	name := v.nameInMode(lead)
	used := v.Text(label, name, monoFont, draw.Left, ink) + 7
	if name != lead.Name {
		spot.Name = name + " (" + lead.Name + ")"
		if used+v.Measure(lead.Name, smallFont) < labelWidth-8 {
			v.Text(label.Add(draw.Pt(used, 0)), lead.Name, smallFont, draw.Left, draw.Muted)
		}
	}
	v.Text(label.Add(draw.Pt(labelWidth, 0)), spot.Reading, monoFont, draw.Right, draw.Ink)
	v.addSpot(spot)
}

// nameInMode returns what a lead's wire is called in its link's present mode.
func (v *View) nameInMode(lead part.Lead) string {
	link := v.Bench.LinkAt(v.Part, lead.Port)
	if link == nil {
		return lead.Name
	}
	rename := v.source().Open(link).WireName
	if rename == nil {
		return lead.Name
	}
	_, wire := v.state.Wire(lead.Port, lead.Wire)
	return rename(v.At, wire)
}

// dataOn words the value on a group of wires.
func (v *View) dataOn(lead part.Lead) string {
	net := cmp.Or(v.state.Cables[lead.Port], v.state.Bus.Cycle)
	levels := net.At(v.At)
	if levels.Unknown&lead.Wires != 0 {
		return bus.WireValue(levels, lead.Wires)
	}
	if lead.Inverted {
		levels.Ones ^= lead.Wires
	}
	return fmt.Sprintf("%0*X", bits.OnesCount64(lead.Wires)/4, levels.Field(lead.Wires))
}

// drawArrows joins each column of the path to the next. A stack has an arrow for each of its blocks.
func (v *View) drawArrows(layout Layout) {
	for i := 1; i < len(layout.path); i++ {
		lefts, rights := layout.path[i-1], layout.path[i]
		for j := range max(len(lefts), len(rights)) {
			left, right := lefts[min(j, len(lefts)-1)], rights[min(j, len(rights)-1)]
			guide := left // The block that gives the arrow its height and its direction.
			onlyRightHasDirection := left.Leftward == nil && len(rights) == len(lefts)
			if len(rights) > len(lefts) || onlyRightHasDirection {
				guide = right
			}
			y := guide.Y + headHeight + 19
			from, to := draw.Pt(left.Right(), y), draw.Pt(right.X, y)
			if v.leftward(guide.Block) {
				v.drawArrow(to, from, right.Block, left.Block)
			} else {
				v.drawArrow(from, to, left.Block, right.Block)
			}
		}
	}
}

// transitTime is how long a byte is shown on an arrow while playback is paused. Within a part it takes no time.
const transitTime = 150 * engine.Nanosecond

func (v *View) drawArrow(from, to draw.Point, source, sink *part.Block) {
	v.block = sink
	crossed, ok := v.lastCrossing(source, sink)
	window, age := max(v.Recent, transitTime), v.At-crossed.At
	moving, ink := ok && crossed.At > 0 && age <= window, draw.Metal
	if moving {
		ink = draw.Ink
	}
	along := to.Sub(from).Times(1 / from.Distance(to))
	v.Line(from, to.Sub(along.Times(8)), 3, ink)
	v.arrowhead(to.Sub(along), along, 10, ink)
	spot := Spot{
		Rect: draw.Around(from.Toward(to, 0.5), arrowRoom, 26), Name: source.Title + " to " + sink.Title, Minor: true,
		Doc: "The way that data goes now. A byte is shown here just after it has passed.",
	}
	if moving {
		progress := float32(age) / float32(window)
		if v.Recent > 0 && progress < 0.15 { // The bytes are too many to follow, so the motion means only "fast".
			progress = float32(math.Mod(v.Seconds*2.5, 1))
		}
		slot, fill := part.Slot(crossed.Value), draw.Ink
		spot.Reading = fmt.Sprintf("%02X", byte(slot))
		if slot.Tagged() {
			fill = draw.Count
		}
		v.Pill(from.Toward(to, 0.3+0.3*progress), spot.Reading, monoFont, fill)
	}
	v.addSpot(spot)
}

// lastCrossing finds the byte that last went from one block to the next, and when.
func (v *View) lastCrossing(source, sink *part.Block) (engine.Entry, bool) {
	switch {
	case source.Queue != nil:
		return v.lastPop(source.Queue)
	case sink.Queue != nil:
		return v.state.Column(sink.Queue.Pushes).Before(v.At)
	case sink.Takes != "":
		e, ok := v.state.Column(sink.Takes).Before(v.At)
		e.Value &= 0xFF
		return e, ok
	}
	return engine.Entry{}, false
}

// lastPop finds the byte that last left a FIFO. The bytes that have left are those pushed, less those held.
func (v *View) lastPop(q *part.Queue) (engine.Entry, bool) {
	const maxScanned = 64
	level, pushes := v.state.Column(q.Level), v.state.Column(q.Pushes)
	popped := func(at engine.Time) int { return pushes.Count(at) - int(level.At(at)) }
	n, at := popped(v.At), v.At
	for range maxScanned {
		changed, _ := level.Before(at)
		pushed, _ := pushes.Before(at)
		at = max(changed.At, pushed.At)
		if at == 0 || n <= pushes.First() {
			break
		}
		if popped(at-1) < n {
			return engine.Entry{At: at, Value: pushes.Entry(n - 1).Value}, true
		}
		at--
	}
	return engine.Entry{}, false
}
