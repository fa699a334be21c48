package playback

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/breakpoint"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// SeekBreakpoint goes to the next time that a breakpoint is hit, or the last before the playhead.
func (pl *Player) SeekBreakpoint(forward bool) {
	at, which, ok := pl.Selection.BreakFinder().PreviousHit(pl.Breakpoints.All, pl.Shown())
	if forward {
		at, which, ok = pl.Selection.BreakFinder().NextHit(pl.Breakpoints.All, pl.Shown(), engine.Never)
	}
	switch {
	case ok:
		pl.stopAt(at, pl.Breakpoints.All[which])
	case len(pl.Breakpoints.All) == 0:
		pl.Notices.Post("There are no breakpoints. Set one in the Breakpoints tab, or beside a script's line.")
	case forward && pl.Doc.Run.Status == run.Running:
		pl.Notices.Post("No breakpoint is hit in what has run so far.")
	default:
		pl.Notices.Post("No breakpoint is hit that way.")
	}
}

func (pl *Player) stopAt(at engine.Time, b breakpoint.Breakpoint) {
	pl.SeekClose(at)
	pl.Notices.Post("Stopped: " + b.String())
	switch b.Kind {
	case breakpoint.OnLine:
		pl.Selection.Select(render.Selection{Part: b.Part})
	case breakpoint.OnRise, breakpoint.OnFall, breakpoint.OnChange:
		for _, l := range pl.Doc.Bench.Links {
			if b.Link == "" || b.Link == l.Name {
				pl.Waves.ShowWires(l.Name, []string{b.Wire})
			}
		}
	}
}
