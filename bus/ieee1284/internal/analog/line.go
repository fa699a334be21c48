package analog

import (
	"math/bits"
	"slices"

	"github.com/strobe/strobe/engine"
)

// leakage is the conductance of an input to ground. It gives a wire that nothing holds a level to rest at.
const leakage = 100

// node is the state of one end. Conductances are in nanosiemens, and currents in those times microvolts.
type node struct {
	*End
	highPerStep, lowPerStep, pullUp, pullDown, capacitor int64
	edgeSteps                                            int64

	drive       Drive
	high, low   int64 // How many steps of its ramp each half of the driver is on.
	volts, rest int64
	history     int64 // The capacitor's current source in the trapezoidal rule.
	remainder   int64 // Carried over from the last division, so that a slow charge does not stall.
}

func newNode(e *End) node {
	edgeSteps := max(Steps(e.Edge), 1)
	const nanosiemensPerPicofarad = 2 * 1_000_000_000 / int64(Step)
	return node{
		End: e, edgeSteps: edgeSteps,
		highPerStep: nanosiemens(e.HighOhms) / edgeSteps, lowPerStep: nanosiemens(e.LowOhms) / edgeSteps,
		pullUp: nanosiemens(e.PullUp), pullDown: nanosiemens(e.PullDown) + leakage,
		capacitor: e.Picofarads * nanosiemensPerPicofarad,
	}
}

// goals returns where the drive takes the two ramps.
func (n *node) goals() (high, low int64) {
	switch n.drive {
	case High:
		return n.edgeSteps, 0
	case Low:
		return 0, n.edgeSteps
	}
	return 0, 0
}

// norton returns the end's driver and resistors as a current source and a conductance, when its pin is near a voltage.
func (n *node) norton(near int64) (current, conductance int64) {
	conductance = n.pullUp + n.pullDown + n.low*n.lowPerStep
	if n.drive != Off {
		current = n.pullUp * n.Supply
	}
	if !n.SourceOnly || near < n.High {
		high := n.high * n.highPerStep
		return current + high*n.High, conductance + high
	}
	return current, conductance
}

// step moves on by one step, given the wave that arrives and the line's conductance.
func (n *node) step(arriving, line int64) {
	high, low := n.goals()
	n.high += min(max(high-n.high, -1), 1)
	n.low += min(max(low-n.low, -1), 1)
	current, conductance := n.norton(n.volts)
	current += 2*arriving*line + n.history + n.remainder
	conductance += line + n.capacitor
	n.volts = current / conductance
	n.remainder = current - n.volts*conductance
	n.history = 2*n.capacitor*n.volts - n.history
}

// restVolts returns the voltage at which some joined nodes come to rest.
func restVolts(nodes []node) (volts int64) {
	// Each pass turns off the totem poles that the last one found to be pulled above their own level.
	for range len(nodes) + 1 {
		var current, conductance int64
		for _, n := range nodes {
			n.high, n.low = n.goals()
			i, g := n.norton(volts)
			current, conductance = current+i, conductance+g
		}
		volts = current / conductance
	}
	return volts
}

// launch is what one end put on the line in one step.
type launch struct {
	wave  int32
	drive Drive
}

// line is the state of one circuit.
type line struct {
	circuit     *Circuit
	conductance int64
	delay       engine.Time
	damage      Damage
	nodes       [2]node
	launches    [][2]launch // A ring, long enough for a round trip.
	newest      int
}

func newLine(c *Circuit) line {
	delay := max(c.Delay, Step)
	return line{
		circuit: c, conductance: nanosiemens(c.Impedance), delay: delay,
		nodes:    [2]node{newNode(&c.Ends[0]), newNode(&c.Ends[1])},
		launches: make([][2]launch, 1<<bits.Len64(uint64(2*delay/Step+2))),
	}
}

func (l line) clone() line {
	l.launches = slices.Clone(l.launches)
	return l
}

func (l *line) launched(end int, stepsAgo engine.Time) launch {
	return l.launches[(l.newest-int(stepsAgo))&(len(l.launches)-1)][end]
}

// wave returns the wave that left an end some time ago, which need not be a whole number of steps.
func (l *line) wave(end int, ago engine.Time) int64 {
	later, earlier := int64(l.launched(end, ago/Step).wave), int64(l.launched(end, ago/Step+1).wave)
	return later + (earlier-later)*int64(ago%Step)/int64(Step)
}

// arriving returns the wave that reaches an end in the next step. Damage sends an end's own wave back from half way.
func (l *line) arriving(end int) int64 {
	ago := l.delay - Step
	switch l.damage {
	case Broken:
		return l.wave(end, ago)
	case ShortedLow:
		return -l.wave(end, ago)
	case ShortedHigh:
		return l.nodes[0].Supply - l.wave(end, ago)
	}
	return l.wave(1-end, ago)
}

// step moves on by one step. The noise is added to the wave that arrives at each end.
func (l *line) step(noise [2]int64) {
	var next [2]launch
	for end := range l.nodes {
		n, arriving := &l.nodes[end], l.arriving(end)+noise[end]
		n.step(arriving, l.conductance)
		next[end] = launch{int32(n.volts - arriving), n.drive}
	}
	l.newest = (l.newest + 1) & (len(l.launches) - 1)
	l.launches[l.newest] = next
}

// apply changes the input, and works out where the line will come to rest.
func (l *line) apply(in Input) {
	l.damage = in.Damage
	l.nodes[0].drive, l.nodes[1].drive = in.Drives[0], in.Drives[1]
	for end := range l.nodes {
		n := &l.nodes[end]
		switch in.Damage {
		case Whole:
			n.rest = restVolts(l.nodes[:])
		case Broken:
			n.rest = restVolts(l.nodes[end : end+1])
		case ShortedLow:
			n.rest = 0
		case ShortedHigh:
			n.rest = l.nodes[0].Supply
		}
	}
}

// settle puts the line at rest.
func (l *line) settle() {
	var steady [2]launch
	for end := range l.nodes {
		n := &l.nodes[end]
		n.high, n.low = n.goals()
		n.volts, n.history, n.remainder = n.rest, n.capacitor*n.rest, 0
		current, conductance := n.norton(n.rest)
		intoLine := current - conductance*n.rest
		steady[end] = launch{int32((n.rest + intoLine/l.conductance) / 2), n.drive}
	}
	for i := range l.launches {
		l.launches[i] = steady
	}
}

// nearRest reports whether both ends have finished their ramps, and are too near their resting levels to matter.
func (l *line) nearRest() bool {
	const tolerance = 2 * Millivolt
	for end := range l.nodes {
		n := &l.nodes[end]
		high, low := n.goals()
		ramping := n.high != high || n.low != low
		if ramping || max(n.volts-n.rest, n.rest-n.volts) > tolerance {
			return false
		}
	}
	return true
}
