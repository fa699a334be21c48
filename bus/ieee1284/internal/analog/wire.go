package analog

import "github.com/strobe/strobe/engine"

// Wire is the state of a [Model].
type Wire struct {
	model *Model
	// lines holds the wire and then its neighbours, which are solved as if nothing coupled into them. If there are
	// any, the last line is the wire again, without their noise.
	lines  []line
	inputs Inputs

	atRest bool
	// The wire is at rest once it has been near rest for a round trip, or its input is older than the model's memory.
	calmSteps, roundTripSteps int64
	idleSteps, memorySteps    int64
}

// NewWire returns a wire that is at rest under some inputs.
func NewWire(m *Model, in Inputs) *Wire {
	w := &Wire{model: m, lines: []line{newLine(&m.Circuit)}, memorySteps: Steps(m.Memory())}
	for i := range m.Neighbours {
		w.lines = append(w.lines, newLine(&m.Neighbours[i]))
	}
	if len(m.Neighbours) > 0 {
		w.lines = append(w.lines, newLine(&m.Circuit))
	}
	for _, l := range w.lines {
		w.roundTripSteps = max(w.roundTripSteps, 2*Steps(l.delay)+2)
	}
	w.Apply(in)
	w.settle()
	return w
}

func (w *Wire) clone() *Wire {
	c := *w
	c.lines = make([]line, len(w.lines))
	for i, l := range w.lines {
		c.lines[i] = l.clone()
	}
	return &c
}

// Inputs returns what was last applied.
func (w *Wire) Inputs() Inputs { return w.inputs }

// Apply changes the inputs, from the next step on.
func (w *Wire) Apply(in Inputs) {
	w.inputs, w.atRest = in, false
	w.calmSteps, w.idleSteps = 0, 0
	for i := range w.lines {
		w.lines[i].apply(in[i%(len(w.model.Neighbours)+1)])
	}
}

// AtRest reports whether further steps would change nothing.
func (w *Wire) AtRest() bool { return w.atRest }

// Step moves on by one [Step].
func (w *Wire) Step() {
	var noise [2]int64
	for i := 1; i < len(w.lines); i++ {
		w.lines[i].step([2]int64{})
	}
	// Where a pair has one dielectric, a wave couples only backward, and for one round trip.
	for i := range w.model.Neighbours {
		neighbour := &w.lines[1+i]
		for end := range noise {
			noise[end] += (neighbour.wave(end, 0) - neighbour.wave(end, 2*neighbour.delay)) * w.model.Crosstalk / 1000
		}
	}
	w.lines[0].step(noise)

	w.calmSteps++
	w.idleSteps++
	for i := range w.lines {
		if !w.lines[i].nearRest() {
			w.calmSteps = 0
		}
	}
	if w.calmSteps > w.roundTripSteps || w.idleSteps > w.memorySteps {
		w.settle()
	}
}

func (w *Wire) settle() {
	for i := range w.lines {
		w.lines[i].settle()
	}
	w.atRest = true
}

// Volts returns the voltage at each end.
func (w *Wire) Volts() [2]int64 {
	return [2]int64{w.lines[0].nodes[0].volts, w.lines[0].nodes[1].volts}
}

// Rest returns the voltage at which the first end will come to rest.
func (w *Wire) Rest() int64 { return w.lines[0].nodes[0].rest }

// Along returns the voltage at point i of a wire that is cut into n equal lengths: the sum of the two waves there.
// It is valid only for a wire with no damage.
func (w *Wire) Along(i, n int) int64 {
	l := &w.lines[0]
	fromFirst := l.delay * engine.Time(i) / engine.Time(n)
	return l.wave(0, fromFirst) + l.wave(1, l.delay-fromFirst)
}
