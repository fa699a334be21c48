package page

import "github.com/strobe/strobe/internal/workbench/usage"

func init() {
	section("processors", withReadings, func(a *App) []usage.ProcessorReport {
		from, to, marked := a.w.Waves.BetweenCursors()
		return usage.Reports(a.w.Selection.Source(), a.w.Replays, usage.Stretch{From: from, To: to, Marked: marked}, a.w.Player.Shown())
	}).onlyInPanel("processor")
}
