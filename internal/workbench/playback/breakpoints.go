package playback

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/breakpoint"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// hitSearch is a search for the next hit that has gone past the end of what had run.
type hitSearch struct {
	origin engine.Time // Where the playhead returns if there is no hit.
}

const noHit = "No breakpoint is hit that way."

// SeekBreakpoint goes to the next time that a breakpoint is hit, running on if need be, or to the last before the
// playhead.
func (pl *Player) SeekBreakpoint(forward bool) {
	switch {
	case len(pl.Breakpoints.All) == 0:
		pl.Notices.Post("There are no breakpoints. Set one in the Breakpoints tab, or beside a script's line.")
	case forward:
		pl.LeaveEnd()
		pl.Playing, pl.Finishing = false, pl.Doc.Problem == nil
		pl.search = &hitSearch{origin: pl.At}
		pl.continueSearch()
	default:
		pl.seekPreviousHit()
	}
}

// Searching reports whether the run is being searched for a hit as it goes.
func (pl *Player) Searching() bool { return pl.search != nil }

// seekPreviousHit looks in the trace, and then in a replay if a later hit than it shows may have been dropped.
func (pl *Player) seekPreviousHit() {
	points, origin, r := slices.Clone(pl.Breakpoints.All), pl.At, pl.Doc.Run
	at, which, found := pl.Selection.BreakFinder().PreviousHit(points, origin)
	arrive := func() {
		if found {
			pl.stopAt(at, points[which])
		} else {
			pl.Notices.Post(noHit)
		}
	}
	runReachesOrigin := origin <= r.Sim.Now() || r.Status != run.Running || pl.Doc.Problem != nil
	if runReachesOrigin && pl.Replays.Holds(at, at) {
		arrive()
		return
	}
	found = found && points[which].Kind == breakpoint.OnFinding // Findings are never dropped.
	pl.Pause()
	pl.Replays.Start(replay.Search, nil, func(s linkview.Source, from, to engine.Time) bool {
		hitAt, i, ok := breakpoint.Finder{Source: s}.PreviousHit(points, min(origin, to+1))
		isLatest := !found || hitAt > at
		if ok && hitAt > from && isLatest {
			at, which, found = hitAt, i, true
		}
		return to < origin
	}, arrive)
}

// continueSearch looks through what has run since it last looked.
func (pl *Player) continueSearch() {
	now := pl.Doc.Run.Sim.Now()
	switch {
	case pl.At < pl.Doc.Run.Sim.Trace.Horizon(): // The run is about to start again.
	case pl.At > now && pl.Finishing && pl.Doc.Run.Status == run.Running: // It has yet to catch up.
	case pl.stopAtHit(pl.Shown(), now):
	case pl.Doc.Run.Status != run.Running || pl.Doc.Problem != nil:
		pl.Jump(pl.search.origin)
		pl.Notices.Post(noHit)
	default:
		pl.At = now
	}
}

// stopAtHit stops at the first hit after one time and up to another, and reports whether there is one.
func (pl *Player) stopAtHit(after, until engine.Time) bool {
	if after == 0 && !pl.stoppedAtZero { // A script's first line runs at zero itself.
		after = -1
	}
	at, which, ok := pl.Selection.BreakFinder().NextHit(pl.Breakpoints.All, after, until)
	if ok {
		pl.stopAt(at, pl.Breakpoints.All[which])
	}
	return ok
}

func (pl *Player) stopAt(at engine.Time, b breakpoint.Breakpoint) {
	pl.JumpClose(at)
	pl.stoppedAtZero = at == 0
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
