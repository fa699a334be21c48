package strobe

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"unique"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/version"
	"github.com/strobe/strobe/run"
)

type (
	// Time is simulated time, in picoseconds.
	Time = engine.Time
	// Status is how a run ended. It prints as a word, such as "done".
	Status = run.Status
	// Finding is something wrong or worth knowing in a run.
	Finding = engine.Finding
	// Transfer is one byte that crossed a link.
	Transfer = bus.Transfer
	// LogLine is one line that a script printed.
	LogLine = engine.LogLine
)

// Units of [Time].
const (
	Nanosecond  = engine.Nanosecond
	Microsecond = engine.Microsecond
	Millisecond = engine.Millisecond
	Second      = engine.Second
)

// The ways in which a run ends.
const (
	Done    = run.Done    // Every script has ended, and the cables have come to rest.
	Failed  = run.Failed  // A script failed.
	Stalled = run.Stalled // A script waits for something that does not come.
	Until   = run.Until   // The time allowed by the bench ran out.
)

// Result is how a run ended.
type Result struct {
	Status Status
	// Hash covers every change of every wire. It is empty if the run was abandoned for want of memory.
	Hash string
	At   Time
	// Passed is true if the run ended well, with no error among its findings and no failed check. That is when
	// `strobe run` exits with 0.
	Passed bool
}

// RunOption changes what a run writes out.
type RunOption func(*runOptions)

type runOptions struct {
	vcd io.Writer
}

// WithVCD streams the wires of every link to w as a value change dump. The dump is complete after [Run.Finish] or
// [Run.Close], and Close reports a failure to write it.
func WithVCD(w io.Writer) RunOption {
	return func(o *runOptions) { o.vcd = w }
}

// Run is a bench being simulated, and all that it has recorded. One goroutine at a time can use it.
type Run struct {
	bench     *Bench
	run       *run.Run
	transfers []storedTransfer
	vcd       *capture.VCD // Nil once the dump is complete.
	vcdErr    error
	closed    bool
	detach    func() // Ends the script of an attached emulator.
}

// storedTransfer is a fifth of the size of a [Transfer], since few transfers differ in anything but their time.
type storedTransfer struct {
	at   Time
	rest unique.Handle[Transfer]
}

// Start compiles a bench's scripts and powers it on. No time has passed when it returns. The run must be closed.
func Start(b *Bench, options ...RunOption) (*Run, error) {
	started, err := run.Start(b, run.Options{})
	if err != nil {
		return nil, err
	}
	return observe(b, started, options), nil
}

// observe wraps a run that has just started, and begins to gather its transfers and its VCD.
func observe(b *Bench, started *run.Run, options []RunOption) *Run {
	var chosen runOptions
	for _, option := range options {
		option(&chosen)
	}
	r := &Run{bench: b, run: started, detach: func() {}}
	for _, link := range b.Links {
		started.OnTransfer(link.Name, r.store)
	}
	if chosen.vcd != nil {
		r.vcd = started.RecordVCD(chosen.vcd, version.String(), b.Links)
	}
	return r
}

func (r *Run) store(transfer Transfer) {
	at := transfer.At
	transfer.At = 0
	r.transfers = append(r.transfers, storedTransfer{at, unique.Make(transfer)})
}

// Finish simulates to the end. Calling it again gives the same result. A run that was closed before its end has an
// empty Status. Under an emulator, the end comes when the cables have come to rest, or 10 s from now at the latest.
func (r *Run) Finish() Result {
	if !r.closed {
		r.detach()
		r.run.Finish()
	}
	r.completeVCD()
	passed := r.run.Passed() && len(r.FailedChecks()) == 0
	return Result{Status: r.run.Status, Hash: r.run.Result().Hash, At: r.Now(), Passed: passed}
}

// FailedChecks lists the bench's checks that do not hold so far, each with what it asks and what came out.
func (r *Run) FailedChecks() []string {
	var failed []string
	for _, verdict := range r.run.Judge(r.bench.Checks) {
		if !verdict.OK {
			failed = append(failed, verdict.Asks+": "+verdict.Why)
		}
	}
	return failed
}

// Close frees the run's scripts. What was recorded can still be read. The error is that of writing the VCD.
func (r *Run) Close() error {
	r.closed = true
	r.detach()
	r.run.Close()
	r.completeVCD()
	return r.vcdErr
}

func (r *Run) completeVCD() {
	if r.vcd != nil {
		r.vcdErr = r.vcd.Close(r.Now())
		r.vcd = nil
	}
}

// Now is the simulated time that has passed.
func (r *Run) Now() Time { return r.run.Sim.Now() }

// Findings lists the findings so far, in order of time. Some are made only as the run ends.
func (r *Run) Findings() []Finding {
	byTime := func(a, b Finding) int { return cmp.Compare(a.At, b.At) }
	return slices.SortedStableFunc(slices.Values(r.run.Sim.Journal.Findings), byTime)
}

// Log lists the lines that scripts have printed so far.
func (r *Run) Log() []LogLine { return slices.Clone(r.run.Sim.Journal.Log) }

// Transfers lists the bytes that have crossed the links so far, as `strobe run --transfers` does.
func (r *Run) Transfers() []Transfer {
	transfers := make([]Transfer, len(r.transfers))
	for i, stored := range r.transfers {
		transfers[i] = stored.rest.Value()
		transfers[i].At = stored.at
	}
	return transfers
}

// Received returns the bytes that a part, such as a printer, has taken so far: what `strobe run --out` writes as NAME.bin.
func (r *Run) Received(partName string) ([]byte, error) {
	p, err := findPart(r.bench, partName)
	if err != nil {
		return nil, err
	}
	if p.Type.Products != nil {
		for _, product := range p.Type.Products(r.run.View(p.Name, r.Now())) {
			if product.IsBytes() {
				return slices.Clone(product.Bytes), nil
			}
		}
	}
	return nil, fmt.Errorf("%s is a %s, which does not keep the bytes that it receives", p.Name, p.Type.Name)
}

func findPart(b *Bench, name string) (*bench.Part, error) {
	i, err := spell.Find("part", name, spell.Names(b.Parts, func(p *bench.Part) string { return p.Name }))
	if err != nil {
		return nil, err
	}
	return b.Parts[i], nil
}
