package analog

import "github.com/strobe/strobe/engine"

// cacheBytes bounds the states that one [Judge] remembers.
const cacheBytes = 1 << 20

// Judge finds the flaws of one wire over a whole run.
//
// A transfer repeats the same few edges, so the judge remembers what each input did from each state, and solves only
// what it has not met before.
type Judge struct {
	// Solved counts the steps that had to be computed, for each of the wire's lines.
	Solved int64

	model  *Model
	report func(Flaw)
	state  *state
	inputs Inputs
	since  int64 // The step at which inputs began.

	resting map[Inputs]*state
	cached  int // Bytes.
}

// state is a wire and its receivers at a change of input. It is never changed.
type state struct {
	wire      *Wire
	receivers [2]receiver
	outcomes  map[stretch]outcome // Nil if the state is not remembered.
}

// stretch is inputs that last for some steps. Zero steps stands for as long as the wire takes to come to rest.
type stretch struct {
	inputs Inputs
	steps  int64
}

// outcome is what a stretch leads to. The flaws are dated from its start.
type outcome struct {
	next  *state
	steps int64
	flaws []Flaw
}

// NewJudge starts on a wire that is at rest at time zero.
func NewJudge(m *Model, in Inputs, report func(Flaw)) *Judge {
	return &Judge{model: m, report: report, state: &state{wire: NewWire(m, in)}, inputs: in, resting: map[Inputs]*state{}}
}

// Inputs returns the inputs that now apply.
func (j *Judge) Inputs() Inputs { return j.inputs }

// Change judges the wire up to a time, at which it gets new inputs.
func (j *Judge) Change(at engine.Time, in Inputs) {
	if steps := Steps(at) - j.since; steps > 0 {
		o := j.outcomeOf(stretch{j.inputs, steps})
		for _, f := range o.flaws {
			f.At += duration(j.since)
			j.report(f)
		}
		j.state = o.next
	}
	j.inputs, j.since = in, Steps(at)
}

func (j *Judge) outcomeOf(s stretch) outcome {
	known := j.state.outcomes
	if o, ok := known[stretch{inputs: s.inputs}]; ok && o.steps <= s.steps {
		return o
	}
	if o, ok := known[s]; ok {
		return o
	}
	o := j.solve(s)
	switch {
	case o.next.wire.AtRest():
		o.next = j.restingState(s.inputs)
		s.steps = 0
	case known == nil || j.cached > cacheBytes:
		return o
	default:
		const launchBytes, overhead = 16, 512
		o.next.outcomes = map[stretch]outcome{}
		j.cached += len(o.next.wire.lines) * (len(o.next.wire.lines[0].launches)*launchBytes + overhead)
	}
	if known != nil {
		known[s] = o
	}
	return o
}

func (j *Judge) solve(s stretch) outcome {
	next := &state{wire: j.state.wire.clone(), receivers: j.state.receivers}
	o := outcome{next: next}
	var reporters [2]func(Flaw)
	for end := range reporters {
		reporters[end] = func(f Flaw) {
			f.At, f.End = f.At+duration(o.steps), end
			o.flaws = append(o.flaws, f)
		}
	}
	next.wire.Apply(s.inputs)
	for o.steps < s.steps && !next.wire.AtRest() {
		next.wire.Step()
		o.steps++
		for end := range next.receivers {
			next.receivers[end].watch(next.wire, end, reporters[end])
		}
	}
	j.Solved += o.steps * int64(len(next.wire.lines))
	return o
}

// restingState returns the one state that stands for every wire at rest under some inputs.
func (j *Judge) restingState(in Inputs) *state {
	if j.resting[in] == nil {
		s := &state{wire: NewWire(j.model, in), outcomes: map[stretch]outcome{}}
		for end := range s.receivers {
			s.receivers[end].expect(&s.wire.lines[0], end)
		}
		j.resting[in] = s
	}
	return j.resting[in]
}
