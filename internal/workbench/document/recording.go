package document

import (
	"bytes"
	"encoding/base64"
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

// Excerpt narrows a file to one link, or a CSV to a stretch of time. The zero value is the whole run.
type Excerpt struct {
	Link string      `json:"link,omitempty"`
	From engine.Time `json:"from,string,omitempty"`
	To   engine.Time `json:"to,string,omitempty"`
}

// Record starts a "vcd" of the wires, a "csv" of the transfers, or an "sr": a sigrok session, in base64.
func (m *Model) Record(format, version string, only Excerpt) (*Recording, error) {
	if m.Problem != nil {
		return nil, m.Problem
	}
	if len(m.Bench.Links) == 0 {
		return nil, errors.New("the bench has no links to record")
	}
	const traceBudget = 4 << 20 // The file is written as the run goes, so little need be kept.
	again, err := m.start(run.Options{TraceBudget: traceBudget, HeapLimit: m.Options.HeapLimit})
	if err != nil {
		return nil, err
	}
	r := &Recording{run: again}
	links := m.Bench.Links
	if l := m.Bench.Link(only.Link); l != nil {
		links = []*bench.Link{l}
	}
	if format == "sr" {
		session, link := again.RecordSession(links)
		if link == nil {
			again.Close()
			return nil, errors.New("a sigrok session holds a cable or a GPIB; choose one")
		}
		text := base64.NewEncoder(base64.StdEncoding, &r.out)
		r.close = func() error { return errors.Join(session.Write(text), text.Close()) }
		return r, nil
	}
	if format == "csv" {
		table := capture.NewTransferTable(&r.out)
		table.From, table.To = only.From, only.To
		for _, l := range links {
			again.OnTransfer(l.Name, table.Add)
		}
		linkview.OnCycles(again, links, table.Add)
		r.close = table.Flush
		return r, nil
	}
	vcd := again.RecordVCD(&r.out, version, links)
	r.close = func() error { return vcd.Close(again.Sim.Now()) }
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
