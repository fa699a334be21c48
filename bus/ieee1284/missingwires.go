package ieee1284

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// An analyser with 16 channels cannot see all 17 wires. For a missing wire, the decoder assumes the level that the
// standard gives that wire in the present state, so that the others can still be followed.

// seePartial is [Decoder.See] for levels that lack some wires.
func (d *Decoder) seePartial(at engine.Time, l engine.Levels) {
	const mostSteps = 4 // Each level that is implied may make an event, which may imply another level.
	missing := d.link.Missing
	l.Unknown &^= missing
	for step := range mostSteps {
		l.Ones = l.Ones&^missing | d.implied(seen{l.Ones | l.Unknown, missing})&missing
		if step > 0 && l.Ones|l.Unknown == d.levels {
			return
		}
		d.see(at, l)
	}
}

// seen holds the levels that are about to be decoded, and marks the wires that are missing from them.
type seen struct{ levels, missing uint64 }

// low and high are false for a wire that is missing.
func (s seen) low(wire uint64) bool  { return (s.levels|s.missing)&wire == 0 }
func (s seen) high(wire uint64) bool { return s.levels&^s.missing&wire != 0 }

// anyLow reports whether any of the wires is known to be low.
func (s seen) anyLow(wires uint64) bool { return ^(s.levels|s.missing)&wires != 0 }

// implied returns the levels that the standard gives the control and status wires, beside the levels that are seen.
func (d *Decoder) implied(s seen) uint64 {
	// Where the peripheral lowers nAck unasked, it is answering the fall of nSelectIn (event 24).
	active := engine.WiresIf(NSelectIn, !s.low(NAck) || s.low(NAutoFd) || d.low(NAck))
	directionHidden := s.missing&(NInit|PError) == NInit|PError // Only the strobes show which way an ECP link faces.
	switch d.phase {
	case Negotiation:
		return d.impliedInNegotiation(s) | active
	case NibbleMode, ByteMode:
		asked := slices.Contains([]Event{7, 8, 12, 15}, d.last)
		taking := slices.Contains([]Event{9, 10, 13}, d.last)
		return NInit | active | engine.WiresIf(NFault, d.idle && d.high(NFault)) |
			engine.WiresIf(NAck, !asked || d.idle || !s.high(NAutoFd)) | engine.WiresIf(NAutoFd, taking)
	case ECPForward:
		reverse := s.anyLow(NInit|PError) || directionHidden && s.low(NAck|NAutoFd)
		return NAck | Select | NFault | engine.WiresIf(NInit|PError|NAutoFd, !reverse) | engine.WiresIf(Busy, s.low(NStrobe)) |
			engine.WiresIf(NSelectIn, !s.low(NAck) || reverse || d.origin == configured)
	case ECPReverse, ECPRecovery:
		forward := !s.anyLow(NInit|PError) && (!directionHidden || s.low(NStrobe))
		return NSelectIn | Select | NFault | engine.WiresIf(NInit|PError, forward) | engine.WiresIf(Busy, d.phase == ECPReverse && !forward) |
			engine.WiresIf(NAutoFd, s.low(NAck)) | engine.WiresIf(NAck, d.last != 40 && d.last != 46 || !s.high(NAutoFd))
	case EPP:
		return Control | NAck | Select | NFault | engine.WiresIf(Busy, s.anyLow(NAutoFd|NSelectIn))
	case Termination:
		return NInit | Busy | Select | NFault | engine.WiresIf(NAck, d.last >= 25 && s.high(NAutoFd)) | engine.WiresIf(NAutoFd, d.last < 24 || d.last == 27)
	}
	fitsEvent1 := !s.high(NAutoFd) && (s.low(NAutoFd) || s.high(NSelectIn))
	fitsEvent2 := s.low(NAck) && !s.anyLow(statusLines|NSelectIn)
	if fitsEvent1 && fitsEvent2 {
		return NInit | NSelectIn | statusLines // Event 2 shows that there has been an event 1.
	}
	return NAutoFd | NInit | NAck | Select | NFault
}

func (d *Decoder) impliedInNegotiation(s seen) uint64 {
	switch {
	case d.last == 1 && !s.anyLow(NAck|NStrobe):
		return NInit | NAck | Select | NFault
	case d.last <= 3:
		return NInit | statusLines | engine.WiresIf(NAutoFd, d.last == 3 && s.high(NStrobe))
	}
	setUp := d.last == 30 || d.last == 6 && d.accepted && d.request.IsECP()
	return NInit | engine.WiresIf(NAutoFd, !setUp) | engine.WiresIf(PError, d.last == 30) | engine.WiresIf(Select, d.request.Xflag(true)) |
		engine.WiresIf(NAck, d.last > 5 || s.anyLow(Control))
}

// canJudge reports whether enough has been captured to judge the present phase, and a finding about some wires.
func (d *Decoder) canJudge(wires uint64) bool {
	wires &^= Data
	switch d.phase {
	case Compatibility, ECPForward:
	case NibbleMode:
		wires |= NAck | NAutoFd | nibbleLines
	case ByteMode:
		wires |= NAck | NAutoFd | NFault
	case EPP:
		wires |= NAutoFd | NInit | Busy
	default:
		wires |= NAck | NAutoFd
	}
	return wires&d.link.Missing == 0
}

// checkCarriers checks that the wires of a reverse byte were captured. Nibble mode and ECP need status lines too.
func (d *Decoder) checkCarriers() {
	lost := d.link.Missing & (engine.WiresIf(nibbleLines, d.phase == NibbleMode) | engine.WiresIf(Busy, d.phase == ECPReverse))
	if lost != 0 {
		d.sink(engine.Finding{
			At: d.now, Severity: engine.Warning, Rule: "missing-line", Link: d.link.Name, Wires: Wires.Of(lost),
			Text:   "reverse bytes may be misread, since " + wireList(lost) + " carries part of them and has no channel",
			Advice: "Capture that wire too.",
		})
	}
	if lost|d.link.Missing&Data != 0 {
		d.id.wanted = false
	}
}
