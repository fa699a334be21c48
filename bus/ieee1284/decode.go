package ieee1284

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/engine/trace"
)

// Decoder names the edges of a cable, collects its bytes and, after [Decoder.Check], judges them.
//
// Each phase is a function that is given the wires that have changed. It names one event, and returns the wires
// that the event accounts for, or 0 if no event is left.
type Decoder struct {
	Edges   *engine.Column // Of [Edge].
	Octets  *engine.Column // Of [Octet]: one of kind Begun as each handshake starts, and the byte when it is latched.
	Phases  *engine.Column // Of [Phase].
	OnOctet func(at engine.Time, o Octet)

	scope     *engine.Scope
	totals    *engine.Column // The running counts that [Decoder.Totals] returns.
	owedEdges *engine.Column // Of [owedEdge].
	traffic   bus.Traffic

	now             engine.Time
	levels, was     uint64 // Z and X read as 1, as they do to the parts.
	started         bool
	flushed         bool
	phase           Phase
	last            Event // The last step of the present handshake.
	origin          origin
	configuredPhase Phase
	// deferred marks a change of the data lines that has no event yet, since the next edge decides which event it is.
	deferred     bool
	deferredAt   engine.Time
	deferredEdge Edge
	begun        bool // The start of the present byte is in Octets.
	chained      bool // A command packet has been seen.
	// unexplained counts the edges of a handshake that made no event.
	unexplained int
	// When the lines that a strobe qualifies last changed, and when that strobe last fell.
	dataAt, statusAt, strobeAt engine.Time

	compat compatState
	session
	checker
}

// origin is how the decoder knows the mode.
type origin uint8

const (
	negotiated origin = iota
	configured        // By the bench.
	inferred          // From cycles that no other mode has.
)

// session is the state that lasts from one negotiation to its termination.
type session struct {
	request     Request
	accepted    bool
	linked      bool        // The request is a further byte of the extensibility link.
	assumed     bool        // The capture began after the request, so request and accepted are stand-ins.
	idle        bool        // In the reverse idle or interrupt phase.
	collided    bool        // The host began to terminate while idle, so the peripheral's interrupt may collide with that (7.8).
	half        bool        // The low nibble has crossed.
	partial     bool        // The low nibble crossed before the capture began.
	value       byte        // The reverse byte, as far as it has come.
	owesReceipt bool        // In byte mode, the host has yet to pulse nStrobe for a byte.
	holdoff     bool        // In ECP forward, Busy has risen with no strobe.
	runs        [2]runCount // By direction.
	cycle       cycle
	id          deviceID
}

// NewDecoder returns a decoder that records in s. Feed it with [Decoder.See].
func NewDecoder(s *engine.Scope) *Decoder {
	d := &Decoder{
		Edges:     s.Column("edges").InTier(trace.Wires),
		Octets:    s.Column("octets").InTier(trace.Transfers),
		Phases:    s.Column("phases").Keep(),
		totals:    s.Column("totals").InTier(trace.Transfers),
		owedEdges: s.Column("owed").InTier(trace.Wires),
		scope:     s,
		last:      eventCompatReady,
	}
	d.statusAt = longAgo
	d.compat.forget()
	d.setLimits()
	return d
}

// Modes lists the modes that a bench can fix for a link that never negotiates.
var Modes = []string{"compatibility", "nibble", "byte", "ecp", "epp"}

// Assume keeps the link in one of [Modes], whatever nSelectIn does. Call it before the first levels.
func (d *Decoder) Assume(mode string) {
	for _, p := range []Phase{Compatibility, NibbleMode, ByteMode, ECPForward, EPP} {
		if phases[p].mode == mode {
			d.origin, d.configuredPhase = configured, p
			d.restart()
		}
	}
}

// See takes the next levels of the cable.
func (d *Decoder) See(at engine.Time, l engine.Levels) {
	if d.link.Missing != 0 {
		d.seePartial(at, l)
	} else {
		d.see(at, l)
	}
}

func (d *Decoder) see(at engine.Time, l engine.Levels) {
	levels := l.Ones | l.Unknown
	if at == 0 || !d.started {
		d.started, d.now = true, at
		d.levels, d.floating = levels, l.Unknown&^l.Ones
		d.up = l.Ones & logicHighs
		return
	}
	if d.now == 0 {
		d.checkInitialLevels()
	}
	if at-d.now >= minRest {
		d.recordRest(at)
	}
	changed := levels ^ d.levels
	d.now, d.was, d.levels = at, d.levels, levels
	if changed&logicHighs != 0 {
		d.floating = l.Unknown &^ l.Ones
		d.power(changed)
		return
	}
	if l.Unknown|d.floating != 0 {
		d.checkFloating(l.Unknown &^ l.Ones)
	}
	if at-d.since > d.allowed && d.handleTimeout(changed) {
		return
	}
	// Two events can share a sample, so each step takes its wires out of the change and the rest is tried again.
	for used := changed; changed != 0 && used != 0; changed &^= used {
		switch {
		case d.phase == ECPForward && changed&^(NStrobe|Busy|NAutoFd|Data) == 0:
			used = d.ecpForward(changed)
		case d.phase == Compatibility:
			used = d.compatibility(changed)
		case d.phase == Termination:
			used = d.termination(changed)
		case d.phase == EPP:
			used = d.epp(changed)
		default:
			used = d.active(changed)
		}
	}
	if changed&(NStrobe|NAutoFd|NAck) != 0 || changed&statusLines != 0 && d.phase == NibbleMode {
		d.unexplained++
	}
}

// checkInitialLevels starts a negotiation if the host has made event 1 at time zero, where there are levels but no edges.
func (d *Decoder) checkInitialLevels() {
	if d.phase == Compatibility && d.requestsNegotiation() {
		d.startNegotiation()
	}
}

// active follows the phases that last while nSelectIn is high.
func (d *Decoder) active(changed uint64) (used uint64) {
	switch {
	case d.origin == inferred && changed&(NSelectIn|NInit|NAck) != 0:
		d.restart()
		return d.compatibility(changed)
	case d.last == 1:
		return d.awaitEvent2(changed)
	case d.origin == negotiated && d.fell(changed, NSelectIn):
		return d.leaveMode()
	}
	switch d.phase {
	case Negotiation:
		return d.negotiation(changed)
	case NibbleMode, ByteMode:
		return d.reverse(changed)
	case ECPForward:
		return d.ecpForward(changed)
	case ECPReverse:
		return d.ecpReverse(changed)
	case ECPRecovery:
		return d.ecpRecovery(changed)
	}
	return 0
}

// power follows the Logic High wires (7.1). The other edges of that instant are the supply's, not a handshake's.
func (d *Decoder) power(changed uint64) {
	d.abandonWait()
	d.confirmStrobe()
	if d.up&changed != 0 || d.phase != Negotiation { // A host may ask before the peripheral is there to answer.
		d.restart()
	}
	d.down = d.down&^changed | changed&logicHighs&^d.levels
	d.up = d.levels & logicHighs
	d.poweredAt, d.powerUpJudged = d.now, false
	d.compat.wasReady = false
	if changed&HostLogicHigh != 0 {
		d.nameWith(eventHostPower, 0, d.high(HostLogicHigh))
	}
	if changed&PeripheralLogicHigh != 0 {
		d.nameWith(eventPeripheralPower, 0, d.high(PeripheralLogicHigh))
	}
}

// restart puts the link where it is after a reset, with no handshake.
func (d *Decoder) restart() {
	d.session = session{}
	d.last, d.allowed = eventCompatReady, engine.Never
	d.compat.forget()
	if d.origin == inferred {
		d.origin = negotiated
	}
	d.enter(d.configuredPhase)
}

// Flush names a last change of the data lines and judges what is overdue, once no more levels will come.
func (d *Decoder) Flush() {
	if !d.flushed {
		d.owedEdges.Add(d.now, uint64(d.owed()))
	}
	d.flushed = true
	d.now = max(d.now, d.scope.Now())
	d.confirmStrobe()
	d.recordDeferred()
	d.checkUnfinished()
}

// recordDeferred records the edge that [Decoder.deferEdge] has kept back, if there is one.
func (d *Decoder) recordDeferred() {
	if d.deferred {
		d.deferred = false
		d.Edges.Add(d.deferredAt, uint64(d.deferredEdge))
	}
}

func dataOf(levels uint64) byte { return byte(engine.Levels{Ones: levels}.Field(Data)) }

func (d *Decoder) data() byte { return dataOf(d.levels) }

func (d *Decoder) high(wires uint64) bool { return d.levels&wires == wires }

func (d *Decoder) low(wires uint64) bool { return d.levels&wires == 0 }

func (d *Decoder) rose(changed, wire uint64) bool { return changed&d.levels&wire != 0 }

func (d *Decoder) fell(changed, wire uint64) bool { return changed&^d.levels&wire != 0 }

// nameWith records the present edge as e. See [newEdge] for b and flag.
func (d *Decoder) nameWith(e Event, b byte, flag bool) {
	d.recordDeferred()
	d.Edges.Add(d.now, uint64(newEdge(e, b, flag)))
}

// name records the present edge as e, and returns the wires that it accounts for.
func (d *Decoder) name(e Event, wires uint64) uint64 {
	if d.phase == ECPForward {
		d.nameWith(e, d.data(), d.low(NAutoFd))
	} else {
		b, flag := d.subject(e)
		d.nameWith(e, b, flag)
	}
	return wires
}

// subject returns the byte that an event concerns, and its flag.
func (d *Decoder) subject(e Event) (b byte, flag bool) {
	switch {
	case e >= 4 && e <= 6, e == 54, e == 55:
		return byte(d.request), d.accepted
	case e == 7:
		return 0, d.idle
	case e == 13, e == eventAttention:
		return 0, d.low(NFault)
	case d.phase == NibbleMode && e >= 8 && e <= 10:
		return nibbleOf(d.levels), true
	case d.phase == ECPReverse:
		return d.data(), d.low(Busy)
	case d.phase == EPP:
		return d.data(), d.cycle.read
	}
	return d.data(), false
}

// step records an edge that answers the last one, and starts the clock on the next.
func (d *Decoder) step(e Event, wires uint64) uint64 {
	d.answered()
	d.await(e)
	d.last = e
	return d.name(e, wires)
}

// within records an edge that prepares an answer: the clock runs on.
func (d *Decoder) within(e Event, wires uint64) uint64 {
	d.last = e
	return d.name(e, wires)
}

// deferEdge notes a change of the data lines, which is e unless the next edge renames it. command is the wire that is
// low for a command, if there is one.
func (d *Decoder) deferEdge(e Event, wires, command uint64) uint64 {
	d.recordDeferred()
	d.deferred, d.deferredAt, d.dataAt = true, d.now, d.now
	d.deferredEdge = newEdge(e, d.data(), command != 0 && d.low(command))
	return wires
}

func (d *Decoder) renameDeferred(e Event) {
	d.deferredEdge = newEdge(e, d.deferredEdge.Byte(), d.deferredEdge.flag())
}

func (d *Decoder) enter(p Phase) {
	d.phase = p
	d.Phases.Set(d.now, uint64(p))
}

// begin marks the start of a byte's handshake: at its data, if that has just been put out.
func (d *Decoder) begin() {
	at := d.now
	if d.deferred {
		at = d.deferredAt
	}
	d.begun = true
	d.Octets.Add(at, uint64(Begun))
}

// latch records a byte that has crossed, and counts it.
func (d *Decoder) latch(at engine.Time, o Octet) {
	if !d.begun {
		d.Octets.Add(at, uint64(Begun))
	}
	d.begun = false
	d.Octets.Add(at, uint64(o))
	if w := o.What(); w == DataByte || w == Count {
		d.traffic.Add(at, o.Copies())
		d.totals.Add(at, uint64(d.traffic.Payload)<<32|uint64(uint32(d.traffic.Wire)))
	}
	if d.OnOctet != nil {
		d.OnOctet(at, o)
	}
}

// Around returns the byte whose handshake is under way at t, or else the last one before it, with the times at
// which it began and was latched.
func (d *Decoder) Around(t engine.Time) (o Octet, start, end engine.Time, ok bool) {
	value, start, end, ok := bus.Around(d.Octets, t)
	return Octet(value), start, end, ok
}

// Totals counts the data and count bytes that had crossed the cable by t, either way, and those that they stand for.
func (d *Decoder) Totals(t engine.Time) (crossed, meant int) {
	totals := d.totals.At(t)
	return int(uint32(totals)), int(totals >> 32)
}
