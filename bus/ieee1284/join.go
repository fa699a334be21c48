package ieee1284

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// A capture may begin long after its negotiation. The decoder then tries its first edges from each state that the first
// levels allow, and starts in the one that draws the fewest findings.

// openingSamples is how many samples each state is tried on.
const openingSamples = 400

// startState is a state in which a capture may begin.
type startState struct {
	phase      Phase
	last       Event
	high, low  uint64 // The levels of the wires in this state.
	half, idle bool   // As in [session].
}

// The wires that are high throughout a phase.
const (
	inECPForward = NSelectIn | NInit | PError | NAck
	inReverse    = NSelectIn | NInit
)

// startStates lists the states to try, in order of preference.
var startStates = []startState{
	{phase: ECPForward, last: 32, high: inECPForward | NStrobe},
	{phase: ECPForward, last: 35, high: inECPForward, low: NStrobe | Busy},
	{phase: ECPForward, last: 36, high: inECPForward | Busy, low: NStrobe},
	{phase: ECPReverse, last: 46, high: NSelectIn | NStrobe | NAck, low: NInit | PError | NAutoFd},
	{phase: ECPReverse, last: 43, high: NSelectIn | NStrobe, low: NInit | PError | NAck | NAutoFd},
	{phase: ECPReverse, last: 44, high: NSelectIn | NStrobe | NAutoFd, low: NInit | PError | NAck},
	{phase: ECPReverse, last: 45, high: NSelectIn | NStrobe | NAck | NAutoFd, low: NInit | PError},
	{phase: ECPReverse, last: 39, high: NSelectIn | NStrobe | PError, low: NInit},
	{phase: ECPReverse, last: 47, high: NSelectIn | NInit, low: PError},
	{phase: ECPRecovery, last: 72, high: NSelectIn | PError, low: NInit | NStrobe},
	{phase: ECPRecovery, last: 73, high: NSelectIn, low: NInit | NStrobe | PError},

	{phase: Negotiation, last: 2, high: inReverse | NStrobe | statusLines, low: NAck | NAutoFd},
	{phase: Negotiation, last: 3, high: inReverse | statusLines, low: NAck},
	{phase: Negotiation, last: 4, high: inReverse | NStrobe | NAutoFd, low: NAck},
	{phase: Negotiation, last: 6, high: inReverse | NStrobe | NAutoFd | NAck},
	{phase: Negotiation, last: 30, high: inReverse | NStrobe | NAck, low: NAutoFd | PError},

	{phase: ByteMode, last: 11, high: inReverse | NAck | NAutoFd},
	{phase: ByteMode, last: 7, high: inReverse | NAck, low: NAutoFd},
	{phase: ByteMode, last: 9, high: inReverse, low: NAck | NAutoFd},
	{phase: ByteMode, last: 10, high: inReverse | NAutoFd, low: NAck},
	{phase: NibbleMode, last: 11, high: inReverse | NStrobe | NAck | NAutoFd},
	{phase: NibbleMode, last: 7, high: inReverse | NStrobe | NAck, low: NAutoFd},
	{phase: NibbleMode, last: 9, high: inReverse | NStrobe, low: NAck | NAutoFd},
	{phase: NibbleMode, last: 10, high: inReverse | NStrobe | NAutoFd, low: NAck},
	{phase: NibbleMode, last: 10, high: inReverse | NStrobe | NAutoFd, low: NAck, half: true},
	{phase: NibbleMode, last: 11, high: inReverse | NStrobe | NAck | NAutoFd, half: true},
	{phase: NibbleMode, last: 12, high: inReverse | NStrobe | NAck, low: NAutoFd, half: true},
	{phase: NibbleMode, last: 9, high: inReverse | NStrobe, low: NAck | NAutoFd, half: true},

	{phase: NibbleMode, last: 7, high: inReverse | NStrobe | NAck, low: NAutoFd, idle: true},
	{phase: NibbleMode, last: 18, high: inReverse | NStrobe, low: NAck | NAutoFd, idle: true},
	{phase: NibbleMode, last: 19, high: inReverse | NStrobe | NAck, low: NAutoFd | NFault, idle: true},
	{phase: ByteMode, last: 7, high: inReverse | NStrobe | NAck, low: NAutoFd, idle: true},
	{phase: ByteMode, last: 18, high: inReverse | NStrobe, low: NAck | NAutoFd, idle: true},
	{phase: ByteMode, last: 19, high: inReverse | NStrobe | NAck, low: NAutoFd | NFault, idle: true},

	{phase: EPP, last: 60, high: inReverse | NAutoFd},
	{phase: EPP, last: 62, high: inReverse, low: NAutoFd | Busy},
	{phase: EPP, last: 58, high: inReverse | Busy, low: NAutoFd},
	{phase: EPP, last: 56, high: NInit | NAutoFd, low: NSelectIn | Busy},
	{phase: EPP, last: 58, high: NInit | NAutoFd | Busy, low: NSelectIn},
	{phase: EPP, last: 68, low: NInit},

	{phase: Termination, last: 22, high: NInit | NStrobe | NAck, low: NSelectIn},
	{phase: Termination, last: 24, high: NInit | NStrobe | NAutoFd, low: NSelectIn | NAck},
	{phase: Termination, last: 25, high: NInit | NStrobe, low: NSelectIn | NAck | NAutoFd},
	{phase: Termination, last: 27, high: NInit | NStrobe | NAck, low: NSelectIn | NAutoFd},
}

// Join picks the state in which a capture begins, from its first samples. It returns that phase, and whether the link
// seems never to negotiate, as between two ports. Call it after [Decoder.Check], and before the first levels.
func (d *Decoder) Join(first []engine.Sample) (p Phase, neverNegotiates bool) {
	if d.origin == configured || len(first) == 0 {
		return d.phase, false
	}
	if d.link.Missing == 0 && d.looksLikeCrossover(first) {
		d.Assume("ecp")
		return d.phase, true
	}
	levels := first[0].Levels.Ones | first[0].Levels.Unknown
	start, opening := func(*Decoder) {}, first[:min(len(first), openingSamples)]
	best := d.try(opening, start)
	if (levels|d.link.Missing)&NSelectIn == 0 { // Compatibility mode rests with nSelectIn low, so another state must fit far better.
		best.faults /= 2
	}
	for _, e := range startStates {
		contradicted := (e.high&^levels|e.low&levels)&^d.link.Missing != 0
		lacksClocks := e.phase != ECPForward && d.link.Missing&e.clocks() != 0
		if contradicted || lacksClocks {
			continue
		}
		enter := func(d *Decoder) { d.enterAt(e, levels&^d.link.Missing) }
		if t := d.try(opening, enter); t.beats(best) {
			best, start = t, enter
		}
	}
	start(d)
	return d.phase, false
}

// looksLikeCrossover recognises the [crossoverWiring], on which nothing negotiates. A fixed mode excuses much, so the samples must
// make poor sense otherwise, and either be good ECP or show Select and nFault moving as the one wire that they are.
func (d *Decoder) looksLikeCrossover(first []engine.Sample) bool {
	const many = 8
	faults := d.try(first, func(*Decoder) {}).faults
	if faults < many || !first[0].Levels.Low(NSelectIn) {
		return false
	}
	tied, moves := true, 0
	for i, s := range first[1:] {
		tied = tied && s.Levels.High(Select) == s.Levels.High(NFault)
		if s.Levels.Changed(first[i].Levels)&Status == Select|NFault { // A printer would move Busy too.
			moves++
		}
	}
	t := d.try(first, func(d *Decoder) { d.Assume("ecp") })
	fitsECPBetter := t.bytes >= many && faults >= many*(t.faults+1) && first[0].Levels.High(PError)
	return tied && moves > 1 || fitsECPBetter
}

// clocks returns the wires without which the state's phase cannot be told from the others.
func (e startState) clocks() uint64 {
	if e.phase == EPP {
		return NAutoFd | Busy
	}
	return NAutoFd | NAck
}

func (d *Decoder) enterAt(e startState, levels uint64) {
	d.enter(e.phase)
	d.last, d.idle = e.last, e.idle
	d.half, d.partial, d.value = e.half, e.half, dataOf(levels)
	d.gaveEvent2 = true
	d.request, d.accepted, d.assumed = RequestRLE, true, true
	switch e.phase {
	case Negotiation:
		if e.last <= 4 { // The request is still on the data lines.
			d.request = Request(d.value)
		}
	case NibbleMode:
		d.value = nibbleOf(levels)
	case EPP:
		d.cycle = cycle{strobe: ^levels & (NAutoFd | NSelectIn) &^ d.link.Missing, read: levels&NStrobe != 0}
	}
}

// trial is how well the first samples fit one start.
type trial struct{ faults, bytes int }

func (t trial) beats(best trial) bool {
	return t.faults < best.faults || t.faults == best.faults && t.bytes > best.bytes
}

// try decodes samples with a scratch decoder that start has set up.
func (d *Decoder) try(samples []engine.Sample, start func(*Decoder)) (t trial) {
	scratch := NewDecoder(engine.New(bus.SurveySamples << 8).Scope(""))
	unacknowledged := 0 // Bytes of byte mode with no event 16.
	scratch.Check(d.link, func(engine.Finding) { t.faults++ })
	scratch.OnOctet = func(_ engine.Time, o Octet) {
		t.bytes++
		if o.Phase() == ByteMode {
			unacknowledged++
		}
		// Both are lawful, but are also how a missed negotiation looks to the decoder.
		oddCompatibility := o.Phase() == Compatibility && scratch.high(NSelectIn|PError)
		unnegotiatedECP := o.Phase() == ECPForward && scratch.origin == inferred
		if oddCompatibility || unnegotiatedECP {
			t.faults++
		}
	}
	start(scratch)
	for _, s := range samples {
		scratch.See(s.At, s.Levels)
	}
	scratch.confirmStrobe()
	for i := range scratch.Edges.Len() {
		switch Edge(scratch.Edges.Entry(i).Value).Event() {
		case eventAbort, eventAbandon, eventWithdraw, eventTimeout, eventLapse, eventReset:
			t.faults++
		case 16:
			unacknowledged--
		}
	}
	if scratch.allowed != engine.Never && !scratch.optional {
		t.faults++
	}
	t.faults += scratch.unexplained + max(unacknowledged, 0)
	return t
}
