package playback

import (
	"cmp"
	"math"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/run"
)

// Advance moves the playhead on by a frame of some seconds.
func (pl *Player) Advance(seconds float64) {
	ended := pl.Doc.Run.Status != run.Running
	pl.chooseFirstSpan()
	if pl.search != nil {
		pl.continueSearch()
	} else if pl.Finishing {
		pl.followRun(ended)
	}
	if pl.Tour.SecondsLeft > 0 {
		pl.TravelToNote(seconds)
	}
	if !pl.Playing {
		pl.plan = autoPlan{} // It would keep an old run in memory.
	}
	waitingForRun := pl.At > pl.Doc.Run.Sim.Now() && !ended
	if pl.Playing && !waitingForRun {
		pl.playFor(seconds, ended)
	}
}

// followRun keeps the playhead at the latest time that has run, and leaves it at the end once the run has ended.
func (pl *Player) followRun(ended bool) {
	pl.At = pl.Doc.Run.Sim.Now()
	if ended {
		pl.At = pl.Selection.Activity()
		pl.Finishing = false
	}
	switch {
	case pl.keepsWaves:
	case ended:
		pl.FitWaves()
	default:
		pl.Centre()
	}
}

// playFor plays for some seconds. It stops early at a breakpoint, or at the end of the range or the run.
func (pl *Player) playFor(seconds float64, ended bool) {
	if !pl.ReducedMotion {
		pl.Seconds += seconds
	}
	from, end := pl.Shown(), pl.Selection.Activity()
	span := pl.moveAtSpeed(from, seconds)
	pl.At = min(pl.At, pl.Doc.Run.Sim.Now()) // What has yet to run cannot be searched for breakpoints.
	atEnd := ended && pl.At >= end
	searchTo := pl.At
	if atEnd && pl.RangeTo == 0 { // A stall is reported in the quiet that playback skips.
		searchTo = pl.Doc.Run.Sim.Now()
	}
	if pl.stopAtHit(from, searchTo) {
		return
	}
	if pl.RangeTo > 0 {
		pl.Playing = pl.At < pl.RangeTo && !atEnd
		pl.At = min(pl.At, pl.RangeTo)
		return
	}
	if atEnd {
		pl.At = max(end, from)
		pl.Playing = false
		if !pl.Waves.Zoomed && pl.Speed == 0 {
			pl.FitWaves()
			return
		}
	}
	if !pl.Waves.Zoomed && pl.Peers.Following == "" {
		pl.glideToSpan(min(span, float64(max(end, waveview.FirstSpan))), seconds)
	}
	pl.Centre()
}

// moveAtSpeed puts the playhead some seconds after a time. It returns the span of the waveforms that suits the speed.
func (pl *Player) moveAtSpeed(from engine.Time, seconds float64) (span float64) {
	const secondsInView = 5
	speed := cmp.Or(pl.Speed, max(pl.RangeTo-pl.RangeFrom, 0)/rangeTime)
	if speed != 0 {
		pl.Rate = float64(speed)
		pl.At = from + engine.Time(pl.Rate*seconds)
		return secondsInView * float64(pl.Speed)
	}
	auto := pl.autoSpeed()
	pl.At, pl.Rate = auto.advance(from, seconds)
	return auto.span(pl.At, pl.Rate, auto.byteSpan)
}

// autoPlan is the pacing of auto speed, with the span that suits its first bytes.
type autoPlan struct {
	pacing
	byteSpan engine.Time
	stamp    selection.Stamp
}

// autoSpeed returns the plan, which is made again only when the run or the start of playback has moved.
func (pl *Player) autoSpeed() *autoPlan {
	stamp := pl.Selection.Stamp()
	if stamp != pl.plan.stamp || pl.SlowFrom != pl.plan.from {
		pl.plan = autoPlan{pacing: planPacing(pl.Selection.Narrator(), pl.SlowFrom), stamp: stamp}
		pl.plan.byteSpan, _ = pl.byteSpan(pl.SlowFrom)
	}
	return &pl.plan
}

// glideToSpan zooms the waveforms part of the way to a span, by a frame of some seconds.
func (pl *Player) glideToSpan(span, seconds float64) {
	const glideSeconds = 0.125
	present := float64(pl.Waves.Span)
	factor := math.Pow(span/present, min(seconds/glideSeconds, 1))
	pl.Waves.Span = max(engine.Time(present*factor), waveview.MinSpan)
}
