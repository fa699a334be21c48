package gpib

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// reasoner says why a GPIB waits, and reviews it. It implements [explain.Bus].
type reasoner struct {
	explain.Plain
	d *Decoder
}

// Explain implements [explain.Explainer].
func (protocol) Explain(l *explain.Link, link bus.Link) {
	l.Data, l.Signals, l.WiredOR = DIO, All, true
	l.Sideband = REN | SRQ
	if b, linked := link.(*Bus); linked {
		l.Bytes, l.Bus = b.Decoder.Octets, reasoner{explain.Plain{Link: l}, b.Decoder}
	}
}

// WhyLevel implements [explain.Bus].
func (l reasoner) WhyLevel(s *explain.Search, c explain.Level, wire uint64, _ engine.Cause) {
	switch p := c.End.Part; {
	case c.High:
		l.whyHeldLow(s, p, wire)
	case wire == DAV:
		l.whySilent(s, p)
	case wire == NDAC:
		_, listeners := l.d.addressed(s.At)
		l.whyNoDevice(s, p, listeners, "listen", "NDAC")
	case wire == SRQ:
		l.askLikeliest(s, p, "SRQ")
	default:
		l.askController(s, p)
	}
}

// WhyMove implements [explain.Bus].
func (l reasoner) WhyMove(s *explain.Search, c explain.Move) {
	switch c.Topic {
	case explain.Peer:
		l.askController(s, c.End.Part)
	case explain.RestOfReply:
		l.blameReadEndedOnLF(s, c.End.Part)
	case explain.MessageEnd:
		l.whyMessageOpen(s)
	}
}

// BlameWire implements [explain.Bus].
func (l reasoner) BlameWire(s *explain.Search, d explain.Damage) {
	c, text := l.On(d.First, d.Wire), l.Describe(d, s.At, wireTitle(d.Wire))
	if off := slices.IndexFunc(l.Ends, func(e explain.End) bool { return !e.Part.Powered(s.At) }); d.Kind == explain.StuckLow && off >= 0 {
		c.Part, c.Guess = l.Ends[off].Part.Name, true
		text += fmt.Sprintf("; %s has no power, and may be clamping it", c.Part)
	}
	s.Root(c, "%s", text)
	s.Advice = "Repair the wire or try another cable, and unplug each device in turn to find one that clamps it."
}

// Partners implements [explain.Bus].
func (l reasoner) Partners(s *explain.Search, _ *explain.Part) []*explain.Part {
	return l.addressedOn(s)
}

func wireTitle(wire uint64) string { return Wires.Of(wire)[0] }

// addressOf returns a part's address at a time, and whether it is known to have one.
func addressOf(p *explain.Part, at engine.Time) (Address, bool) {
	a, known, _ := p.Model.Address(at)
	return a, known
}

// holder returns the part that pulls a wire low at a time, or nil.
func (l reasoner) holder(at engine.Time, mask uint64) *explain.Part {
	name, _ := firstHolders(l.Net, at, mask)
	if i := slices.IndexFunc(l.Ends, func(e explain.End) bool { return e.Part.Name == name }); i >= 0 {
		return l.Ends[i].Part
	}
	return nil
}

// sourceAt returns the part that offers a byte at a time. With no acceptor to wait for, a script's DAV may last no time at all.
func (l reasoner) sourceAt(at engine.Time) *explain.Part {
	if p := l.holder(at, DAV); p != nil {
		return p
	}
	return l.holder(at-1, DIO)
}

func (l reasoner) askController(s *explain.Search, p *explain.Part) {
	if c := l.controller(s); c != nil && c != p {
		s.Ask(c, "ATN")
	}
}

// blameMissingQuery finds that an instrument with nothing to say has been sent nothing since it last spoke.
func (l reasoner) blameMissingQuery(s *explain.Search, talker *explain.Part) {
	last, offered, _ := l.d.lastOctet(s.At, isData)
	sent, commands := l.d.Totals(s.At)
	spokeLast := last.End() && l.holder(offered, DAV) == talker
	triggered, _, _ := l.d.lastOctet(s.At, func(o Octet) bool { return o.is(GET) })
	controller := l.controller(s)
	endsAtTalker := !s.Final && !s.StillRunning && s.Blamed == talker.Name
	isIdleInstrument := talker.Scripted && talker.Records && !talker.Model.Script(s.At).Running
	onlyAnswers := talker.Controller() == nil || isIdleInstrument
	needsQuery := onlyAnswers && triggered == 0
	if !endsAtTalker || !needsQuery || controller == nil {
		return
	}
	s.AssumeSoundWires()
	switch {
	case sent == commands:
		s.Add(l.By(controller.Name, s.At, DAV), "%s has never sent it a query", controller.Name)
	case spokeLast:
		s.Add(l.By(controller.Name, s.At, DAV), "%s has read its last reply, and has sent it no query since", controller.Name)
	case l.holder(offered, DAV) == controller && !slices.Contains(l.listenersAt(offered), talker):
		s.Add(l.By(controller.Name, offered, DAV), "%s was no listener for %s's last message", talker.Name, controller.Name)
		s.Blamed, s.Advice = controller.Name, "Read from the address to which the query was written."
		return
	default:
		return
	}
	s.Blamed, s.Advice = controller.Name, "Write a query before each read."
}

// consequences says what it means that a handshake wire stays low.
var consequences = map[uint64]string{
	NDAC: ", so no byte is ever seen as accepted",
	NRFD: ", so no byte can be offered",
}

// addressedOn returns the parts that the commands have made the talker or a listener.
func (l reasoner) addressedOn(s *explain.Search) []*explain.Part {
	talkers, listeners := l.d.addressed(s.At)
	return slices.DeleteFunc(l.Others(nil), func(p *explain.Part) bool {
		own, known := addressOf(p, s.At)
		return !known || !slices.Contains(listeners, own) && !slices.Contains(talkers, own)
	})
}

// controller returns the part that last asserted ATN or, if none has, one whose script might.
func (l reasoner) controller(s *explain.Search) *explain.Part {
	for _, at := range []engine.Time{s.At, explain.LastChange(l.Net, ATN, s.At) - engine.Nanosecond} {
		if p := l.holder(at, ATN); p != nil {
			return p
		}
	}
	if i := slices.IndexFunc(l.Ends, func(e explain.End) bool { return e.Part.Scripted }); i >= 0 {
		return l.Ends[i].Part
	}
	return nil
}

// whyHeldLow explains why a wire is low. Of several parts that pull it, one with no power is the first suspect.
func (l reasoner) whyHeldLow(s *explain.Search, p *explain.Part, mask uint64) {
	name, holders := Wires.Of(mask)[0], explain.Drivers(l.Net, s.At, mask, false)
	holders = slices.DeleteFunc(holders, func(h string) bool { return h == p.Name })
	if len(holders) == 0 {
		s.Root(engine.Cause{At: s.At, Part: p.Name, Link: l.Name, Wires: []string{name}}, "%s holds it low itself", p.Name)
		return
	}
	holder := s.Part(holders[max(slices.IndexFunc(holders, func(h string) bool { return !s.Part(h).Powered(s.At) }), 0)])
	c := s.Causes[len(s.Causes)-1]
	c.Part = holder.Name
	if !holder.Powered(s.At) {
		c.At = s.PowerChange(holder)
		s.Root(c, "%s, and yet holds %s low%s", s.PowerText(holder), name, consequences[mask])
		return
	}
	// An acceptor that waits for the source's next edge has skipped its own.
	wait := holder.Model.Script(s.At).Wait
	holdsUpOffer := mask == NRFD && !wait.High
	holdsUpRelease := mask == NDAC && wait.High
	holdsUpThatEdge := holdsUpOffer || holdsUpRelease
	if holder.Probe && wait.Wire == "DAV" && holdsUpThatEdge {
		s.Root(c, "%s holds it low while it waits for DAV to be %s, which cannot come until it lets go", holder.Name, explain.LevelText(wait.High))
		s.Advice = fmt.Sprintf("Have %s release %s before it waits for DAV.", holder.Name, name)
		return
	}
	if last, _, _ := l.d.lastOctet(s.At, isData); mask == NRFD && last.End() && holder.Scripted {
		s.Add(c, "%s holds it low: it has taken no data since the END of the last message, as in an RFD holdoff that is never released", holder.Name)
	} else {
		s.Add(c, "%s holds it low", holder.Name)
	}
	s.AskAcross(l.Link, holder, name)
}

// whySilent explains why a listener is sent nothing.
func (l reasoner) whySilent(s *explain.Search, p *explain.Part) {
	if c := l.holder(s.At, ATN); c != nil {
		s.Add(l.By(c.Name, s.At, ATN), "%s asserts ATN, so no talker may send", c.Name)
		if c != p {
			s.AskAcross(l.Link, c, "DAV")
		}
		return
	}
	last, offered, taken := l.d.lastOctet(s.At, anyOctet)
	talker := l.holder(offered, DAV)
	talkers, _ := l.d.addressed(s.At)
	isFromAnother := talker != nil && talker != p
	hasSent := last != 0 && isData(last) && isFromAnother
	switch {
	case hasSent && !last.End() && l.d.bytesSinceATN(s.At) > 0:
		l.whyTalkerStopped(s, p, talker, last, taken)
	case hasSent && len(talkers) == 0: // It talks only.
		s.AskAcross(l.Link, talker, "DAV")
	default:
		l.whyNoDevice(s, p, talkers, "talk", "DAV")
		l.blameSharedAddress(s, p)
	}
}

// whyTalkerStopped explains a talker that has stopped short of END. It has either finished without saying so, or is held up.
func (l reasoner) whyTalkerStopped(s *explain.Search, p, talker *explain.Part, last Octet, taken engine.Time) {
	count := spell.Plural(l.d.bytesSinceATN(s.At), "byte")
	_, short := last.Labels()
	lines := Asserted(l.Net.At(s.At)) & DIO
	hasNext := lines != 0 && (byte(lines) != last.Byte() || s.At-taken < explain.MaxResponseTime)
	mayBeOver := !hasNext && talker.Powered(s.At) && l.controller(s) == p
	before := s.Chain
	if !mayBeOver || !endsLine(last) {
		s.Add(l.By(talker.Name, taken, DAV), "the message stops after %s, with no END", count)
		s.AskAcross(l.Link, talker, "DAV")
		asleep := talker.Controller() != nil && talker.Controller().Model.Script(s.At).Asleep
		isHeldUp := s.Final || asleep || s.StillRunning
		if !mayBeOver || isHeldUp {
			return
		}
	}
	s.Chain = before
	s.Add(l.By(talker.Name, taken, EOI), "the reply has arrived and ends in %s, but %s sends no EOI with it, and after %s %s reads on for one", short, talker.Name, count, p.Name)
	s.Blamed, s.Advice = talker.Name, noEOI.Advice
	talker.Model.Reason(s, explain.MessageEnd)
	if !endsLine(last) {
		s.MarkAsGuess()
	}
}

// whyNoDevice explains why none of the devices that the commands have addressed plays its role.
func (l reasoner) whyNoDevice(s *explain.Search, p *explain.Part, addressed []Address, role, wire string) {
	roles, _ := l.d.Roles.Before(s.At)
	c, others := l.On(roles.At, ATN), l.Others(p)
	if controller := l.controller(s); controller != nil {
		c.Part = controller.Name
	}
	if own, known, bySoftware := p.Model.Address(s.At); known && !bySoftware || len(addressed) > 1 {
		addressed = slices.DeleteFunc(addressed, func(a Address) bool { return known && a == own })
	}
	var present []string
	for _, other := range others {
		own, known := addressOf(other, s.At)
		i := slices.IndexFunc(addressed, func(a Address) bool { return a.Primary == own.Primary })
		switch {
		case !known:
		case i >= 0 && (own.Secondary == NoSecondary || own == addressed[i]):
			s.AskAcross(l.Link, other, wire)
			if wire == "DAV" {
				l.blameMissingQuery(s, other)
			}
			return
		default:
			present = append(present, fmt.Sprintf("%s is at %v", other.Name, own))
		}
	}
	// A part whose address is its software's business may be the one that is meant.
	hasUnknownAddress := func(other *explain.Part) bool {
		_, known := addressOf(other, s.At)
		return !known
	}
	if i := slices.IndexFunc(others, hasUnknownAddress); i >= 0 {
		s.Ask(others[i], wire)
		return
	}
	if l.blameIFC(s, role) || l.blameAddressByte(s, p, role, len(addressed) == 0) {
		return
	}
	s.Blamed = c.Part
	if len(addressed) == 0 {
		s.Add(c, "no other device has been addressed to %s", role)
		l.askController(s, p)
		return
	}
	if present == nil {
		present = []string{p.Name + " is alone on the bus"}
	}
	owner := "no device"
	if own, known := addressOf(p, s.At); known && own.Primary == addressed[0].Primary {
		owner = "no device but " + p.Name + " itself"
	}
	s.Add(c, "%v is addressed to %s, but %s has that address: %s", addressed[0], role, owner, explain.List(present))
	s.Advice = "Use the device's address, or give the device this one."
	for _, other := range others {
		if other.Model.Reason(s, explain.Addressing) {
			s.MarkAsGuess()
			return
		}
	}
}

// askLikeliest asks the device that p last spoke to, or failing that any other.
func (l reasoner) askLikeliest(s *explain.Search, p *explain.Part, wanted string) {
	others := l.Others(p)
	if len(others) == 0 {
		s.Root(engine.Cause{Part: p.Name}, "%s is alone on the bus", p.Name)
		return
	}
	addressed := l.addressedOn(s)
	i := slices.IndexFunc(others, func(other *explain.Part) bool { return slices.Contains(addressed, other) })
	if i < 0 {
		s.AssumeSoundWires()
	}
	s.Ask(others[max(i, 0)], wanted)
}

// whyMessageOpen says how the last message to a device came to have no end.
func (l reasoner) whyMessageOpen(s *explain.Search) {
	last, offered, taken := l.d.lastOctet(s.At, isData)
	sender := l.holder(offered, DAV)
	isOpen := last != 0 && !last.End()
	mayYetEnd := s.StillRunning && s.At-taken < 10*explain.MaxResponseTime
	if !isOpen || sender == nil || mayYetEnd {
		return
	}
	c := engine.Cause{At: taken, Part: sender.Name, Link: l.Name, Wires: []string{"EOI"}}
	s.AssumeSoundWires()
	s.Blamed, s.Advice = sender.Name, "End each message with LF, or assert EOI before DAV for its last byte."
	for _, e := range explain.Between(l.d.Edges, taken, s.At) {
		edge := Edge(e.Value)
		if edge.Wire() == ATN {
			break
		}
		if edge.Wire() == EOI && edge.Asserted() {
			c.At = e.At
			s.Add(c, "%s asserted EOI %v after the last byte was accepted, and not with it", sender.Name, (e.At - taken).Rounded())
			return
		}
	}
	s.Add(c, "%s's last byte was no LF, and came without EOI", sender.Name)
}
