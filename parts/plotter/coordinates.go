package plotter

// paper is a size of sheet: the area that a pen reaches, and the scaling points P1 and P2 that it starts with.
type paper struct {
	size                   point
	points, pointsIfTurned box
}

// The papers of the HP 7475A, as indexes into papers.
const (
	paperA = iota // 8.5 by 11 inches.
	paperB        // 11 by 17 inches.
)

var papers = [...]paper{
	paperA: {point{10365, 7962}, box{point{250, 596}, point{10250, 7796}}, box{point{154, 244}, point{7354, 10244}}},
	paperB: {point{16640, 10365}, box{point{522, 259}, point{15722, 10259}}, box{point{283, 202}, point{10283, 15402}}},
}

// coordinates is how the numbers of an instruction map to the paper.
type coordinates struct {
	paper   int
	rotated bool // By RO90.
	p1, p2  point
	user    []float64 // The parameters of SC, or none.
	window  box
}

// limits is the hard-clip limits: the area that a pen reaches.
func (c *coordinates) limits() box {
	size := papers[c.paper].size
	if c.rotated {
		return box{high: point{size.y, size.x}}
	}
	return box{high: size}
}

// onPaper undoes the rotation.
func (c *coordinates) onPaper(at point) point {
	if c.rotated {
		return point{papers[c.paper].size.x - at.y, at.x}
	}
	return at
}

// fromPaper is the inverse of onPaper.
func (c *coordinates) fromPaper(at point) point {
	if c.rotated {
		return point{at.y, papers[c.paper].size.x - at.x}
	}
	return at
}

// percent is a percentage of the way from P1 to P2, along each axis.
func (c *coordinates) percent(x, y float64) point {
	return c.p2.minus(c.p1).times(point{x, y}).scaled(0.01)
}

// unit is the size of a user unit.
func (c *coordinates) unit() point {
	if len(c.user) == 0 {
		return point{1, 1}
	}
	return point{(c.p2.x - c.p1.x) / (c.user[1] - c.user[0]), (c.p2.y - c.p1.y) / (c.user[3] - c.user[2])}
}

// absolute converts the first two parameters to plotter units.
func (c *coordinates) absolute(a []float64) point {
	if len(c.user) == 0 {
		return point{a[0], a[1]}
	}
	return c.p1.plus(point{a[0] - c.user[0], a[1] - c.user[2]}.times(c.unit()))
}

// inUserUnits is the inverse of absolute.
func (c *coordinates) inUserUnits(at point) point {
	if len(c.user) == 0 {
		return at
	}
	offset, unit := at.minus(c.p1), c.unit()
	return point{c.user[0] + offset.x/unit.x, c.user[2] + offset.y/unit.y}
}

func (c *coordinates) resetScalingPoints() {
	points := papers[c.paper].points
	if c.rotated {
		points = papers[c.paper].pointsIfTurned
	}
	c.p1, c.p2 = points.low, points.high
}

// inputPoints is IP.
func (p *plotter) inputPoints(a []float64) {
	switch len(a) {
	case 0:
		p.resetScalingPoints()
	case 2:
		p.p1, p.p2 = point{a[0], a[1]}, p.p2.minus(p.p1).plus(point{a[0], a[1]})
	default:
		p.p1, p.p2 = point{a[0], a[1]}, point{a[2], a[3]}
	}
	// Points that share a coordinate are set one unit apart, so that a user unit has a size.
	if p.p2.x == p.p1.x {
		p.p2.x++
	}
	if p.p2.y == p.p1.y {
		p.p2.y++
	}
	p.status |= pointsChanged
}

// scale is SC.
func (p *plotter) scale(a []float64) {
	if len(a) == 4 && (a[0] == a[1] || a[2] == a[3]) {
		p.fail(errParameter)
		return
	}
	p.user = append(p.user[:0], a...)
}

// inputWindow is IW, whose corners are in plotter units whatever SC says.
func (p *plotter) inputWindow(a []float64) {
	p.window = p.limits()
	if len(a) == 4 {
		first, second := p.window.nearest(point{a[0], a[1]}), p.window.nearest(point{a[2], a[3]})
		p.window = box{point{min(first.x, second.x), min(first.y, second.y)}, point{max(first.x, second.x), max(first.y, second.y)}}
	}
}

// rotate is RO. The pen stays where it is on the paper, and P1 and P2 keep their numbers.
func (p *plotter) rotate(a []float64) {
	degrees := parameter(a, 0, 0)
	if degrees != 0 && degrees != 90 {
		p.fail(errParameter)
		return
	}
	pen, wholeSheet := p.onPaper(p.at), p.window == p.limits()
	p.rotated = degrees == 90
	p.at = p.fromPaper(pen)
	p.margin = p.at
	p.window = box{p.limits().nearest(p.window.low), p.limits().nearest(p.window.high)}
	if wholeSheet {
		p.window = p.limits()
	}
}

// paperSize is PS. A change of size sets the scaling points and the window for that paper.
func (p *plotter) paperSize(a []float64) {
	size := paperA
	switch {
	case a[0] < 0 || a[0] > 127:
		p.fail(errParameter)
		return
	case a[0] < 4:
		size = paperB
	}
	if size != p.paper {
		p.paper = size
		p.sheet.resize(size)
		p.resetScalingPoints()
		p.window = p.limits()
	}
}
