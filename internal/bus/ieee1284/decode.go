package ieee1284

import (
	"github.com/strobe/strobe/internal/bus"
	"github.com/strobe/strobe/internal/engine"
)

// Decoder names the edges of a cable and collects its bytes. It follows compatibility mode, negotiation,
// termination and ECP forward.
type Decoder struct {
	Edges   *engine.Column // Of [Edge].
	Octets  *engine.Column // Of [Octet]: one of kind Begun as each handshake starts, and the byte when it is latched.
	Phases  *engine.Column // Of [Phase].
	OnOctet func(at engine.Time, o Octet)

	totals         *engine.Column // Of crossed and meant.
	crossed, meant uint32
	phase          Phase
	last           Event // The last step of the present handshake.
	now            engine.Time
	levels         engine.Levels
	started        bool
	request        Request
	accepted       bool
	copies         int // That the next data byte stands for.
	// held is a change of the data lines. Which event it is depends on what follows it.
	held     bool
	heldAt   engine.Time
	heldEdge Edge
}

// NewDecoder returns a decoder that records in s. Feed it with [Decoder.See].
func NewDecoder(s *engine.Scope) *Decoder {
	return &Decoder{
		Edges: s.Column("edges"), Octets: s.Column("octets"), Phases: s.Column("phases").Keep(), totals: s.Column("totals"),
		last: CompatReady,
	}
}

// See takes the next levels of the cable.
func (d *Decoder) See(at engine.Time, l engine.Levels) {
	changed := l.Changed(d.levels)
	d.now, d.levels = at, l
	if !d.started || at == 0 {
		d.started = true
		return
	}
	// Two events can share a sample, so each step takes its wires out of the change and the rest is tried again.
	for used := changed; changed != 0 && used != 0; changed &^= used {
		switch d.phase {
		case Compatibility:
			used = d.compatibility(changed)
		case Termination:
			used = d.termination(changed)
		default:
			used = d.negotiated(changed)
		}
	}
}

// Flush names a last change of the data lines, once no more levels will come.
func (d *Decoder) Flush() {
	if d.held {
		d.held = false
		d.Edges.Add(d.heldAt, uint64(d.heldEdge))
	}
}

func (d *Decoder) data() byte { return byte(d.levels.Field(Data)) }

func (d *Decoder) rose(changed, wire uint64) bool { return changed&wire != 0 && d.levels.High(wire) }

func (d *Decoder) fell(changed, wire uint64) bool { return changed&wire != 0 && d.levels.Low(wire) }

// name records the present edge as e, and returns the wires that it accounts for.
func (d *Decoder) name(e Event, wires uint64) uint64 {
	d.Flush()
	edge := newEdge(e, d.data(), d.levels.Low(NAutoFd))
	if e >= 4 && e <= 6 {
		edge = newEdge(e, byte(d.request), d.accepted)
	}
	d.Edges.Add(d.now, uint64(edge))
	return wires
}

// step is name for an edge that moves the handshake on.
func (d *Decoder) step(e Event, wires uint64) uint64 {
	d.last = e
	return d.name(e, wires)
}

// hold notes a change of the data lines, which is e unless the next edge renames it.
func (d *Decoder) hold(e Event, wires uint64) uint64 {
	d.Flush()
	d.held, d.heldAt, d.heldEdge = true, d.now, newEdge(e, d.data(), d.levels.Low(NAutoFd))
	return wires
}

func (d *Decoder) rename(e Event) { d.heldEdge = newEdge(e, d.heldEdge.Byte(), d.heldEdge.flag()) }

func (d *Decoder) enter(p Phase) {
	d.phase = p
	d.Phases.Set(d.now, uint64(p))
}

// begin marks the start of a byte's handshake: at its data, if that has just been put out.
func (d *Decoder) begin() {
	at := d.now
	if d.held {
		at = d.heldAt
	}
	d.Octets.Add(at, uint64(Begun))
}

func (d *Decoder) latch(w What, copies int) {
	o := newOctet(d.phase, w, d.data(), copies)
	d.Octets.Add(d.now, uint64(o))
	if w == DataByte || w == Count {
		d.crossed++
		d.meant += uint32(copies)
		d.totals.Add(d.now, uint64(d.meant)<<32|uint64(d.crossed))
	}
	if d.OnOctet != nil {
		d.OnOctet(d.now, o)
	}
}

// compatibility follows 7.3, and the start of a negotiation.
func (d *Decoder) compatibility(changed uint64) (used uint64) {
	l := d.levels
	switch {
	case changed&Data != 0:
		return d.hold(CompatData, Data)
	case changed&(NSelectIn|NAutoFd) != 0 && l.High(NSelectIn) && l.Low(NAutoFd):
		d.rename(0)
		d.begin()
		d.enter(Negotiation)
		return d.step(1, NSelectIn|NAutoFd)
	case d.fell(changed, NInit):
		return d.step(Reset, NInit)
	case d.fell(changed, NStrobe):
		d.begin()
		d.latch(DataByte, 1)
		return d.step(CompatStrobe, NStrobe)
	case d.rose(changed, Busy):
		return d.step(CompatBusy, Busy)
	case d.rose(changed, NStrobe):
		return d.step(CompatStrobeEnd, NStrobe)
	case d.fell(changed, NAck):
		return d.step(CompatAck, NAck)
	case d.rose(changed, NAck):
		return d.step(CompatAckEnd, NAck)
	case d.fell(changed, Busy) && d.last == 28:
		return d.step(29, Busy)
	case d.fell(changed, Busy):
		return d.step(CompatReady, Busy)
	case changed&(PError|Select|NFault) != 0:
		return d.name(CompatStatus, PError|Select|NFault)
	}
	return 0
}

// negotiated follows every phase in which nSelectIn is high.
func (d *Decoder) negotiated(changed uint64) (used uint64) {
	if d.last == 1 && !(d.levels.High(NSelectIn) && d.levels.Low(NAutoFd)) {
		d.enter(Compatibility)
		return d.step(Abandon, NSelectIn|NAutoFd)
	}
	if d.fell(changed, NSelectIn) && !(d.accepted && d.request == RequestEPP && d.phase == OtherMode) {
		if d.levels.Low(NInit) { // 7.2
			d.enter(Compatibility)
			return d.step(Reset, Control)
		}
		if d.last < 6 || d.last == 30 || d.last == 35 || d.last == 36 { // 7.7.2
			d.enter(Compatibility)
			return d.step(Abort, NSelectIn|NAutoFd)
		}
		d.enter(Termination)
		return d.step(22, NSelectIn|NAutoFd)
	}
	switch d.phase {
	case ECPForward:
		return d.ecpForward(changed)
	case Negotiation:
		return d.negotiation(changed)
	}
	if d.request == RequestEPP && d.fell(changed, NInit) {
		d.enter(Compatibility)
		return d.step(Reset, NInit)
	}
	return 0
}

// negotiation follows 7.4, and ECP's setup phase.
func (d *Decoder) negotiation(changed uint64) (used uint64) {
	const answer = PError | Select | NFault | Busy
	l := d.levels
	switch {
	case d.last == 1 && l.Low(NAck) && l.High(PError|Select|NFault):
		return d.step(2, Status)
	case d.last <= 2 && d.fell(changed, NStrobe):
		d.request, d.accepted = Request(d.data()), false
		d.latch(RequestValue, 0)
		return d.step(3, NStrobe)
	case d.last == 3 && l.High(NStrobe|NAutoFd):
		return d.step(4, NStrobe|NAutoFd)
	case (d.last == 4 || d.last == 5) && changed&answer != 0:
		d.accepted = l.High(Select) == d.request.Xflag(true)
		return d.step(5, answer)
	case (d.last == 4 || d.last == 5) && d.rose(changed, NAck):
		d.accepted = l.High(Select) == d.request.Xflag(true)
		if d.accepted && !d.request.IsECP() {
			d.enter(OtherMode)
		}
		return d.step(6, NAck)
	case d.last == 6 && d.accepted && d.fell(changed, NAutoFd):
		return d.step(30, NAutoFd)
	case d.last == 30 && d.rose(changed, PError):
		d.copies = 1
		d.enter(ECPForward)
		return d.step(31, PError)
	}
	return 0
}

// ecpForward follows 7.5.3.
func (d *Decoder) ecpForward(changed uint64) (used uint64) {
	offered := d.last == 35 || d.last == 36
	switch {
	case offered && d.rose(changed, Busy):
		return d.step(36, Busy)
	case d.last == 35 && d.rose(changed, NStrobe):
		return d.step(Withdraw, NStrobe)
	case offered && d.rose(changed, NStrobe):
		d.latchECP()
		return d.step(37, NStrobe)
	case d.fell(changed, Busy):
		if offered {
			return d.name(32, Busy)
		}
		return d.step(32, Busy)
	case !offered && changed&Data != 0:
		return d.hold(34, Data|NAutoFd)
	case !offered && changed&NAutoFd != 0:
		return d.hold(33, NAutoFd)
	case !offered && d.fell(changed, NStrobe):
		d.rename(34)
		d.begin()
		return d.step(35, NStrobe)
	}
	return 0
}

// latchECP takes the byte at event 37. A low HostAck marks a command (6.9).
func (d *Decoder) latchECP() {
	switch b := d.data(); {
	case !d.levels.Low(NAutoFd):
		d.latch(DataByte, d.copies)
		d.copies = 1
	case b < 0x80:
		d.copies = int(b) + 1
		d.latch(Count, 0)
	default:
		d.latch(Channel, 0)
	}
}

// termination follows 7.7.1.
func (d *Decoder) termination(changed uint64) (used uint64) {
	const status = PError | Select | NFault
	switch {
	case d.last == 22 && changed&(Busy|NFault|PError) != 0:
		return d.step(23, Busy|NFault|PError)
	case d.last <= 23 && d.fell(changed, NAck):
		return d.step(24, NAck|Select)
	case d.last == 24 && d.fell(changed, NAutoFd):
		return d.step(25, NAutoFd)
	case d.last == 25 && changed&status != 0:
		return d.step(26, status)
	case d.last >= 25 && d.rose(changed, NAck):
		return d.step(27, NAck)
	case d.last == 27 && d.rose(changed, NAutoFd):
		d.enter(Compatibility)
		return d.step(28, NAutoFd)
	case d.fell(changed, NStrobe), d.fell(changed, NInit), d.rose(changed, NSelectIn):
		// The host has moved on without finishing the handshake.
		d.enter(Compatibility)
		return d.compatibility(changed)
	}
	return 0
}

// Around returns the byte whose handshake is under way at t, or else the last one before it, with the times at
// which it began and was latched.
func (d *Decoder) Around(t engine.Time) (o Octet, start, end engine.Time, ok bool) {
	value, start, end, ok := bus.Around(d.Octets, t)
	return Octet(value), start, end, ok
}

// Totals counts the data and count bytes that had crossed the cable by t, and those that they stand for.
func (d *Decoder) Totals(t engine.Time) (crossed, meant int) {
	totals := d.totals.At(t)
	return int(uint32(totals)), int(totals >> 32)
}
