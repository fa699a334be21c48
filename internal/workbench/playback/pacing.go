package playback

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
)

// The pace of auto speed, in seconds.
const (
	preambleStep  = 0.1 // For each event before the first byte.
	handshakeStep = 0.2 // For each event of the first bytes.
	rampTime      = 0.1 // The speed then grows e-fold in this time.
	cruiseTime    = 2.8 // For all the rest, at full speed.

	maxPreambleEvents = 12
	byteEvents        = 5
	handshakeEvents   = 3 * byteEvents
)

// pacing is auto speed, which suits a newcomer. Playback goes event by event until a few bytes have crossed, and
// then speeds up so that the rest takes a few seconds, however long it is. The pace depends on the trace alone, so
// playback can resume at any playhead.
type pacing struct {
	stops     []stop
	from, end engine.Time
}

// stop is an event, and the seconds that it takes to get there from the one before.
type stop struct {
	at      engine.Time
	seconds float64
}

func planPacing(s narration.Narrator, from engine.Time) pacing {
	p := pacing{from: from, end: s.Activity()}
	var edges *engine.Column
	var startsByte func(event uint64) bool
	for _, l := range (linkview.Source{Bench: s.Bench, Run: s.Run}).External() {
		if edges == nil && l.Events.First() == 0 {
			edges, startsByte = l.Events, l.StartsByte
		}
	}
	if edges == nil {
		return p
	}
	for i, shown := edges.Count(from), 0; i < edges.Len() && shown < handshakeEvents; i++ {
		e := edges.Entry(i)
		if shown == 0 && len(p.stops) < maxPreambleEvents && !startsByte(e.Value) {
			p.stops = append(p.stops, stop{e.At, preambleStep})
			continue
		}
		shown++
		p.stops = append(p.stops, stop{e.At, handshakeStep})
	}
	return p
}

// slowEnd is the last of the events that are shown one by one.
func (p pacing) slowEnd() engine.Time {
	if len(p.stops) == 0 {
		return 0
	}
	return p.stops[len(p.stops)-1].at
}

// rate is the speed at a time, and the time up to which it holds.
func (p pacing) rate(at engine.Time) (rate float64, until engine.Time) {
	before := min(p.from, at)
	for _, s := range p.stops {
		if s.at > at {
			return float64(s.at-before) / s.seconds, s.at
		}
		before = s.at
	}
	cruise := float64(max(p.end-before, engine.Microsecond)) / cruiseTime
	if len(p.stops) == 0 {
		return cruise, engine.Never
	}
	return min(cruise, float64(engine.Microsecond)+float64(at-before)/rampTime), engine.Never
}

// advance plays from a time for some seconds. It returns where that leads, and the speed there.
func (p pacing) advance(at engine.Time, seconds float64) (engine.Time, float64) {
	const tick = 0.01
	rate, until := p.rate(at)
	for ; seconds > 0; rate, until = p.rate(at) {
		step := min(seconds, tick, float64(until-at)/rate)
		at = min(at+max(engine.Time(rate*step), 1), until)
		seconds -= step
	}
	if at < p.slowEnd() { // A leap between two slow events is no reason to blur the picture.
		rate = min(rate, float64(engine.Microsecond))
	}
	return at, rate
}

// span is how much of the waveforms to show. near is the span that suits single bytes.
func (p pacing) span(at engine.Time, rate float64, near engine.Time) float64 {
	if at < p.slowEnd() {
		return float64(near)
	}
	return max(float64(near), 1.5*rate)
}
