package workbench

import (
	"math"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// followActivity moves a camera that follows the activity, and reports whether it has further to go.
func (w *Workbench) followActivity(seconds float64) (moving bool) {
	if !w.Camera.Following() {
		return false
	}
	if w.Player.ReducedMotion {
		seconds = math.Inf(1)
	}
	return w.Camera.Approach(w.activeParts(), seconds)
}

// pausedWindow is the time of a few bytes.
const pausedWindow = 30 * engine.Microsecond

// activeParts names the parts that bytes have last passed through: within a second of playback, or when paused within
// pausedWindow.
func (w *Workbench) activeParts() (names []string) {
	lastByteAt := map[string]engine.Time{}
	var latest engine.Time
	for name, view := range w.Doc.Run.Views {
		for _, column := range []string{part.FlowColumn, part.OutflowColumn} {
			if e, ok := view.Column(column).Before(w.Player.Shown()); ok {
				lastByteAt[name] = max(lastByteAt[name], e.At)
				latest = max(latest, e.At)
			}
		}
	}
	window := pausedWindow
	if w.Player.Playing {
		window = max(window, engine.Time(w.Player.Rate))
	}
	for _, p := range w.Doc.Bench.Parts {
		if at, ok := lastByteAt[p.Name]; ok && at >= latest-window {
			names = append(names, p.Name)
		}
	}
	return names
}
