// Package playback moves the playhead: play, step and seek, auto speed, and the tour of notes.
package playback

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/breakpoints"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/notice"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/run"
)

// Player is the playhead, and how it moves.
type Player struct {
	Notices     *notice.Board
	Doc         *document.Model
	Selection   *selection.Set
	Peers       *peers.Group
	Waves       *waveview.View
	Breakpoints *breakpoints.Set
	Replays     *replay.Set

	// ReducedMotion is whether the user has asked for little motion.
	ReducedMotion bool
	// OnPlay is called when playback starts.
	OnPlay func()

	State
	Tour TourState

	notedBench    *bench.Bench // The bench that the notes tell of.
	notesOutdated bool
	plan          autoPlan
}

// FollowPeer takes the leader's playback. Between reports the playhead runs on by itself, at the same speed.
func (pl *Player) FollowPeer(p peers.Peer, moved bool) {
	if p.Span == 0 { // The leader is following someone else.
		return
	}
	within := func(t, least engine.Time) engine.Time { return min(max(t, least), engine.Longest) }
	if moved || !p.Playing {
		pl.At, pl.Waves.From = within(p.At, 0), within(p.From, 0)
	}
	pl.Playing = p.Playing && pl.Doc.Problem == nil
	pl.Speed = within(p.Speed, 0)
	pl.Finishing = false
	pl.Tour = TourState{Note: max(p.Note, 0)} // The leader's playhead does the travelling.
	pl.Waves.Span, pl.Waves.Scroll = within(p.Span, waveview.MinSpan), max(p.Scroll, 0)
}

const (
	// afterglow is the seconds for which an event stays lit.
	afterglow = 0.22
	// rangeTime is the seconds in which auto speed crosses a range.
	rangeTime = 8
	// widestCloseSpan is the widest span in which single edges can be told apart.
	widestCloseSpan = 16 * waveview.FirstSpan
)

// State is the part of a player that opening a document resets.
type State struct {
	At        engine.Time // The playhead, which may be ahead of a run that is catching up.
	Playing   bool
	Finishing bool        // The playhead is to jump to the end once that is known.
	Speed     engine.Time // Simulated in a second, or 0 for auto speed.
	Rate      float64     // The speed just now.
	Seconds   float64     // The real time spent playing, which drives animation.
	SlowFrom  engine.Time // Auto speed slows down for the first bytes after this.
	// If RangeTo is set, playback keeps to this range and the waveforms stay still.
	RangeFrom, RangeTo engine.Time

	keepsToEnd    bool       // An edit found the playhead at the end, so it goes to the end of each new run.
	keepsWaves    bool       // The user had zoomed the waveforms before that edit, so they stay where they are.
	stoppedAtZero bool       // Playback has stopped for a breakpoint at time zero, and goes on past it.
	search        *hitSearch // Set while Finishing is only a search for the next breakpoint.
	spanChosen    bool       // The waveforms have been given their first span.
}

// Reset pauses at zero, at auto speed and outside any tour.
func (pl *Player) Reset() { pl.State, pl.Tour = State{}, TourState{} }

// Shown is the instant in the picture.
func (pl *Player) Shown() engine.Time { return min(pl.At, pl.Doc.Run.Sim.Now()) }

// Afterglow is the simulated time for which an event stays lit.
func (pl *Player) Afterglow() engine.Time {
	if !pl.Playing {
		return 0
	}
	return engine.Time(pl.Rate * afterglow)
}

// Extent is how much of the run the overview shows.
func (pl *Player) Extent() engine.Time { return max(pl.Selection.Activity(), pl.Shown(), 1) }

// Ended reports whether the playhead is past all that there is to watch.
func (pl *Player) Ended() bool {
	if pl.RangeTo > 0 && pl.At >= pl.RangeTo {
		return true
	}
	return pl.Doc.Run.Status != run.Running && pl.At >= pl.Selection.Activity()
}

// Play starts the playhead, from the start if it is at the end.
func (pl *Player) Play() {
	pl.Peers.StopFollowing()
	if pl.Ended() {
		pl.ToStart()
	}
	pl.Playing = pl.Doc.Problem == nil
	pl.LeaveEnd()
	pl.Tour = TourState{}
	pl.OnPlay()
}

// Pause stops the playhead.
func (pl *Player) Pause() {
	pl.Peers.StopFollowing()
	pl.Playing, pl.Tour.SecondsLeft, pl.stoppedAtZero = false, 0, false
	pl.LeaveEnd()
}

// LeaveEnd stops the playhead from going to the end of the run, or to what a search will find.
func (pl *Player) LeaveEnd() {
	pl.Finishing, pl.search = false, nil
	pl.keepsToEnd, pl.keepsWaves = false, false
	pl.Replays.Cancel(replay.Search)
}

// BeforeRerun is called before an edit replaces the run. It ends a tour, which tells of the old run.
func (pl *Player) BeforeRerun() {
	pl.Tour = TourState{}
	movesFreely := pl.RangeTo == 0 && pl.Peers.Following == ""
	resting := !pl.Playing && pl.At > 0 && movesFreely
	if resting && pl.Doc.Problem == nil && pl.Ended() {
		pl.keepsToEnd = true
	}
}

// AfterRerun sends a playhead that was at the end of the old run to the end of the new one, even if some edits between
// them did not compile.
func (pl *Player) AfterRerun() {
	if pl.keepsToEnd {
		pl.Finishing = pl.Doc.Problem == nil
		pl.keepsWaves = pl.Waves.Zoomed
	}
}

// SetSpeed sets the simulated time that passes in a second. 0 is auto speed.
func (pl *Player) SetSpeed(speed engine.Time) {
	pl.Peers.StopFollowing()
	pl.Speed, pl.Waves.Zoomed = speed, false
}

// Seek moves the playhead, and the waveforms if they would lose sight of it.
func (pl *Player) Seek(t engine.Time) { pl.Jump(min(t, pl.Doc.Run.Sim.Now())) }

// Jump is Seek to a time that the run may have yet to reach.
func (pl *Player) Jump(t engine.Time) {
	pl.Pause()
	pl.At = max(t, 0)
	if pl.At < pl.Waves.From || pl.At > pl.Waves.From+pl.Waves.Span {
		pl.Waves.CentreOn(pl.At)
	}
}

// SeekClose is Seek, close enough to see single edges unless the user has chosen the span.
func (pl *Player) SeekClose(t engine.Time) { pl.JumpClose(min(t, pl.Doc.Run.Sim.Now())) }

// JumpClose is SeekClose to a time that the run may have yet to reach.
func (pl *Player) JumpClose(t engine.Time) {
	if !pl.Waves.Zoomed && pl.Waves.Span > widestCloseSpan {
		span, _ := pl.byteSpan(t)
		pl.Waves.Span = min(max(span, 2*waveview.FirstSpan), widestCloseSpan)
		pl.Waves.CentreOn(t)
	}
	pl.Jump(t)
}

// SeekInView moves the playhead, and leaves the waveforms where they are.
func (pl *Player) SeekInView(t engine.Time) {
	pl.Pause()
	pl.At = min(max(t, 0), pl.Doc.Run.Sim.Now())
}

// ToStart rewinds to zero, or to the start of the range.
func (pl *Player) ToStart() {
	if pl.RangeTo == 0 {
		pl.Waves.Span, _ = pl.byteSpan(0)
		pl.Waves.Zoomed, pl.spanChosen = false, false
	}
	pl.Jump(pl.RangeFrom)
	pl.SlowFrom = pl.RangeFrom
}

// ToEnd jumps to the last thing that happens, as soon as the run has got there.
func (pl *Player) ToEnd() {
	pl.Pause()
	pl.Finishing = pl.Doc.Problem == nil
}

// StayAtEnd is ToEnd for this run and each that an edit puts in its place, until the user moves the playhead.
func (pl *Player) StayAtEnd() {
	pl.ToEnd()
	pl.keepsToEnd = true
}

// Step moves to the next event or the one before, close enough to see it.
func (pl *Player) Step(forward bool) {
	step := pl.Selection.Narrator().Previous
	if forward {
		step = pl.Selection.Narrator().Next
	}
	at, ok := step(pl.Shown())
	if !ok && forward {
		at = pl.Shown()
	}
	pl.SeekClose(at)
}

// Centre scrolls the waveforms to the playhead.
func (pl *Player) Centre() { pl.Waves.CentreOn(pl.Shown()) }
