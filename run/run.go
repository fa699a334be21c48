// Package run builds a bench into wires and parts, steps it to its end, and replays captures.
package run

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Status is how a run ended.
type Status string

// The ways in which a run ends.
const (
	Running Status = ""
	Done    Status = "done"
	Failed  Status = "failed"
	Stalled Status = "stalled"
	Until   Status = "until"
)

const (
	// Quiet is how long the cables must rest before a run is done.
	Quiet = 100 * engine.Millisecond
	// TraceBudget is the memory that a trace keeps by default.
	TraceBudget = 256 << 20
	// HeapLimit is the memory at which a run is abandoned.
	HeapLimit = 1536 << 20

	stepEvents = 4096
)

// Options is the choices made outside the bench. Zero values mean the defaults.
type Options struct {
	Until       *engine.Time // In place of the bench's.
	TraceBudget int
	HeapLimit   uint64
	// NoScripts leaves every script out, so that a bench whose scripts do not compile can still be drawn.
	NoScripts bool
}

// Run is a bench being simulated, and all that it has recorded.
type Run struct {
	Sim    *engine.Sim
	Views  map[string]*part.View
	Status Status
	// Capture is set if the wires come from a file, and not from the parts.
	Capture *Capture

	bench        *bench.Bench
	until        engine.Time
	heap         heapGuard
	held         bool // A bridge keeps the run from ending.
	abandoned    bool
	parts        []*instance
	awaited      []*instance    // The parts whose scripts the run waits for.
	programmed   []*instance    // The parts that run machine code.
	loops        []engine.Loop  // Those of the parts that may be skipped.
	actions      []bench.Action // Those still to come.
	actionTimer  *engine.Timer
	endTimer     *engine.Timer
	links        []bus.Link // In the order in which they were built.
	linksByName  map[string]bus.Link
	lastInputAt  engine.Time // When an action last gave a part a text to send.
	lastActionAt engine.Time // When an action was last made.
	reviews      reviews
	loop         *engine.Finding // The explanation of a loop that has outlasted the patience, while it lasts.
}

// Result is the record that ends a run.
type Result struct {
	Kind   string `json:"kind"`
	NS     int64  `json:"ns"`
	Status Status `json:"status"`
	Hash   string `json:"hash,omitempty"` // Absent if the run was abandoned.
}

// Start builds a bench and powers it on. No time has passed when it returns. The run must be closed.
func Start(b *bench.Bench, o Options) (*Run, error) {
	programs, err := b.Programs(o.NoScripts)
	if err != nil {
		return nil, err
	}
	r := newRun(b, o)
	r.build(programs)
	r.listAwaitedParts()
	r.findLoops()
	if len(r.actions) > 0 {
		r.actionTimer.Set(r.actions[0].At)
	}
	for _, inst := range r.parts {
		inst.act(part.PowerOn)
	}
	r.scheduleEnd()
	return r, nil
}

func newRun(b *bench.Bench, o Options) *Run {
	r := &Run{
		Sim:         engine.New(cmp.Or(o.TraceBudget, TraceBudget)),
		Views:       map[string]*part.View{},
		bench:       b,
		until:       *cmp.Or(o.Until, &b.Until),
		heap:        newHeapGuard(cmp.Or(o.HeapLimit, HeapLimit)),
		linksByName: map[string]bus.Link{},
		actions:     slices.SortedStableFunc(slices.Values(b.Actions), func(a, b bench.Action) int { return cmp.Compare(a.At, b.At) }),
	}
	r.actionTimer, r.endTimer = r.Sim.Timer(r.act), r.Sim.Timer(r.checkEnd)
	r.Sim.Journal.Expects, r.Sim.Journal.Amend = b.Expects, r.nameMoves
	return r
}

// Step simulates a little more, up to at most the given time, and reports whether there is more to do before then.
// It takes about a millisecond, so that a caller can keep to a budget of its own.
func (r *Run) Step(to engine.Time) (more bool) {
	if r.Status != Running {
		return false
	}
	if r.Capture != nil {
		return r.Capture.step(to)
	}
	reached := r.simulate(min(to, r.until))
	switch {
	case r.Status != Running:
	case r.Sim.Halted():
		r.end(Failed)
	case reached && r.Sim.Now() == r.until:
		r.warnOfLoop()
		r.end(Until)
	case r.heap.exceeded():
		r.abandon()
	default:
		r.reviewBeforeDropping()
		r.watchForLoop()
	}
	return r.Status == Running && !reached
}

// Finish simulates to the end.
func (r *Run) Finish() Result {
	for r.Status == Running {
		r.Step(engine.Never)
	}
	return r.Result()
}

// Result is the record of the run's end.
func (r *Run) Result() Result {
	result := Result{Kind: "end", NS: r.Sim.Now().Nanoseconds(), Status: r.Status}
	if !r.abandoned {
		result.Hash = r.Sim.Hash()
	}
	return result
}

// Passed reports whether the run ended well, with no error among its findings.
func (r *Run) Passed() bool {
	return (r.Status == Done || r.Status == Until) &&
		!slices.ContainsFunc(r.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Severity == engine.Error })
}

// View is a part at a time.
func (r *Run) View(name string, at engine.Time) *part.View {
	v := r.Views[name]
	v.At = at
	return v
}

// Close frees the scripts. The trace can still be read.
func (r *Run) Close() {
	r.Sim.Halt()
	for _, inst := range r.parts {
		if inst.env.Script != nil {
			inst.env.Script.Stop()
		}
	}
}

// act makes the action that is due.
func (r *Run) act() {
	a := r.actions[0]
	r.actions, r.lastActionAt = r.actions[1:], a.At
	switch {
	case a.Link != "":
		r.Link(a.Link).Fault(bus.Fault(a.Do), r.bench.Link(a.Link).Wires().Mask(a.Wire))
	case a.Do == part.Write:
		r.lastInputAt = a.At
		r.writeManually(a)
	case a.Value != "":
		r.Enter(a)
	default:
		r.instance(a.Part).act(a.Do)
	}
	if len(r.actions) > 0 {
		r.actionTimer.Set(r.actions[0].At)
	}
	r.scheduleEnd()
}

func (r *Run) end(s Status) {
	r.Status = s
	r.Sim.Halt()
	for _, link := range r.links {
		link.Flush()
	}
	r.review()
	r.endPrograms()
	r.reportUnmetExpectations()
}
