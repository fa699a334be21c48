package plotter

import (
	"fmt"
	"math"
)

// Plotter units are 25 µm. The sheet is the area that a pen reaches on A4 or US letter.
const (
	unitsPerCM              = 400
	paperWidth, paperHeight = 10365, 7962
)

type point struct{ x, y float64 }

func (a point) plus(b point) point  { return point{a.x + b.x, a.y + b.y} }
func (a point) minus(b point) point { return point{a.x - b.x, a.y - b.y} }

// times rounds each product, so that no compiler may fuse it with a sum: OA puts the result on the wires.
func (a point) times(b point) point { return point{float64(a.x * b.x), float64(a.y * b.y)} }

// turned is a rotated by the angle of the unit vector b.
func (a point) turned(b point) point {
	return a.times(point{b.x, b.x}).plus(point{-a.y, a.x}.times(point{b.y, b.y}))
}

func (a point) String() string {
	return fmt.Sprintf("%d,%d", int(math.Round(a.x)), int(math.Round(a.y)))
}

// carriage is the pen, and how numbers map to the paper.
type carriage struct {
	at, margin     point // The margin is where a label's line starts.
	pen            int
	down, relative bool
	p1, p2         point
	user           []float64 // The parameters of SC, or none.
	size, heading  point     // Of labels.
	terminator     byte
}

var defaultSize = point{0.19 * unitsPerCM, 0.27 * unitsPerCM}

func (p *plotter) initialize() {
	p.defaults()
	p.inputPoints(nil)
	p.down, p.fresh, p.lastError = false, true, 0
	p.moveTo(p.at)
}

func (p *plotter) defaults() {
	p.relative, p.user, p.size, p.heading, p.terminator = false, nil, defaultSize, point{1, 0}, etx
	p.errorMask, p.srqMask, p.pollMask = 223, byte(p.env.Settings.Int("srq_mask")), 0
}

func (p *plotter) selectPen(a []float64) {
	switch {
	case len(a) == 0:
		p.pen = 0
	case a[0] < 0 || a[0] > pens:
		p.fail(errParameter)
	default:
		p.pen = int(a[0])
	}
	p.sheet.move(p.at, p.at, p.pen, false)
}

func (p *plotter) inputPoints(a []float64) {
	switch len(a) {
	case 0:
		p.p1, p.p2 = point{250, 596}, point{10250, 7796}
	case 2:
		p.p1, p.p2 = point{a[0], a[1]}, p.p2.minus(p.p1).plus(point{a[0], a[1]})
	default:
		p.p1, p.p2 = point{a[0], a[1]}, point{a[2], a[3]}
	}
}

func (p *plotter) scale(a []float64) {
	if len(a) == 4 && (a[0] == a[1] || a[2] == a[3]) {
		p.fail(errParameter)
		return
	}
	p.user = append(p.user[:0], a...)
}

// unit is the size of a user unit.
func (p *plotter) unit() point {
	if len(p.user) == 0 {
		return point{1, 1}
	}
	return point{(p.p2.x - p.p1.x) / (p.user[1] - p.user[0]), (p.p2.y - p.p1.y) / (p.user[3] - p.user[2])}
}

func (p *plotter) absolute(a []float64) point {
	if len(p.user) == 0 {
		return point{a[0], a[1]}
	}
	return p.p1.plus(point{a[0] - p.user[0], a[1] - p.user[2]}.times(p.unit()))
}

func (p *plotter) offset(a []float64) point { return p.at.plus(point{a[0], a[1]}.times(p.unit())) }

func (p *plotter) moveTo(to point) { p.stroke(to, p.down) }

func (p *plotter) stroke(to point, down bool) {
	to = point{max(-maxNumber, min(to.x, maxNumber)), max(-maxNumber, min(to.y, maxNumber))}
	p.sheet.move(p.at, to, p.pen, down)
	p.at = to
}

// sweep goes round a centre by a[0] degrees, in chords of a[1] degrees or of 5.
func (p *plotter) sweep(centre point, a []float64, down bool) {
	degrees, chord, unit := max(-360, min(a[0], 360)), 5.0, p.unit()
	if len(a) > 1 {
		chord = max(math.Abs(a[1]), 0.5)
	}
	if unit.x == 0 || unit.y == 0 {
		return
	}
	radius, chords := p.at.minus(centre).times(point{1 / unit.x, 1 / unit.y}), math.Ceil(math.Abs(degrees)/chord)
	for i := 1.0; i <= chords; i++ {
		sin, cos := math.Sincos(degrees * i / chords * math.Pi / 180)
		p.stroke(centre.plus(radius.turned(point{cos, sin}).times(unit)), down)
	}
}

func (p *plotter) arc(centre point, a []float64) { p.sweep(centre, a, p.down) }

func (p *plotter) circle(a []float64) {
	centre := p.at
	p.stroke(p.offset([]float64{a[0], 0}), false)
	p.sweep(centre, append([]float64{360}, a[1:]...), true)
	p.stroke(centre, false)
}

func (p *plotter) rectangle(corner point) {
	for _, to := range [...]point{{corner.x, p.at.y}, corner, {p.at.x, corner.y}, p.at} {
		p.stroke(to, true)
	}
}

func (p *plotter) setSize(a []float64, unit point) {
	p.size = defaultSize
	if len(a) == 2 {
		p.size = point{a[0], a[1]}.times(unit)
	}
}

func (p *plotter) setDirection(a []float64) {
	if len(a) == 0 {
		p.heading = point{1, 0}
	} else if length := math.Hypot(a[0], a[1]); length > 0 {
		p.heading = point{a[0] / length, a[1] / length}
	} else {
		p.fail(errParameter)
	}
}

// letter draws one byte of a label. A cell is 1.5 letters wide, and a line 2 letters high.
func (p *plotter) letter(b byte) {
	by := func(offset point) point { return offset.times(p.size).turned(p.heading) }
	origin := p.at
	switch {
	case b == '\r':
		origin = p.margin
	case b == '\n':
		origin, p.margin = origin.plus(by(point{0, -2})), p.margin.plus(by(point{0, -2}))
	case b == '\b':
		origin = origin.plus(by(point{-1.5, 0}))
	case b >= ' ' && b <= '~':
		for _, s := range glyphs()[b] {
			p.stroke(origin.plus(by(s[0])), false)
			p.stroke(origin.plus(by(s[1])), true)
		}
		origin = origin.plus(by(point{1.5, 0}))
	}
	p.stroke(origin, false)
}
