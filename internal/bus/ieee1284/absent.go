package ieee1284

import "github.com/strobe/strobe/internal/engine"

// An analyser with 16 channels cannot see all 17 wires. For one that it lacks, the decoder takes the level that the
// standard gives it in the present state, so that the others can still be followed.

// seePartial is [Decoder.See] for levels that lack some wires.
func (d *Decoder) seePartial(at engine.Time, l engine.Levels) {
	const mostSteps = 4 // Each level that is implied may make an event, and that imply another.
	l.Unknown &^= d.link.Missing
	for step := range mostSteps {
		l.Ones = l.Ones&^d.link.Missing | d.implied(l.Ones|l.Unknown)&d.link.Missing
		if step > 0 && l.Ones|l.Unknown == d.levels {
			return
		}
		d.see(at, l)
	}
}

// implied is the levels of the control and status wires that go with the others, which are about to be seen.
func (d *Decoder) implied(levels uint64) uint64 {
	missing := d.link.Missing
	high := func(wires uint64) bool { return levels&wires&^missing == wires&^missing }
	low := func(wire uint64) bool { return missing&wire == 0 && levels&wire == 0 }
	put := func(wires uint64, on bool) uint64 {
		if on {
			return wires
		}
		return 0
	}
	const resting = NStrobe | NAutoFd | NInit | NAck | Select | NFault
	// Where the peripheral lowers nAck unasked, it is answering the fall of nSelectIn (event 24).
	active := put(NSelectIn, !low(NAck) || low(NAutoFd) || d.low(NAck))
	switch d.phase {
	case Negotiation:
		return d.impliedInNegotiation(low, high) | put(NSelectIn, d.last <= 5 || d.last >= 50 && d.last <= 54 || active != 0)
	case NibbleMode, ByteMode:
		return NStrobe | NAutoFd | NInit | NAck | active | put(NFault, d.idle && d.high(NFault))
	case ECPForward:
		// With neither nInit nor PError to show a reversal, the first reverse byte does.
		reverse := low(NInit) || low(PError) || missing&(NInit|PError) == NInit|PError && low(NAck) && low(NAutoFd)
		leaving := low(NAck) && !reverse && d.origin != told
		return resting&^NInit | put(NInit|PError, !reverse) | put(Busy, low(NStrobe)) | put(NSelectIn, !leaving)
	case ECPReverse, ECPRecovery:
		forward := high(NInit | PError)
		if missing&(NInit|PError) == NInit|PError {
			forward = low(NStrobe)
		}
		return resting&^NInit | NSelectIn | put(Busy, d.phase == ECPReverse && !forward) | put(NInit|PError, forward)
	case EPP:
		return resting | NSelectIn | put(Busy, low(NAutoFd) || low(NSelectIn))
	case Termination:
		return resting&^NAck | put(NAck, d.last >= 25 && !low(NAutoFd)) | Busy
	}
	// Event 2 shows that there has been an event 1.
	return resting | put(NSelectIn|PError, low(NAutoFd) && low(NAck) && high(statusLines))
}

func (d *Decoder) impliedInNegotiation(low, high func(uint64) bool) uint64 {
	levels := NStrobe | NAutoFd | NInit
	switch {
	case d.last == 1 && (low(NAck) || low(NStrobe)), d.last == 2, d.last == 3:
		return levels | statusLines
	case d.last == 1:
		return levels | NAck | Select | NFault
	case d.last == 30:
		levels |= PError
	}
	if d.request.Xflag(true) {
		levels |= Select
	}
	if d.last > 5 || !high(NAutoFd|NSelectIn) {
		levels |= NAck
	}
	return levels
}
