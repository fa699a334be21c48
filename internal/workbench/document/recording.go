package document

import (
	"bytes"
	"errors"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

// Recording is a second run of the bench, which writes a file as it goes: the trace may not hold it all.
type Recording struct {
	run   *run.Run
	out   bytes.Buffer
	close func() error
}

// Excerpt narrows a CSV to one link, or to a stretch of time. The zero value is the whole run.
type Excerpt struct {
	Link string      `json:"link,omitempty"`
	From engine.Time `json:"from,string,omitempty"`
	To   engine.Time `json:"to,string,omitempty"`
}

// Record starts a "vcd" of every link, or a "csv" of the transfers.
func (m *Model) Record(format, version string, only Excerpt) (*Recording, error) {
	if m.Problem != nil {
		return nil, m.Problem
	}
	if len(m.Bench.Links) == 0 {
		return nil, errors.New("the bench has no links to record")
	}
	run, err := m.start(run.Options{TraceBudget: 4 << 20, HeapLimit: m.Options.HeapLimit})
	if err != nil {
		return nil, err
	}
	r := &Recording{run: run}
	if format == "csv" {
		table := capture.NewTransferTable(&r.out)
		table.From, table.To = only.From, only.To
		links := m.Bench.Links
		if l := m.Bench.Link(only.Link); l != nil {
			links = []*bench.Link{l}
		}
		for _, l := range links {
			run.OnTransfer(l.Name, table.Add)
		}
		linkview.OnCycles(run, links, table.Add)
		r.close = table.Flush
		return r, nil
	}
	vcd := run.RecordVCD(&r.out, version, m.Bench.Links)
	r.close = func() error { return vcd.Close(run.Sim.Now()) }
	return r, nil
}

// Next runs for a slice of time, and returns what has been written since the last call.
func (r *Recording) Next(slice time.Duration) (text string, done bool) {
	for start := time.Now(); !done && time.Since(start) < slice; {
		done = !r.run.Step(engine.Never)
	}
	if done {
		_ = r.close() // A write to a buffer cannot fail.
		r.Close()
	}
	defer r.out.Reset()
	return r.out.String(), done
}

// Close gives the recording up.
func (r *Recording) Close() { r.run.Close() }
