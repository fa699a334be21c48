package bus

import (
	"fmt"
	"math"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// Fonts of a link's drawing.
var (
	WireFont  = draw.Font{Face: draw.Mono, Size: 10}
	TokenFont = draw.Font{Face: draw.Mono, Size: 10.5}
	TitleFont = draw.Font{Face: draw.Sans, Size: 11.5}
)

// Measures of the default drawing, in the bench's units.
const (
	// LinePitch is the distance between two lines.
	LinePitch = 12.5
	// defaultLines is how many lines a family that does not name its wires has room for.
	defaultLines = 9
)

// Canvas is a link's place on the bench, and the moment to draw there.
type Canvas struct {
	*draw.List
	At engine.Time
	// Recent is how long an event stays lit. It is 0 when paused.
	Recent engine.Time
	// Seconds is the wall clock. It animates traffic that is too fast to be drawn byte by byte.
	Seconds float64
	// Spotlight is the step of an explanation whose wires are highlighted.
	Spotlight engine.Cause
	Captured  bool // The run is a capture, so a floating wire is one that was not probed.
	Detailed  bool // The bench is near enough for small text to be read.

	// Area is where the rails go. Of a cable, only the height is of use.
	Area draw.Rect
	Ends []PlacedEnd
	// Caption is a cable's length, or the name that the leading part gives its internal bus.
	Caption string
	// Along returns a point of the centre line, from 0 to 1. A cable starts at its leading end.
	Along func(k float32) draw.Point
	// Straight is true if the centre line does not bend, and Roomy if it has room for labels at both ends.
	Straight, Roomy bool

	// OnToken is told of each byte that is drawn, so that it can be clicked.
	OnToken func(tag draw.Rect, start engine.Time)
}

// PlacedEnd is where a part on a link is drawn.
type PlacedEnd struct {
	Part      string
	Box, Port draw.Rect
	Net       *engine.Net // Nil on a bus that has its own [Connector.Wiring].
}

// RailHeight returns the height of the rails of a family that is not a cable.
func (f *Family) RailHeight() float32 {
	switch {
	case f.Presentation.Height > 0:
		return f.Presentation.Height
	case f.Wires == nil:
		return defaultLines * LinePitch
	}
	return float32(len(lines(f.Wires, f.Presentation.DataWires))) * LinePitch
}

// Box returns where a part on the link is.
func (c *Canvas) Box(part string) draw.Rect {
	for _, e := range c.Ends {
		if e.Part == part {
			return e.Box
		}
	}
	return draw.Rect{}
}

// Spotlit returns the wires of a net that are in the spotlight.
func (c *Canvas) Spotlit(net *engine.Net) uint64 { return WiresOf(c.Spotlight, net) }

// WiresOf returns the wires of a net that a cause names.
func WiresOf(cause engine.Cause, net *engine.Net) (wires uint64) {
	if cause.Link == net.Link {
		for _, name := range cause.Wires {
			wires |= net.Wires.Mask(name)
		}
	}
	return wires
}

// Moving returns the wires of a net that have changed lately, or at this very instant.
func (c *Canvas) Moving(net *engine.Net) uint64 {
	var sum [1]engine.Summary
	from := max(c.At-max(c.Recent, 1), 0)
	net.Ones.Sample(from, max(c.At-from, 1), sum[:])
	return sum[0].Flipped
}

// TooFast reports whether a column has had too many entries lately for them to be shown one by one.
func (c *Canvas) TooFast(column *engine.Column) bool {
	const mostShown = 8
	return column.Count(c.At)-column.Count(c.At-c.Recent) > mostShown
}

// Stream returns the place, from 0 to 1, of token i of n in a flow that is too fast to follow, and the recent time
// whose byte that token shows.
func (c *Canvas) Stream(i, n int) (k float32, at engine.Time) {
	const crossingsPerSecond = 1.6
	k = float32(math.Mod(c.Seconds*crossingsPerSecond+float64(i)/float64(n), 1))
	return k, c.At - engine.Time(float64(c.Recent)*float64(k))
}

// Progress returns how far the moment is through a span, from 0 to 1.
func (c *Canvas) Progress(start, end engine.Time) float32 {
	return min(float32(c.At-start+1)/float32(end-start+1), 1)
}

// Token draws a byte on its way. The start is that of its span.
func (c *Canvas) Token(p draw.Point, text string, color draw.Color, start engine.Time) {
	c.OnToken(c.Pill(p, text, TokenFont, color), start)
}

// Glow draws the highlight behind a stretch of a spotlit wire.
func (c *Canvas) Glow(from, to draw.Point) { c.Line(from, to, 8, draw.Count.Faded(0.4)) }

// WireValue words a wire's level, or the byte on a group of wires.
func WireValue(l engine.Levels, wires uint64) string {
	switch {
	case wires&(wires-1) == 0:
		return string(l.Symbol(wires))
	case l.Ones&l.Unknown&wires != 0:
		return "XX"
	case l.Unknown&wires != 0:
		return "ZZ"
	}
	return fmt.Sprintf("%02X", l.Field(wires))
}

// line is one wire of the default drawing, or the data lines together.
type line struct {
	name  string
	wires uint64
}

func lines(names engine.WireNames, data uint64) (all []line) {
	if data != 0 {
		all = append(all, line{"data", data})
	}
	for _, name := range names.Of(^data) {
		all = append(all, line{name, names.Mask(name)})
	}
	return all
}

// DrawWires makes the default drawing: a title, and a labelled line for each wire that there is room for. The data
// wires share one line.
func (c *Canvas) DrawWires(net *engine.Net, data uint64, title string) {
	const nameRoom, levelRoom = 56, 22
	segments := 1
	if !c.Straight {
		segments = 16
	}
	all := lines(net.Wires, data)
	all = all[:min(len(all), int(c.Area.H/LinePitch))]
	top := -LinePitch * float32(len(all)-1) / 2
	first, last := float32(0), float32(1)
	if c.Along(0).X > c.Along(1).X {
		first, last = 1, 0
	}
	if c.Roomy {
		perUnit := (last - first) / c.Along(0).Distance(c.Along(1))
		first, last = first+nameRoom*perUnit, last-levelRoom*perUnit
	}
	for _, e := range c.Ends {
		if port := e.Port.Centre(); port.Y > c.Area.Bottom() {
			c.Line(port, draw.Pt(port.X, c.Area.Y), 5, draw.Metal.Faded(0.6))
		}
	}
	levels, moving := net.At(c.At), c.Moving(net)
	for i, l := range all {
		offset, ink := draw.Pt(0, top+LinePitch*float32(i)), draw.Muted
		if moving&l.wires != 0 {
			ink = draw.Host
		}
		point := func(step int) draw.Point {
			return c.Along(first + (last-first)*float32(step)/float32(segments)).Add(offset)
		}
		for step := range segments {
			from, to := point(step), point(step+1)
			if c.Spotlit(net)&l.wires != 0 {
				c.Glow(from, to)
			}
			switch {
			case l.wires == data:
				c.Line(from, to, 3.5, ink)
			case levels.Low(l.wires):
				c.Dashes(from, to, 1.6, 4, ink)
			default:
				c.Line(from, to, 1.6, ink)
			}
		}
		if c.Roomy {
			c.Text(point(0).Add(draw.Pt(-6, 0)), c.Fit(l.name, WireFont, nameRoom-8), WireFont, draw.Right, ink)
			c.Text(point(segments).Add(draw.Pt(6, 0)), WireValue(levels, l.wires), WireFont, draw.Left, ink)
		}
	}
	c.Text(c.Along(0.5).Add(draw.Pt(0, top-18)), title, c.Readable(TitleFont), draw.Centre, draw.Muted)
}
