package plotter

const pens = 8

// instruction is what a mnemonic does.
type instruction struct {
	counts []int // The numbers of parameters that it takes, or nil for any.
	run    func(p *plotter, a []float64)
}

// noParameters is an instruction with no parameters.
func noParameters(run func(p *plotter)) instruction {
	return instruction{[]int{0}, func(p *plotter, _ []float64) { run(p) }}
}

var (
	// parsed is an instruction that the parser carries out as its bytes arrive.
	parsed = noParameters(func(*plotter) {})
	// ignored is an instruction that makes no mark on this paper.
	ignored = instruction{nil, func(*plotter, []float64) {}}
)

// instructions holds the 56 of the HP 7475A.
var instructions = map[string]instruction{
	"IN": noParameters((*plotter).initialize),
	"DF": noParameters((*plotter).defaults),
	"IM": {[]int{0, 1, 2, 3}, (*plotter).inputMasks},

	"IP": {[]int{0, 2, 4}, (*plotter).inputPoints},
	"SC": {[]int{0, 4}, (*plotter).scale},
	"IW": {[]int{0, 4}, (*plotter).inputWindow},
	"RO": {[]int{0, 1}, (*plotter).rotate},
	"PS": {[]int{1}, (*plotter).paperSize},

	"PU": parsed, "PD": parsed, "PA": parsed, "PR": parsed,
	"SP": {[]int{0, 1}, (*plotter).selectPen},
	"VS": ignored,
	"LT": {[]int{0, 1, 2}, (*plotter).setLineType},
	"TL": {[]int{0, 1, 2}, (*plotter).setTickLength},
	"XT": noParameters(func(p *plotter) { p.tick(p.percent(0, 1)) }),
	"YT": noParameters(func(p *plotter) { p.tick(p.percent(1, 0)) }),

	"CI": {[]int{1, 2}, (*plotter).circle},
	"AA": {[]int{3, 4}, func(p *plotter, a []float64) { p.arc(p.absolute(a), a[2:]) }},
	"AR": {[]int{3, 4}, func(p *plotter, a []float64) { p.arc(p.offset(a), a[2:]) }},
	"EA": {[]int{2}, func(p *plotter, a []float64) { p.edge(p.rectangle(p.absolute(a))) }},
	"ER": {[]int{2}, func(p *plotter, a []float64) { p.edge(p.rectangle(p.offset(a))) }},
	"EW": {[]int{3, 4}, func(p *plotter, a []float64) { p.edge(p.wedge(a)) }},
	"RA": {[]int{2}, func(p *plotter, a []float64) { p.shade(p.rectangle(p.absolute(a))) }},
	"RR": {[]int{2}, func(p *plotter, a []float64) { p.shade(p.rectangle(p.offset(a))) }},
	"WG": {[]int{3, 4}, func(p *plotter, a []float64) { p.shade(p.wedge(a)) }},
	"FT": {[]int{0, 1, 2, 3}, (*plotter).setFillType},
	"PT": {[]int{0, 1}, (*plotter).penThickness},

	"LB": parsed, "DT": parsed, "SM": parsed,
	"SI": {[]int{0, 2}, (*plotter).setAbsoluteSize},
	"SR": {[]int{0, 2}, (*plotter).setRelativeSize},
	"SL": {[]int{0, 1}, func(p *plotter, a []float64) { p.slant = parameter(a, 0, 0) }},
	"DI": {[]int{0, 2}, func(p *plotter, a []float64) { p.setDirection(a, false) }},
	"DR": {[]int{0, 2}, func(p *plotter, a []float64) { p.setDirection(a, true) }},
	"CP": {[]int{0, 2}, (*plotter).characterPlot},
	"CS": {[]int{0, 1}, func(p *plotter, a []float64) { p.designateSet(&p.standardSet, a) }},
	"CA": {[]int{0, 1}, func(p *plotter, a []float64) { p.designateSet(&p.alternateSet, a) }},
	"SS": noParameters(func(p *plotter) { p.shifted = false }),
	"SA": noParameters(func(p *plotter) { p.shifted = true }),
	"UC": {nil, (*plotter).userCharacter},

	"DP": noParameters(func(p *plotter) { p.digitizing = true }),
	"DC": noParameters(func(p *plotter) { p.digitizing = false }),

	"OA": output((*plotter).actualPosition),
	"OC": output((*plotter).commandedPosition),
	"OD": output((*plotter).digitizedPoint),
	"OE": output((*plotter).takeError),
	"OF": output(func(*plotter) string { return "40,40" }),
	"OH": output(func(p *plotter) string { return p.limits().String() }),
	"OI": output(func(p *plotter) string { return p.env.Settings.Text("id") }),
	"OO": output(func(*plotter) string { return "0,1,0,0,1,0,0,0" }), // It selects pens, and draws arcs.
	"OP": output((*plotter).scalingPoints),
	"OS": output((*plotter).takeStatus),
	"OW": output(func(p *plotter) string { return p.window.String() }),

	// The 7475A accepts these, for the sake of programs written for the HP 9872.
	"AF": ignored, "AH": ignored, "AP": ignored, "EC": ignored, "VA": ignored, "VN": ignored,
}

// initialize is IN.
func (p *plotter) initialize() {
	p.at = p.onPaper(p.at)
	p.rotated, p.down = false, false
	p.resetScalingPoints()
	p.defaults()
	p.status, p.lastError = initialized, 0
	p.travel(p.at)
}

// defaults is DF, which keeps the scaling points, the rotation and the pen.
func (p *plotter) defaults() {
	p.carriage = carriage{at: p.at, pen: p.pen, down: p.down, lineType: solidLine, patternLength: 4}
	p.setTickLength(nil)
	p.setFillType(nil)
	p.lettering = defaultLettering(p.at)
	p.user, p.window, p.digitizing = nil, p.limits(), false
	p.errorMask, p.srqMask, p.pollMask = defaultErrorMask, byte(p.env.Settings.Int("srq_mask")), 0
}

// inputMasks is IM.
func (p *plotter) inputMasks(a []float64) {
	p.errorMask = byte(int(parameter(a, 0, defaultErrorMask)))
	p.srqMask = byte(int(parameter(a, 1, 0)))
	p.pollMask = byte(int(parameter(a, 2, 0)))
}

// offset is the place that is the first two parameters away from the pen.
func (p *plotter) offset(a []float64) point { return p.at.plus(point{a[0], a[1]}.times(p.unit())) }

// plot takes one pair of PU, PD, PA or PR.
func (p *plotter) plot(a []float64) {
	to := p.absolute(a)
	if p.relative {
		to = p.offset(a)
	}
	if p.pen != 0 && !p.down && p.name != "PU" {
		p.blank.noteMove(p.env.Now())
	}
	p.moveTo(to)
	p.margin = p.at
	if p.symbol != 0 {
		p.drawSymbol()
	}
}
