package ieee1284

import (
	"slices"

	"github.com/strobe/strobe/internal/engine"
)

// A capture may begin long after its negotiation. The decoder then tries its first edges from each state that the first
// levels allow, and starts in the one that leaves least to complain of.

// entry is a state in which a capture may begin.
type entry struct {
	phase     Phase
	last      Event
	high, low uint64 // The levels that it has.
	half      bool
}

const (
	inECPForward = NSelectIn | NInit | PError | NAck
	inReverse    = NSelectIn | NInit
)

// entries is in order of preference.
var entries = []entry{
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
func (d *Decoder) Join(first []engine.Sample) (p Phase, fixed bool) {
	if d.origin == told || len(first) == 0 {
		return d.phase, false
	}
	levels := first[0].Levels.Ones | first[0].Levels.Unknown
	start := func(*Decoder) {}
	best := d.try(first, start)
	for _, e := range entries {
		if (e.high&^levels|e.low&levels)&^d.link.Missing != 0 || e.phase != ECPForward && d.link.Missing&e.clocks() != 0 {
			continue
		}
		enter := func(d *Decoder) { d.enterAt(e, levels&^d.link.Missing) }
		if t := d.try(first, enter); t.beats(best) {
			best, start = t, enter
		}
	}
	// A fixed mode excuses much, so it must fit far better.
	const muchWorse = 8
	crossed := func(d *Decoder) { d.Assume("ecp") }
	if t := d.try(first, crossed); t.bytes >= muchWorse && best.faults >= muchWorse*(t.faults+1) && d.link.Missing&(NAck|Busy) == 0 {
		start, fixed = crossed, true
	}
	start(d)
	return d.phase, fixed
}

// clocks is the wires without which a phase cannot be told from the others.
func (e entry) clocks() uint64 {
	if e.phase == EPP {
		return NAutoFd | Busy
	}
	return NAutoFd | NAck
}

func (d *Decoder) enterAt(e entry, levels uint64) {
	d.enter(e.phase)
	d.last, d.answers, d.half, d.partial, d.value = e.last, true, e.half, e.half, dataOf(levels)
	d.request, d.accepted = RequestRLE, true
	switch e.phase {
	case Negotiation:
		if e.last <= 4 { // The request is still on the data lines.
			d.request = Request(d.value)
		}
	case NibbleMode:
		d.value, d.idle = nibbleOf(levels), false
	case EPP:
		d.cycle = cycle{strobe: ^levels & (NAutoFd | NSelectIn) &^ d.link.Missing, read: levels&NStrobe != 0}
	}
}

// trial is how well the first samples fit one start.
type trial struct{ faults, bytes int }

func (t trial) beats(best trial) bool {
	return t.faults < best.faults || t.faults == best.faults && t.bytes > best.bytes
}

func (d *Decoder) try(samples []engine.Sample, start func(*Decoder)) (t trial) {
	scratch := NewDecoder(engine.New(1 << 20).Scope(""))
	scratch.Check(d.link, func(engine.Finding) { t.faults++ })
	scratch.OnOctet = func(_ engine.Time, o Octet) {
		t.bytes++
		// Both are lawful, but are how the decoder makes do when it has missed a negotiation.
		if o.Phase() == Compatibility && scratch.high(NSelectIn|PError) || o.Phase() == ECPForward && scratch.origin == inferred {
			t.faults++
		}
	}
	start(scratch)
	for _, s := range samples {
		scratch.See(s.At, s.Levels)
	}
	scratch.settle()
	for i := range scratch.Edges.Len() {
		if slices.Contains([]Event{Abort, Abandon, Withdraw, Timeout, Lapse, Reset}, Edge(scratch.Edges.Entry(i).Value).Event()) {
			t.faults++
		}
	}
	t.faults += scratch.unexplained
	return t
}
