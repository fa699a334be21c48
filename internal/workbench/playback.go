package workbench

import (
	"cmp"
	"math"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/run"
)

const (
	firstSpan = 4 * engine.Microsecond
	leastSpan = 20 * engine.Nanosecond
	// headAt is where in the waveforms the playhead rides.
	headAt = 0.62
	// afterglow is the seconds for which an event stays lit.
	afterglow = 0.22
	// rangeTime is the seconds in which auto speed crosses a range.
	rangeTime = 8
)

// playback is the playhead, and how it moves.
type playback struct {
	at        engine.Time // It may be ahead of a run that is catching up.
	playing   bool
	finishing bool        // It is to jump to the end once that is known.
	speed     engine.Time // Simulated in a second, or 0 for auto speed.
	rate      float64     // The speed just now.
	seconds   float64
	slowFrom  engine.Time // Auto speed slows down for the first bytes after this.
	zoomed    bool        // The user has chosen the span of the waveforms.
	// Playback keeps to this range, with the waveforms still, if it has an end.
	rangeFrom, rangeTo engine.Time
}

// shown is the instant in the picture.
func (w *Workbench) shown() engine.Time { return min(w.at, w.run.Sim.Now()) }

func (w *Workbench) recent() engine.Time {
	if !w.playing {
		return 0
	}
	return engine.Time(w.rate * afterglow)
}

// extent is how much of the run the overview shows.
func (w *Workbench) extent() engine.Time { return max(w.story().Activity(), w.shown(), 1) }

// ended reports whether the playhead is past all that there is to watch.
func (w *Workbench) ended() bool {
	return w.rangeTo > 0 && w.at >= w.rangeTo || w.run.Status != run.Running && w.at >= w.story().Activity()
}

// Play starts the playhead, from the start if it is at the end.
func (w *Workbench) Play() {
	w.stopFollowing()
	if w.ended() {
		w.ToStart()
	}
	w.playing, w.finishing, w.guide, w.spotlight = w.problem == nil, false, guide{}, Step{}
}

// Pause stops it.
func (w *Workbench) Pause() {
	w.stopFollowing()
	w.playing, w.finishing, w.travel = false, false, 0
}

// SetSpeed sets the simulated time that passes in a second. 0 is auto speed.
func (w *Workbench) SetSpeed(speed engine.Time) {
	w.stopFollowing()
	w.speed, w.zoomed = speed, false
}

// Seek moves the playhead, and the waveforms if they would lose sight of it.
func (w *Workbench) Seek(t engine.Time) { w.jump(min(t, w.run.Sim.Now())) }

// jump is Seek to a time that the run may have yet to reach.
func (w *Workbench) jump(t engine.Time) {
	w.Pause()
	w.at = max(t, 0)
	if w.at < w.waves.From || w.at > w.waves.From+w.waves.Span {
		w.centreOn(w.at)
	}
}

// seekClose is Seek, close enough to see single edges unless the user has chosen the span.
func (w *Workbench) seekClose(t engine.Time) {
	if !w.zoomed && w.waves.Span > 8*firstSpan {
		w.waves.Span = 2 * firstSpan
		w.centreOn(t)
	}
	w.Seek(t)
}

func (w *Workbench) seekInView(t engine.Time) {
	w.Pause()
	w.at = min(max(t, 0), w.run.Sim.Now())
}

// ToStart rewinds to zero, or to the start of the range.
func (w *Workbench) ToStart() {
	if w.rangeTo == 0 {
		w.waves.Span, w.zoomed = firstSpan, false
	}
	w.jump(w.rangeFrom)
	w.slowFrom = w.rangeFrom
}

// ToEnd jumps to the last thing that happens, as soon as the run has got there.
func (w *Workbench) ToEnd() {
	w.Pause()
	w.finishing = w.problem == nil
}

// Step moves to the next event or the one before, close enough to see it.
func (w *Workbench) Step(forward bool) {
	step := w.story().Previous
	if forward {
		step = w.story().Next
	}
	at, ok := step(w.shown())
	if !ok && forward {
		at = w.shown()
	}
	w.seekClose(at)
}

func (w *Workbench) centre() { w.centreOn(w.shown()) }

func (w *Workbench) centreOn(t engine.Time) {
	w.waves.From = max(t-engine.Time(headAt*float64(w.waves.Span)), 0)
}

// advance plays for some seconds.
func (w *Workbench) advance(seconds float64) {
	ended := w.run.Status != run.Running
	if w.finishing {
		w.at = w.run.Sim.Now()
		w.centre()
		if ended {
			w.at, w.finishing = w.story().Activity(), false
			w.FitWaves()
		}
	}
	if w.travel > 0 {
		w.journey(seconds)
	}
	if !w.playing || w.at > w.run.Sim.Now() && !ended { // It waits for the run to catch up.
		return
	}
	if !w.Calm {
		w.seconds += seconds
	}
	from, end, span := w.shown(), w.story().Activity(), 5*float64(w.speed)
	if speed := cmp.Or(w.speed, max(w.rangeTo-w.rangeFrom, 0)/rangeTime); speed == 0 {
		t := planPacing(w.story(), w.slowFrom)
		w.at, w.rate = t.advance(from, seconds)
		span = t.span(w.at, w.rate)
	} else {
		w.at, w.rate = from+engine.Time(float64(speed)*seconds), float64(speed)
		end = w.run.Sim.Now()
	}
	w.at = min(w.at, w.run.Sim.Now()) // What has yet to run cannot be searched for breakpoints.
	if at, which, ok := w.story().NextHit(w.breaks, from, w.at); ok {
		w.stopAt(at, w.breaks[which])
		return
	}
	if w.rangeTo > 0 {
		w.at, w.playing = min(w.at, w.rangeTo), w.at < w.rangeTo && !(ended && w.at >= end)
		return
	}
	if ended && w.at >= end {
		w.at, w.playing = max(end, from), false
		if !w.zoomed && w.speed == 0 {
			w.FitWaves()
			return
		}
	}
	if !w.zoomed && w.following == "" { // Glide to the span that suits the speed.
		span = min(span, float64(max(end, firstSpan)))
		w.waves.Span = max(engine.Time(float64(w.waves.Span)*math.Pow(span/float64(w.waves.Span), min(8*seconds, 1))), leastSpan)
	}
	w.centre()
}
