package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/engine/trace"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/render"
)

// Figure is the "bench" or the open part's "inside" at the playhead, or the "waves", as SVG; or the waves as "wavedrom".
// The waves are those between the cursors, or else those in view. It waits for any replay: see [Workbench.PrepareFigure].
func (w *Workbench) Figure(kind, theme string) (string, error) {
	source := figure.Source{Bench: w.Doc.Bench, Run: w.Doc.Run, Advance: w.list.Advance}
	colours := cmp.Or(draw.Themes[theme], &draw.Light)
	switch kind {
	case "bench":
		return string(source.BenchAt(w.Player.Shown()).SVG(colours)), nil
	case "inside":
		if w.Inside.Part() == nil {
			return "", errors.New("no part is opened up")
		}
		return string(source.InsideAt(w.Inside.Part(), w.Player.Shown()).SVG(colours)), nil
	}
	r := w.figureRange()
	if again := w.figureReplay(r); again != nil {
		again.Advance(time.Hour)
		// A range that no replay can hold is drawn from the document's run, with its dropped start marked.
		replayHoldsRange := again.Source.Run.Sim.Now() >= r.To
		aheadOfRun := min(r.From, r.To) > w.Doc.Run.Sim.Now()
		if kind != "waves" || replayHoldsRange || aheadOfRun {
			source.Run = again.Source.Run
			r.Rows, _ = render.SignalsOf(w.Doc.Bench, source.Run).Choose(w.Waves.RowList) // As the view has chosen them.
		}
	}
	if kind == "waves" {
		return string(source.Waves(r).SVG(colours)), nil
	}
	diagram, to, err := source.WaveDrom(r)
	if err == nil && to < min(r.To, w.Doc.Run.Sim.Now()) {
		w.Notices.Post(fmt.Sprintf("There are too many edges for one diagram, so it ends at %v.", to))
	}
	return string(diagram), err
}

// PrepareFigure gives a slice of time to the replay that a figure of the waves needs. It returns the replay's mark, or ""
// once there is nothing to wait for.
func (w *Workbench) PrepareFigure(slice time.Duration) (mark string) {
	again := w.figureReplay(w.figureRange())
	if again == nil {
		return ""
	}
	again.Advance(slice)
	if again.Done {
		return ""
	}
	return again.Status()
}

func (w *Workbench) figureRange() figure.Range {
	r := figure.Range{Rows: w.Waves.Rows, From: w.Waves.From, To: w.Waves.From + w.Waves.Span, Cursors: w.Waves.Cursors}
	if from, to, ok := w.Waves.BetweenCursors(); ok && to > from {
		r.From, r.To = max(from-(to-from)/8, 0), to+(to-from)/8
	}
	return r
}

// figureReplay is the replay that holds as much of a range as it can from its start, or nil if none is needed.
func (w *Workbench) figureReplay(r figure.Range) *replay.Replay {
	if w.Replays.Holds(r.From, r.To) {
		return nil
	}
	question := [...]engine.Time{r.From, r.To}
	if again := w.Replays.Find(replay.Figure, question); again != nil {
		return again
	}
	slicesBefore := 0
	return w.Replays.Start(replay.Figure, question, func(s linkview.Source, _, _ engine.Time) bool {
		sim := s.Run.Sim
		if sim.Now() < r.From {
			slicesBefore = sim.Trace.SlicesRecorded()
		}
		return sim.Now() < r.To && sim.Trace.SlicesRecorded()-slicesBefore < trace.Slices*3/4
	}, nil)
}
