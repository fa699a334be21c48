package workbench

import (
	"math"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/render"
)

const (
	firstSpan = 4 * engine.Microsecond
	leastSpan = 20 * engine.Nanosecond
	// headAt is where in the waveforms the playhead rides.
	headAt = 0.62
	// afterglow is the seconds for which an event stays lit.
	afterglow = 0.22
)

// playback is the playhead, and how it moves.
type playback struct {
	at        engine.Time // It may be ahead of a run that is catching up.
	playing   bool
	finishing bool        // It is to jump to the end once that is known.
	speed     engine.Time // Simulated in a second, or 0 for the tour.
	rate      float64     // The speed just now.
	seconds   float64
	tourFrom  engine.Time // The tour slows down for the first bytes after this.
	zoomed    bool        // The user has chosen the span of the waveforms.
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

// Play starts the playhead, from zero if it is at the end.
func (w *Workbench) Play() {
	w.StopFollowing()
	if w.run.Status != bench.Running && w.at >= w.story().Activity() {
		w.ToStart()
	}
	w.playing, w.finishing = w.problem == nil, false
}

// Pause stops it.
func (w *Workbench) Pause() {
	w.StopFollowing()
	w.playing, w.finishing = false, false
}

// SetSpeed sets the simulated time that passes in a second. 0 is the tour, which picks its own.
func (w *Workbench) SetSpeed(speed engine.Time) {
	w.StopFollowing()
	w.speed, w.zoomed = speed, false
}

// Seek moves the playhead, and the waveforms if they would lose sight of it.
func (w *Workbench) Seek(t engine.Time) {
	w.seekInView(t)
	if w.at < w.waves.From || w.at > w.waves.From+w.waves.Span {
		w.centre()
	}
}

func (w *Workbench) seekInView(t engine.Time) {
	w.Pause()
	w.at = min(max(t, 0), w.run.Sim.Now())
}

// ToStart rewinds to zero.
func (w *Workbench) ToStart() {
	w.Seek(0)
	w.tourFrom = 0
	w.waves.Span, w.zoomed = firstSpan, false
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
	if !w.zoomed && w.waves.Span > 8*firstSpan {
		w.waves.Span = firstSpan
	}
	w.Seek(at)
}

func (w *Workbench) centre() {
	w.waves.From = max(w.shown()-engine.Time(headAt*float64(w.waves.Span)), 0)
}

// advance plays for some seconds.
func (w *Workbench) advance(seconds float64) {
	ended := w.run.Status != bench.Running
	if w.finishing {
		w.at = w.run.Sim.Now()
		w.centre()
		if ended {
			w.at, w.finishing = w.story().Activity(), false
			w.FitWaves()
		}
	}
	if !w.playing {
		return
	}
	w.seconds += seconds
	from, end, span := w.shown(), w.story().Activity(), 5*float64(w.speed)
	if w.speed == 0 {
		t := planTour(w.story(), w.tourFrom)
		w.at, w.rate = t.advance(from, seconds)
		span = t.span(w.at, w.rate)
	} else {
		w.at, w.rate = from+engine.Time(float64(w.speed)*seconds), float64(w.speed)
		end = w.run.Sim.Now()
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

// FitWaves shows all that happens in the run.
func (w *Workbench) FitWaves() {
	w.waves.From, w.waves.Span, w.zoomed = 0, max(w.extent(), leastSpan), false
}

// ZoomWaves magnifies the waveforms about the playhead.
func (w *Workbench) ZoomWaves(factor float64) {
	if at := w.shown(); at < w.waves.From || at > w.waves.From+w.waves.Span {
		w.centre()
	}
	w.zoomWaves(w.shown(), factor)
}

func (w *Workbench) zoomWaves(fixed engine.Time, factor float64) {
	w.StopFollowing()
	v := &w.waves
	span := min(max(engine.Time(float64(v.Span)/factor), leastSpan), max(w.run.Sim.Now(), firstSpan))
	v.From, v.Span, w.zoomed = fixed-engine.Time(float64(fixed-v.From)*float64(span)/float64(v.Span)), span, true
	w.keepWavesInRun()
}

// slideWaves scrolls by some pixels.
func (w *Workbench) slideWaves(dx, dy float32) {
	v := &w.waves
	v.Run, v.Bench = w.run, w.bench
	v.Scroll = max(min(v.Scroll+dy, v.Height()+render.RulerHeight-v.Area.H), 0)
	if math.Abs(float64(dx)) > math.Abs(float64(dy)) {
		w.Pause()
		v.From = v.TimeAt(v.Plot().X + dx)
		w.keepWavesInRun()
	}
}

func (w *Workbench) keepWavesInRun() {
	w.waves.From = max(min(w.waves.From, w.run.Sim.Now()-w.waves.Span*15/16), 0)
}
