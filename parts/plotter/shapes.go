package plotter

import (
	"math"
	"slices"
)

// The fill types of FT.
const (
	solidBothWays = 1
	solidOneWay   = 2
	hatched       = 3
	crossHatched  = 4
	fillIgnored   = 5
)

// solidSpacing is the distance between the strokes of a solid fill: a pen of 0.3 mm, in plotter units.
const solidSpacing = 12

// fill is how RA, RR and WG shade their shapes.
type fill struct {
	fillType int
	spacing  float64 // In plotter units. At 0 it is 1% of the distance from P1 to P2.
	angle    float64
}

// setFillType is FT. A parameter that is left out keeps its value.
func (p *plotter) setFillType(a []float64) {
	switch {
	case len(a) == 0:
		p.fill = fill{fillType: solidBothWays}
	case a[0] < solidBothWays || int(a[0]) > fillIgnored || parameter(a, 1, 0) < 0:
		p.fail(errParameter)
	case int(a[0]) != fillIgnored:
		p.fillType, p.angle = int(a[0]), parameter(a, 2, p.angle)
		if len(a) > 1 {
			p.spacing = math.Abs(a[1] * p.unit().x)
		}
	}
}

// penThickness is PT. It only checks its parameter, since a solid fill comes out solid with any pen.
func (p *plotter) penThickness(a []float64) {
	if millimetres := parameter(a, 0, 0.3); millimetres < 0.1 || millimetres > 5 {
		p.fail(errParameter)
	}
}

// arcPoints returns the ends of the chords of an arc, but for its start. a is its sweep and its chord angle, in degrees.
// The arc is round in user units.
func (p *plotter) arcPoints(centre, start point, a []float64) (points []point) {
	sweep := max(-360, min(a[0], 360))
	chord := math.Mod(math.Abs(parameter(a, 1, 5)), 360)
	chord = max(min(chord, 360-chord), 0.5)
	unit := p.unit()
	radius := start.minus(centre).times(point{1 / unit.x, 1 / unit.y})
	chords := math.Ceil(math.Abs(sweep) / chord)
	for i := 1.0; i <= chords; i++ {
		points = append(points, inRange(centre.plus(radius.turned(heading(sweep*i/chords)).times(unit))))
	}
	return points
}

// arc is AA and AR.
func (p *plotter) arc(centre point, a []float64) {
	for _, to := range p.arcPoints(centre, p.at, a) {
		p.moveTo(to)
	}
	p.margin = p.at
}

// circle is CI.
func (p *plotter) circle(a []float64) {
	start := p.offset([]float64{a[0], 0})
	p.edge(p.arcPoints(p.at, start, append([]float64{360}, a[1:]...)))
}

// rectangle returns the corners of the rectangle between the pen and a point.
func (p *plotter) rectangle(corner point) []point {
	return []point{{corner.x, p.at.y}, corner, {p.at.x, corner.y}, p.at}
}

// wedge returns the corners of a wedge about the pen. a is its radius, start angle, sweep and chord angle.
func (p *plotter) wedge(a []float64) []point {
	start := inRange(p.at.plus(heading(a[1]).scaled(a[0]).times(p.unit())))
	return slices.Concat([]point{start}, p.arcPoints(p.at, start, a[2:]), []point{p.at})
}

// edge draws a closed outline from its last corner, and leaves the pen where it was.
func (p *plotter) edge(corners []point) {
	home := p.at
	p.travel(corners[len(corners)-1])
	for _, to := range corners {
		p.drawTo(to)
	}
	p.travel(home)
}

// shade fills a polygon in the fill type, and leaves the pen where it was.
func (p *plotter) shade(corners []point) {
	if p.fillType == solidBothWays || p.fillType == solidOneWay {
		p.hatch(corners, solidSpacing, p.angle, p.ink)
		for i, corner := range corners {
			p.ink(inRange(corner), inRange(corners[(i+1)%len(corners)]))
		}
	} else {
		spacing := p.spacing
		if spacing == 0 {
			spacing = p.percent(1, 1).length()
		}
		p.hatch(corners, max(spacing, solidSpacing), p.angle, p.line)
		if p.fillType == crossHatched {
			p.hatch(corners, max(spacing, solidSpacing), p.angle+90, p.line)
		}
	}
	p.travel(p.at)
}

// hatch draws parallel lines across a polygon. One of them would pass through the pen.
func (p *plotter) hatch(corners []point, spacing, degrees float64, draw func(from, to point)) {
	// The polygon is turned about the pen, so that the lines are level.
	level := make([]point, len(corners))
	bottom, top := math.Inf(1), math.Inf(-1)
	for i, corner := range corners {
		level[i] = inRange(corner).minus(p.at).turned(heading(-degrees))
		bottom, top = min(bottom, level[i].y), max(top, level[i].y)
	}
	along := heading(degrees)
	var crossings []float64
	for y := (math.Floor(bottom/spacing) + 1) * spacing; y <= top && !p.sheet.full(); y += spacing {
		crossings = crossings[:0]
		for i, a := range level {
			b := level[(i+1)%len(level)]
			if (a.y <= y) != (b.y <= y) {
				crossings = append(crossings, a.x+(y-a.y)*(b.x-a.x)/(b.y-a.y))
			}
		}
		slices.Sort(crossings)
		for pair := range slices.Chunk(crossings, 2) {
			draw(p.at.plus(point{pair[0], y}.turned(along)), p.at.plus(point{pair[1], y}.turned(along)))
		}
	}
}
