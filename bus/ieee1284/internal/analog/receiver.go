package analog

import "github.com/strobe/strobe/engine"

// The limits of IEEE 1284, 8.3.
const (
	LowThreshold  = 800 * Millivolt // 8.3.2.2 c and 8.3.3.2 c.
	HighThreshold = 2 * Volt        // 8.3.2.2 b and 8.3.3.2 b.
	LowestPeak    = -500 * Millivolt
	HighestPeak   = 5500 * Millivolt
	SlowestEdge   = 120 * engine.Nanosecond // 8.3.2.2 h.
)

// peakMargin is how far past its limit a peak must be to count. A line with no loss overstates peaks: without the
// margin, 8.3.4's own transceiver would fail by 0.06 V, and by 0.25 V on a compliant cable of 68 Ω.
const peakMargin = 300 * Millivolt

// hysteresis is how far a voltage must come back through a threshold to have crossed it again.
const hysteresis = 20 * Millivolt

// Kind is a way in which a wire's voltage is wrong.
type Kind uint8

// The kinds of [Flaw].
const (
	SlowEdge       Kind = iota // The edge took Lasted from one threshold to the other.
	Overshoot                  // The pin peaked at Volts.
	DoubleCrossing             // The edge came back through the threshold Volts, Lasted after it first crossed one.
	NeverReached               // The wire rests at Volts.
	ShortPulse                 // A pulse that Lasted so long got only as far as Volts.
	Crosstalk                  // A neighbour pushed the wire through the threshold Volts.
)

// Flaw is one thing wrong at one end of a wire.
type Flaw struct {
	Kind   Kind
	At     engine.Time
	End    int
	High   bool // The wire was meant to be high. Of an overshoot: the peak is above the limit.
	Volts  int64
	Lasted engine.Time
}

// receiver watches the pin at one end. Its times are ages in steps, so that its state does not depend on the clock.
type receiver struct {
	wanted Drive // Low or High while there is a level to judge, and otherwise Released.
	// passed counts the thresholds that lie behind the voltage, on its way to the wanted level.
	passed      int
	unreachable bool
	moved       bool // The present edge has crossed a threshold.
	reached     bool // It has crossed both.
	furthest    int64
	sinceEdge   int64
	sinceMoved  int64

	peak      int64 // Of an overshoot that is under way, or zero.
	sincePeak int64
}

// wantedAt returns the level that the far end's drive, as it arrives, asks an end to read.
func (l *line) wantedAt(end int) Drive {
	n, far := &l.nodes[end], l.launched(1-end, l.delay/Step).drive
	listening := n.Receives && n.drive == Released && l.damage == Whole
	switch {
	case !listening || far == Off:
		return Released
	case far == Released && !l.nodes[1-end].Receives: // An output that lets go is an open collector. A data line is only idle.
		return High
	}
	return far
}

// thresholds returns the two thresholds in the order in which an edge to the wanted level crosses them.
func (r *receiver) thresholds() [2]int64 {
	if r.wanted == High {
		return [2]int64{LowThreshold, HighThreshold}
	}
	return [2]int64{HighThreshold, LowThreshold}
}

// beyond returns how far a voltage is past another, toward the wanted level.
func (r *receiver) beyond(volts, mark int64) int64 {
	if r.wanted == High {
		return volts - mark
	}
	return mark - volts
}

// expect starts an edge toward the level that an end now wants.
func (r *receiver) expect(l *line, end int) {
	volts := l.nodes[end].volts
	*r = receiver{wanted: l.wantedAt(end), furthest: volts, peak: r.peak, sincePeak: r.sincePeak}
	for _, threshold := range r.thresholds() {
		if r.beyond(volts, threshold) >= 0 {
			r.passed++
		}
	}
	r.reached = r.passed == 2
	r.unreachable = r.wanted != Released && r.beyond(r.restVolts(l, end), r.thresholds()[1]) < 0
}

// restVolts returns where the wire would rest if the far end kept up the wanted level.
func (r *receiver) restVolts(l *line, end int) int64 {
	nodes := l.nodes
	nodes[1-end].drive = l.launched(1-end, l.delay/Step).drive
	return restVolts(nodes[:])
}

// watch judges an end after a step. The At of each flaw is relative to that step.
func (r *receiver) watch(w *Wire, end int, report func(Flaw)) {
	l := &w.lines[0]
	volts := l.nodes[end].volts
	r.watchPeak(volts, report)
	if l.wantedAt(end) != r.wanted {
		reverses := r.wanted != Released && l.wantedAt(end) != Released
		cutShort := reverses && !r.reached && !r.unreachable
		if cutShort {
			report(Flaw{Kind: ShortPulse, At: -duration(r.sinceEdge), High: r.wanted == High, Volts: r.furthest, Lasted: duration(r.sinceEdge + 1)})
		}
		r.expect(l, end)
		if r.unreachable {
			report(Flaw{Kind: NeverReached, High: r.wanted == High, Volts: r.restVolts(l, end)})
		}
		return
	}
	if r.wanted != Released && !r.unreachable {
		r.watchEdge(volts, w.lines[len(w.lines)-1].nodes[end].volts, report)
	}
}

// watchEdge follows the voltage through the thresholds. alone is what it would be without crosstalk.
func (r *receiver) watchEdge(volts, alone int64, report func(Flaw)) {
	r.sinceEdge++
	if r.moved {
		r.sinceMoved++
	}
	if r.beyond(volts, r.furthest) > 0 {
		r.furthest = volts
	}
	thresholds, high := r.thresholds(), r.wanted == High
	switch {
	case r.passed < 2 && r.beyond(volts, thresholds[r.passed]) >= 0:
		r.passed++
		r.moved = true
		if r.passed == 2 && !r.reached && duration(r.sinceMoved) > SlowestEdge {
			report(Flaw{Kind: SlowEdge, At: -duration(r.sinceMoved), High: high, Lasted: duration(r.sinceMoved)})
		}
		r.reached = r.reached || r.passed == 2
	case r.passed > 0 && r.beyond(volts, thresholds[r.passed-1]) < -hysteresis:
		r.passed--
		threshold := thresholds[r.passed]
		switch {
		case r.beyond(alone, threshold) >= 0:
			report(Flaw{Kind: Crosstalk, High: high, Volts: threshold})
		case r.moved: // Otherwise this is the tail of the edge before.
			report(Flaw{Kind: DoubleCrossing, High: high, Volts: threshold, Lasted: duration(r.sinceMoved)})
		}
	}
}

// watchPeak reports an overshoot once it is over, when its peak is known.
func (r *receiver) watchPeak(volts int64, report func(Flaw)) {
	r.sincePeak++
	switch {
	case volts > max(HighestPeak+peakMargin, r.peak), volts < min(LowestPeak-peakMargin, r.peak):
		r.peak, r.sincePeak = volts, 0
	case r.peak != 0 && LowestPeak <= volts && volts <= HighestPeak:
		report(Flaw{Kind: Overshoot, At: -duration(r.sincePeak), High: r.peak > 0, Volts: r.peak})
		r.peak = 0
	}
}

func duration(steps int64) engine.Time { return engine.Time(steps) * Step }
