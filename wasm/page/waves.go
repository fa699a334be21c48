package page

import (
	"github.com/strobe/strobe/internal/workbench/waveview"
)

type pageWavesArgs struct {
	Pages float32 `json:"pages"` // Widths of the waveforms. A negative number goes back.
}

type markArgs struct {
	CursorB bool `json:"cursorB"` // Otherwise cursor A.
}

type setSignalsArgs struct {
	Text string `json:"text"` // The rows, with commas between them.
}

func init() {
	action("fitWaves", func(a *App, _ noArgs) { a.w.Player.FitWaves() })
	action("zoomWaves", func(a *App, args zoomArgs) { a.w.Player.ZoomWaves(args.Factor) })
	action("pageWaves", func(a *App, args pageWavesArgs) { a.w.Player.PageWaves(args.Pages) })
	action("stepRow", func(a *App, args directionArgs) { a.w.Waves.StepRow(args.Forward) })
	action("stepEdge", func(a *App, args directionArgs) { a.w.Player.StepEdge(args.Forward) })
	action("mark", func(a *App, args markArgs) { a.w.Player.Mark(args.CursorB) })
	action("unmark", func(a *App, _ noArgs) { a.w.Waves.Unmark() })
	command("toggleVolts", func(a *App, _ noArgs) error { return a.w.Waves.ToggleVolts() })
	query("signals", func(a *App, _ noArgs) (waveview.SignalList, error) { return a.w.Waves.Signals(), nil })
	command("setSignals", func(a *App, args setSignalsArgs) error { return a.w.Waves.SetSignals(args.Text) })
}
