package page

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/compare"
)

type lanesArgs struct {
	Vary string `json:"vary"`
}

type plotArgs struct {
	Vary []string `json:"vary"`
}

// The lanes' times are picoseconds as plain numbers, since the page computes with them.
type (
	stripsArgs struct {
		From float64 `json:"from"`
		To   float64 `json:"to"`
	}
	lanesAtArgs struct {
		At float64 `json:"at"`
	}
)

type plotSVGArgs struct {
	Measure string `json:"measure"`
	Width   int    `json:"width"`
	Height  int    `json:"height"`
}

func init() {
	action("endComparison", func(a *App, _ noArgs) { a.comparison.Clear() })

	command("startLanes", (*App).startLanes)
	query("stepLanes", func(a *App, _ noArgs) (compare.JobProgress, error) {
		return a.comparison.StepLanes(workSlice, runLimits)
	})
	query("lanes", func(a *App, _ noArgs) ([]compare.Lane, error) { return a.comparison.Lanes(), nil })
	query("laneStrips", func(a *App, args stripsArgs) ([][]compare.StripLayer, error) {
		return a.comparison.Strips(engine.Time(args.From), engine.Time(args.To)), nil
	}).markFrequent()
	query("lanesAt", func(a *App, args lanesAtArgs) (compare.LanesMoment, error) {
		return a.comparison.At(engine.Time(args.At), a.theme, a.w.LetterWidth), nil
	}).markFrequent()

	command("startPlot", (*App).startPlot)
	query("stepPlot", func(a *App, _ noArgs) (compare.JobProgress, error) {
		return a.comparison.StepPlot(workSlice, runLimits)
	})
	query("plotSVG", func(a *App, args plotSVGArgs) (string, error) {
		return a.comparison.SVG(args.Measure, args.Width, args.Height)
	})
	query("varyingMeasure", func(a *App, _ noArgs) (string, error) { return a.comparison.VaryingMeasure(), nil })
	query("plotCSV", func(a *App, _ noArgs) (string, error) { return a.comparison.CSV(), nil })
}

func (a *App) startLanes(args lanesArgs) error {
	if err := a.checkComparable(); err != nil {
		return err
	}
	return a.comparison.StartLanes(a.w.Doc.Bench, args.Vary)
}

func (a *App) startPlot(args plotArgs) error {
	if err := a.checkComparable(); err != nil {
		return err
	}
	return a.comparison.StartPlot(a.w.Doc.Bench, args.Vary)
}

// checkComparable ends the comparison of a bench that cannot run, or that has been suspended for stopping the module.
func (a *App) checkComparable() error {
	if a.w.Doc.Problem != nil {
		a.comparison.Clear()
	}
	return a.w.Doc.Problem
}
