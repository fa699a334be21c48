package ieee1284

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds a host that strobes bytes in compatibility mode without having set its port or the link up for them.

// findStrobesInReset finds strobes that come while nInit is low. The decoder takes no byte from them.
func (l reasoner) findStrobesInReset(r *explain.Review) {
	if l.Missing&NInit != 0 || l.Strands != nil {
		return
	}
	var strobes []engine.Time
	for _, e := range r.Recent(l.Net.Ones, 4*explain.MaxScanEntries) {
		if e.Value&(NStrobe|NInit) != 0 {
			continue
		}
		before, now := l.Net.At(e.At-1), l.Net.At(e.At)
		strobeFalls := e.At > 0 && before.High(NStrobe) && now.Low(NStrobe)
		inReset := before.Low(NInit) && now.Low(NInit)
		if strobeFalls && inReset && l.phaseAt(e.At) == Compatibility {
			strobes = append(strobes, e.At)
		}
	}
	// One fall may be a write that sets the control lines up, unless a character is on the data lines.
	isSetUp := len(strobes) == 1 && !explain.IsPrintable(l.ByteOf(l.Net.At(strobes[0]).Ones))
	if len(strobes) == 0 || isSetUp || r.Found(explain.Stall, l.Link) {
		return
	}
	host, hostWords := l.name(0)
	s, fell := r.Search(strobes[0]), explain.LastChange(l.Net, NInit, strobes[0])
	s.Add(l.By(host, s.At, NStrobe), "%s strobes %s while nInit is low, which is a reset, so no byte counts as sent%s",
		hostWords, spell.Plural(len(strobes), "time"), l.takenInReset(strobes))
	s.Seek(r.End)
	if !s.BlameWireIfDamaged(l.Link, NInit) {
		s.Root(l.By(host, fell, NInit), "%s", l.SteadyText(NInit, false, fell))
	}
	if l.Captured() {
		s.Advice = "If that channel is not connected, --map nInit=none decodes the bytes."
	}
	r.Report(s, strobes[0], strobedInReset)
}

// takenInReset returns a clause about a peripheral that takes bytes from strobes in a reset all the same, or "".
func (l reasoner) takenInReset(strobes []engine.Time) string {
	if l.Captured() || !l.Ends[1].Part.Records {
		return ""
	}
	p := l.Ends[1].Part
	for range p.Model.Taken(strobes[0], strobes[len(strobes)-1]) {
		return "; " + p.Name + " takes bytes all the same, but a real device may take none"
	}
	return ""
}

// findUndrivenData finds data lines that the host drives for none of its bytes, and that pull-ups hide from the decoder.
func (l reasoner) findUndrivenData(r *explain.Review) {
	host := l.Ends[0].Part
	if r.Found(floatingData.name, l.Link) || r.Found(explain.DataLine, l.Link) {
		return
	}
	var strobes []engine.Time
	undriven := Data
	for c := range l.crossings(max(explain.Tail(l.d.Octets, explain.MaxScanEntries), r.Horizon), r.End) {
		at := c.From + 1
		if l.phaseAt(at) != Compatibility || !host.Powered(at) {
			continue
		}
		strobes = append(strobes, at)
		for _, tap := range l.Net.Taps() {
			driven, _ := tap.Meant(at)
			undriven &^= driven
		}
	}
	// Open collectors leave each 1 undriven, but text has a 0 on D7.
	if len(strobes) == 0 || undriven&Byte(0x80) == 0 {
		return
	}
	s, wires := r.Search(strobes[0]), Wires.Of(undriven)
	what := explain.List(wires)
	if undriven == Data {
		what = "any data line"
	}
	s.Add(l.By(host.Name, s.At, undriven), "%s strobes %s without driving %s, so the pull-ups give 1s: the first arrives as %s",
		host.Name, spell.Plural(len(strobes), "byte"), what, explain.ByteText(l.ByteOf(l.Net.At(s.At).Ones)))
	if host.Model.Reason(s, wires[0]) && s.Final {
		r.Report(s, s.At, dataLine)
	}
}

// explainUnnegotiated explains the faults of a host that makes ECP's or EPP's handshake on a link in compatibility mode.
func (l reasoner) explainUnnegotiated(r *explain.Review) {
	for f := range r.Unexplained(l.Link) {
		ofStrobe := slices.Contains([]string{tSetup.name, tStrobe.name, dataHold.name}, f.Rule)
		if !ofStrobe || l.phaseAt(f.At) != Compatibility {
			continue
		}
		s := r.Search(f.At)
		if l.blamePortMode(s) || f.Rule == dataHold.name && l.guessEPP(s) {
			r.AddCauses(f, s)
		}
	}
}

const negotiationAdvice = "Negotiate the mode first, and read Select for the answer."

// blamePortMode finds a port that is set to another mode's handshake, on a link that is in compatibility mode.
func (l reasoner) blamePortMode(s *explain.Search) bool {
	host, p := l.Ends[0].Part, l.Ends[1].Part
	modeLostWithPower := s.PowerChange(p) > 0 && slices.ContainsFunc(l.verdicts(s.At), func(v verdict) bool { return v.accepted && v.at < s.PowerChange(p) })
	if modeLostWithPower || !p.Powered(s.At) || !host.Model.Reason(s, explain.Handshake) {
		return false
	}
	s.Root(l.By(l.hostSoftware().Name, s.At, NSelectIn), "%s is in compatibility mode, since no negotiation has taken it into that one", p.Name)
	s.Advice = negotiationAdvice
	if all := l.verdicts(s.At); len(all) > 0 && !all[len(all)-1].accepted {
		v := all[len(all)-1]
		s.Add(l.By(s.Blamed, v.at, Select), "%s refused %v at %v, so that mode was never entered", p.Name, v.request, v.at.Rounded())
		s.Advice = "Check the answer to the negotiation, and fall back on another mode."
	}
	return true
}

// explainUnterminated explains the strobes of a host that prints while the link is in nibble mode.
func (l reasoner) explainUnterminated(r *explain.Review) {
	for f := range r.Unexplained(l.Link) {
		ofStrobe := f.Rule == eventOrder.name && slices.Equal(f.Wires, []string{"nStrobe"})
		if !ofStrobe || l.phaseAt(f.At) != NibbleMode {
			continue
		}
		if s := r.Search(f.At); explain.IsPrintable(l.ByteOf(l.Net.At(f.At).Ones)) && l.blameWrongMode(s, l.Ends[1].Part) {
			r.AddCauses(f, s)
		}
	}
}

// guessEPP finds that nAutoFd pulses low within a strobe, as EPP's data strobe does within nWrite.
func (l reasoner) guessEPP(s *explain.Search) bool {
	p := l.Ends[1].Part
	before, now := l.Net.At(s.At-1), l.Net.At(s.At)
	strobeFell := explain.LastChange(l.Net, NStrobe, s.At-engine.Nanosecond)
	wasHighUntilStrobe := l.Net.At(strobeFell - engine.Nanosecond).High(NAutoFd)
	looksLikeEPP := before.Low(NStrobe) && before.Changed(now)&NAutoFd != 0 && wasHighUntilStrobe
	if !looksLikeEPP || l.MayBeDamaged() {
		return false
	}
	s.Root(l.By(l.hostSoftware().Name, s.At, NAutoFd), "that is how EPP writes, but no negotiation has taken %s into EPP", p.Name)
	s.MarkAsGuess()
	s.Advice = negotiationAdvice
	return true
}

// blameLastStrobe finds that the host's last strobe was another mode's, though the link is in compatibility mode.
func (l reasoner) blameLastStrobe(s *explain.Search) bool {
	now, strobed := s.At, explain.LastChange(l.Net, NStrobe, s.At)
	isPlainLink := l.Strands == nil && !l.MayBeDamaged()
	if strobed == 0 || !isPlainLink || l.phaseAt(strobed) != Compatibility {
		return false
	}
	s.Seek(strobed - engine.Nanosecond)
	defer s.Seek(now)
	return l.phaseAt(now) == Compatibility && l.blamePortMode(s)
}

// findStrobesUnplugged finds a host that strobes a text with nothing plugged into its port.
func (l reasoner) findStrobesUnplugged(r *explain.Review) {
	const least = 3 // A probe of the port may pulse the line.
	host := l.Ends[0]
	var strobes []engine.Time
	for _, e := range r.Recent(l.Net.Ones, explain.MaxScanEntries) {
		before, now := l.Net.At(e.At-1), l.Net.At(e.At)
		strobeFalls := before.High(NStrobe) && now.Low(NStrobe)
		if strobeFalls && now.Low(NSelectIn) && explain.IsPrintable(l.ByteOf(now.Ones)) {
			strobes = append(strobes, e.At)
		}
	}
	if len(strobes) < least || host.Port != host.Part.Port || r.Explained(host.Part) {
		return
	}
	s := r.Search(strobes[0])
	c := l.By(host.Part.Name, s.At, NStrobe)
	s.Add(c, "%s strobes a text into nothing; it begins with %s", c.Part, explain.ByteText(l.ByteOf(l.Net.At(s.At).Ones)))
	s.Root(c, "nothing is plugged into %s.%s", c.Part, host.Port)
	s.Advice = "Link the port to a peripheral."
	r.Report(s, s.At, strobedWithoutPower)
}

// findLastByteUnstrobed finds a host that has printed a text, and leaves one more character on the data lines with no strobe.
func (l reasoner) findLastByteUnstrobed(r *explain.Review) {
	const least = 3
	host := l.Ends[0].Part
	sent, _ := l.d.Totals(r.End)
	put, last := explain.LastChange(l.Net, Data, r.End), l.ByteOf(l.Net.At(r.End).Ones)
	endedWell := r.Over && !r.AnyRunning() && !r.AnyFailed()
	isPlainLink := !l.MayBeDamaged() && !l.Ends[1].Part.PassesOn
	onlyPrints := sent >= least && l.d.Phases.Len() <= 1 && isPlainLink
	isText := explain.IsPrintable(last) || slices.Contains([]byte("\r\n\f"), last)
	leavesText := isText && put > explain.LastChange(l.Net, Control, r.End) && r.End-put >= explain.ShortRest
	losesLastByte := endedWell && onlyPrints && leavesText
	if !losesLastByte || r.Explained(host) {
		return
	}
	s := r.Search(r.End)
	s.Root(l.By(l.hostSoftware().Name, put, Data), "%s puts %s on the data lines after its last strobe, so that byte is never sent", host.Name, explain.ByteText(last))
	s.Advice = "Put each byte on the data lines first, and strobe it afterwards."
	r.Report(s, put, neverStrobed)
}
