package workbench

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/run"
)

// Figure is the "bench" at the playhead or the "waves" as SVG, or the waves as "wavedrom". The waves are those between
// the cursors, or else those in view.
func (w *Workbench) Figure(kind, theme string) (string, error) {
	source := figure.Source{Bench: w.bench, Run: w.run, Advance: w.list.Advance}
	r := figure.Range{Rows: w.waves.Rows, From: w.waves.From, To: w.waves.From + w.waves.Span, Cursors: w.waves.Cursors}
	if from, to, ok := w.between(); ok && to > from {
		r.From, r.To = from-(to-from)/8, to+(to-from)/8
	}
	hues := cmp.Or(draw.Themes[theme], &draw.Light)
	switch kind {
	case "bench":
		return string(source.BenchAt(w.shown()).SVG(hues)), nil
	case "waves":
		return string(source.Waves(r).SVG(hues)), nil
	}
	json, to, err := source.WaveDrom(r)
	if err == nil && to < min(r.To, w.run.Sim.Now()) {
		w.notify(fmt.Sprintf("There are too many edges for one diagram, so it ends at %v.", to))
	}
	return string(json), err
}

// Recording is a second run of the bench, which writes a file as it goes: the trace may not hold it all.
type Recording struct {
	run   *run.Run
	out   bytes.Buffer
	close func() error
}

// Record starts a "vcd" of every link, or a "csv" of the transfers.
func (w *Workbench) Record(format, version string) (*Recording, error) {
	if w.problem != nil {
		return nil, w.problem
	}
	if len(w.bench.Links) == 0 {
		return nil, errors.New("the bench has no links to record")
	}
	run, err := w.start(run.Options{TraceBudget: 4 << 20, HeapLimit: w.Options.HeapLimit})
	if err != nil {
		return nil, err
	}
	r := &Recording{run: run}
	if format == "csv" {
		table := capture.NewTransferTable(&r.out)
		for _, l := range w.bench.Links {
			run.OnTransfer(l.Name, table.Add)
		}
		r.close = table.Flush
		return r, nil
	}
	vcd := run.RecordVCD(&r.out, version, w.bench.Links)
	r.close = func() error { return vcd.Close(run.Sim.Now()) }
	return r, nil
}

// Next runs for a slice of time, and returns what has been written since the last call.
func (r *Recording) Next(slice time.Duration) (text string, done bool) {
	for start := time.Now(); !done && time.Since(start) < slice; {
		done = !r.run.Step(engine.Never)
	}
	if done {
		_ = r.close() // A buffer takes all.
		r.Close()
	}
	defer r.out.Reset()
	return r.out.String(), done
}

// Close gives the recording up.
func (r *Recording) Close() { r.run.Close() }
