package ieee1284

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// reasoner says why a cable waits, and reviews it. It implements [explain.Bus].
type reasoner struct {
	explain.Plain
	d *Decoder // At the host's end. It is nil if the port is plugged into nothing.
}

// Explain implements [explain.Explainer].
func (protocol) Explain(l *explain.Link, link bus.Link) {
	l.Data, l.Signals = Data, All
	b := reasoner{Plain: explain.Plain{Link: l}}
	if c, linked := link.(*Cable); linked {
		b.d, l.Bytes, l.Delay, l.Strands = c.Checker, c.Checker.Octets, c.Delay(), c.Strands()
	} else {
		l.Holder = loosePort{l.Net}
	}
	l.Bus = b
}

const floatingText = "they float high, which looks like busy and out of paper"

// WhyLevel implements [explain.Bus].
func (l reasoner) WhyLevel(s *explain.Search, c explain.Level, wire uint64, stays engine.Cause) {
	side := l.Side(c.End)
	far, names := l.Ends[1-side].Part, Wires.Of(l.Across(wire, side))
	ofPeripheral := side == 0 && wire&Status != 0
	all, words := l.Floating(wire)
	switch {
	case len(names) == 0:
		s.Root(stays, "the cable has no wire for it")
	case !far.Powered(s.At) && !ofPeripheral:
		s.Unpowered(far)
	case !far.Powered(s.At):
		stays.At, stays.Part = s.PowerChange(far), far.Name
		if stays.At == 0 {
			stays.Wires = all
		}
		s.Root(stays, "%s, and nothing drives %s: %s", s.PowerText(far), words, floatingText)
		s.Advice = "Switch " + far.Name + " on."
	case s.StillRunning:
		s.AskAcross(l.Link, far, names[0])
	case far.Probe && ofPeripheral && !l.drives(s.At, Status):
		stays.Part, stays.Wires = far.Name, all
		s.Add(stays, "%s does not drive %s, as if it were off or unplugged: %s", far.Name, words, floatingText)
		s.Ask(far, names[0])
	case far.Probe && ofPeripheral && !l.drives(s.At, wire):
		stays.Part = far.Name
		s.Root(stays, "%s does not drive %s, so it floats high", far.Name, names[0])
	case ofPeripheral && c.High == (wire&readyStatus != 0) && l.awaitsByte(s.At, far):
		stays.Part = far.Name
		s.Root(stays, "%s rests with %s %s as it waits for a byte, but that line should rest %s", far.Name, names[0], explain.LevelText(!c.High), explain.LevelText(c.High))
		s.Owed.Source, s.Advice = compatibilityClause, fmt.Sprintf("See whether %s drives %s upside down, or has left out the step that returns it to rest.", far.Name, names[0])
	case ofPeripheral && l.blameWrongMode(s, far):
	case ofPeripheral && l.blameLastStrobe(s):
	case !l.blameMissedPulse(s, c, wire, stays):
		s.AskAcross(l.Link, far, names[0])
	}
}

// drives reports whether the peripheral drives any of some wires.
func (l reasoner) drives(at engine.Time, wires uint64) bool {
	return explain.Drivers(l.Far, at, wires, true) != nil || explain.Drivers(l.Far, at, wires, false) != nil
}

// awaitsByte reports whether a scripted peripheral is between bytes in compatibility mode.
func (l reasoner) awaitsByte(at engine.Time, p *explain.Part) bool {
	wait := p.Model.Script(at).Wait
	awaitsStrobe := p.Probe && wait.Wire == "nStrobe" && !wait.High
	return awaitsStrobe && l.Strands == nil && l.phaseAt(at) == Compatibility
}

func (l reasoner) phaseAt(at engine.Time) Phase { return Phase(l.d.Phases.At(at)) }

// hostSoftware returns the part whose script works the host's port: its processor, or else the port itself.
func (l reasoner) hostSoftware() *explain.Part {
	return cmp.Or(l.Ends[0].Part.Processor, l.Ends[0].Part)
}

// blameWrongMode finds a host that strobes data, or waits to, though its last request has not led to a mode that takes any.
func (l reasoner) blameWrongMode(s *explain.Search, p *explain.Part) bool {
	all, phase := l.verdicts(s.At), l.phaseAt(s.At)
	if len(all) == 0 || l.MayBeDamaged() || phase == Compatibility {
		return false
	}
	v, host := all[len(all)-1], l.hostSoftware()
	c := l.By(host.Name, v.at, Select)
	switch {
	case !v.accepted && explain.LastChange(l.Net, NSelectIn, s.At) < v.at:
		s.Add(c, "%s refused the request 0x%02X at %v, and %s has carried on without terminating", p.Name, byte(v.request), v.at.Rounded(), host.Name)
		s.Advice = "Check the request, and read Select for the answer before going on."
	case phase == NibbleMode && l.Net.At(s.At).Low(NStrobe):
		s.Add(c, "%s strobes a byte, but the request 0x%02X has put the link in nibble mode, where the host sends none", host.Name, byte(v.request))
		s.Advice = "Terminate nibble mode before sending; or, if another mode was meant, put its request on the data lines before negotiating."
	default:
		return false
	}
	s.Blamed, s.Final = host.Name, true
	return true
}

// blameMissedPulse finds that the pulse which software waits for has come and gone, and that the waiter has made no edge since.
func (l reasoner) blameMissedPulse(s *explain.Search, c explain.Level, wire uint64, stays engine.Cause) bool {
	const longestPulse = 20 * engine.Microsecond
	waiter, own := c.End.Part.Controller(), Control|Data
	if l.Side(c.End) == 1 {
		own = Status
	}
	// The host's answer comes after its own edge. A peripheral that is waited for has missed a strobe if it never answered.
	wantsAnswer := wire&(NAck|Busy) != 0 && c.High == (wire == Busy)
	wantsStrobe := wire == NStrobe && !c.High
	polled := len(s.Causes) == 2 && wantsAnswer
	unanswered := len(s.Causes) > 2 && c.End.Part.Probe && wantsStrobe
	mayHaveMissed := waiter != nil && (polled || unanswered)
	if !mayHaveMissed || stays.At == 0 || l.phaseAt(s.At) != Compatibility {
		return false
	}
	began := explain.LastChange(l.Net, wire, stays.At-l.Delay-2*engine.Nanosecond)
	if began == 0 || stays.At-began > longestPulse || explain.LastChange(l.Net, own&^NStrobe, s.At) > began {
		return false
	}
	if polled && explain.LastChange(l.Net, NStrobe, s.At) > stays.At+longestPulse {
		return false
	}
	s.Add(l.By(waiter.Name, began, wire), "%s was %s for only %v, at %v, and %s has missed that pulse", c.Wire, explain.LevelText(c.High), (stays.At - began).Rounded(), began.Rounded(), waiter.Name)
	s.MarkAsGuess()
	s.Blamed, s.Advice = waiter.Name, "Look sooner, or wait for a level that lasts, or take the pulse as an interrupt."
	return true
}

// WhyMove implements [explain.Bus].
func (l reasoner) WhyMove(s *explain.Search, c explain.Move) {
	if c.Topic == explain.Negotiation {
		l.whyNotNegotiated(s, c.End.Part)
		return
	}
	l.Plain.WhyMove(s, c)
}

// Floating implements [explain.Bus].
func (reasoner) Floating(wire uint64) ([]string, string) {
	names := Wires.Of(wire)
	if wire&Status == 0 {
		return names, names[0]
	}
	return slices.Concat(names, Wires.Of(Status&^wire)), names[0] + " or any other status line"
}

// Progress implements [explain.Bus].
func (l reasoner) Progress(at engine.Time) string {
	if l.d == nil {
		return ""
	}
	crossed, _ := l.d.Totals(at)
	if l.d.compat.modeInDoubt && l.d.strobeAt <= at { // The decoder counts that byte only once it knows the mode.
		crossed++
	}
	if crossed == 0 {
		return ""
	}
	return fmt.Sprintf(", at byte %d", crossed)
}

// BlameWire implements [explain.Bus].
func (l reasoner) BlameWire(s *explain.Search, d explain.Damage) {
	c := l.On(d.First, d.Wire)
	// The host sees every status line high, while the peripheral drives several low.
	floats := l.Net.At(s.At).High(Status) && bits.OnesCount64(l.DamageAt(s.At)[explain.Broken]&Status) > 1
	if d.Kind == explain.Broken && d.Wire&Status != 0 && floats {
		var words string
		c.Wires, words = l.Floating(d.Wire)
		s.Root(c, "nothing from %s reaches %s at %s: the cable is out or broken, and %s", l.Ends[1].Part.Name, words, l.Ends[0].Part.Name, floatingText)
	} else {
		s.Root(c, "%s", l.Describe(d, s.At, wireTitle(d.Wire)))
	}
	s.Advice = "Repair the wire, or try another cable."
}

func wireTitle(wire uint64) string {
	if wire&Data != 0 {
		return fmt.Sprintf("%s (pin %d)", Wires.Of(wire)[0], ConnectorPins(wire)[0])
	}
	return Wires.Of(wire)[0]
}

// RightfulDriver implements [explain.Bus].
func (l reasoner) RightfulDriver(at engine.Time, wires uint64) (*explain.Part, string) {
	host, peripheral := l.Ends[0].Part, l.Ends[1].Part
	levels := l.Net.At(at)
	switch phase := l.phaseAt(at); {
	case l.Strands != nil:
		return nil, ""
	case wires&Data == 0 && wires&Control != 0:
		return host, "the control lines are the host's"
	case wires&Data == 0:
		return peripheral, "the status lines are the peripheral's"
	case phase == EPP && levels.Low(NStrobe):
		return host, "nWrite (nStrobe) is low, so this is the host's write, in which the data lines are the host's"
	case phase == EPP && !levels.High(eppStrobes):
		return peripheral, "nWrite (nStrobe) is high, so this is a read, in which the data lines are the peripheral's"
	case phase == ByteMode || phase == ECPReverse:
		return peripheral, fmt.Sprintf("the link is in %v, where the data lines are the peripheral's", phase)
	case phase == EPP:
		return host, "no EPP read is under way"
	default:
		return host, fmt.Sprintf("the link is in %v, where the data lines are the host's", phase)
	}
}

// whyNotNegotiated says how a peripheral comes to be in compatibility mode.
func (l reasoner) whyNotNegotiated(s *explain.Search, p *explain.Part) {
	host := l.hostSoftware()
	s.AssumeSoundWires()
	if l.blameMissingStrobe(s, host, p) {
		return
	}
	c, phases := l.By(host.Name, 0, NSelectIn), l.d.Phases
	after, left := Negotiation, s.At
	for _, e := range explain.Latest(phases, s.At, explain.MaxScanEntries) {
		if phase := Phase(e.Value); phase != Negotiation {
			after = phase
			if phase == Compatibility {
				left = min(left, e.At)
			}
			continue
		}
		next, _ := phases.After(e.At)
		o, _, _, _ := l.d.Around(max(next.At-1, e.At))
		c.At = e.At
		switch {
		case o.What() != RequestValue:
			c.Part, c.Wires = p.Name, []string{"nAck"}
			s.Add(c, "%s got no answer when it tried to negotiate, at %v", host.Name, e.At.Rounded())
		case after == Termination:
			c.Part, c.Wires = p.Name, []string{"Select"}
			s.Add(c, "%s refused %v at %v, so that mode was never entered", p.Name, Request(o.Byte()), e.At.Rounded())
			p.Model.Reason(s, explain.Consent)
		case left < s.At:
			c.At = left
			s.Add(c, "the link left %v at %v, and %s has negotiated no mode since", Request(o.Byte()), left.Rounded(), host.Name)
		default: // The wires and the peripheral disagree, which only damage explains.
			return
		}
		s.Blamed = c.Part
		return
	}
	l.blameNoNegotiation(s, host)
}

// blameNoNegotiation blames a host that waits for a level which compatibility mode does not give it.
func (l reasoner) blameNoNegotiation(s *explain.Search, host *explain.Part) {
	c := l.By(host.Name, s.At, NSelectIn)
	awaitsTrouble := s.Wanted.End == l.Ends[0] && l.hostRests(s.At) && s.Wanted.High == (Wires.Mask(s.Wanted.Wire)&readyStatus == 0)
	if meaning, isStatus := troubleLevels[s.Wanted.Wire]; isStatus && awaitsTrouble {
		s.Add(c, "in that mode %s %s would mean %s, and %s has never negotiated another mode", s.Wanted.Wire, explain.LevelText(s.Wanted.High), meaning, host.Name)
		s.Blamed = host.Name
		s.Advice = "Check the sense of the test: a ready peripheral has PError low, and Select and nFault high. If another mode is meant, negotiate first."
		return
	}
	s.Add(c, "%s has never negotiated another mode, which begins with nSelectIn high and nAutoFd low together", host.Name)
	s.Blamed = host.Name
	if s.Wanted.Wire == "nAck" && l.hostRests(s.At) {
		s.Advice = "Negotiate first. Or, if the wait is for the pulse that answers a byte, strobe one just before it."
	}
}

// troubleLevels gives what each status line means in compatibility mode when it is not at rest (7.3).
var troubleLevels = map[string]string{"PError": "out of paper", "Select": "off line", "nFault": "an error"}

// hostRests reports whether the control lines are as they are between the bytes of compatibility mode.
func (l reasoner) hostRests(at engine.Time) bool {
	levels := l.Net.At(at)
	return levels.High(NStrobe|NAutoFd) && levels.Low(NSelectIn)
}

// blameMissingStrobe finds a host that wants no other mode: it waits for the answer to a byte that the peripheral has not had.
func (l reasoner) blameMissingStrobe(s *explain.Search, host, p *explain.Part) bool {
	wantsBusy := s.Wanted.Wire == "Busy" && s.Wanted.High
	wantsAck := s.Wanted.Wire == "nAck" && !s.Wanted.High
	if s.Wanted.End != l.Ends[0] || !wantsBusy && !wantsAck {
		return false
	}
	strobed := explain.LastChange(l.Net, NStrobe, s.At)
	if strobed > 0 && l.Net.At(strobed).High(NStrobe) {
		strobed = explain.LastChange(l.Net, NStrobe, strobed-2*engine.Nanosecond)
	}
	unanswered := strobed > explain.LastChange(l.Net, NAck|Busy, s.At)
	switch {
	case unanswered && l.Net.At(strobed).Low(NInit) && l.phaseAt(strobed) == Compatibility:
		s.Add(l.By(host.Name, strobed, NInit), "%s strobed at %v with nInit low, which is a reset, so %s has had no byte to answer", host.Name, strobed.Rounded(), p.Name)
		s.Advice = strobedInReset.Advice
	case wantsBusy && !unanswered && l.hostRests(s.At):
		s.Add(l.By(host.Name, s.At, Busy), "Busy low means that %s is ready, and %s has no strobe left for it to answer", p.Name, host.Name)
		s.Advice = "Wait for Busy low before each byte. A PC's status register inverts that line, so bit 7 set means ready."
	default:
		return false
	}
	s.Blamed = host.Name
	return true
}
