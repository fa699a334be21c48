package ieee1284

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/strobe/strobe/engine"
)

// Link is what the checker is told of a cable: names for its findings, and the time that an edge takes to cross.
type Link struct {
	Name, Host, Peripheral string
	Delay                  engine.Time
	// Resolution is a capture's sample period. A time is a fault only if it is wrong by more than this, and a limit
	// that is finer is not judged.
	Resolution engine.Time
	Missing    uint64 // The wires that a capture lacks. They draw no finding, and such a data line reads as 0.
	Captured   bool   // The levels of time zero may be of any age.
}

// checker is the decoder's state for judging. It sets no timer: a missed limit is found at the next edge, or at
// [Decoder.Flush], and its finding is dated when the limit ran out.
type checker struct {
	link Link
	sink func(engine.Finding)

	limits   [128]engine.Time // For the answer to each event, as the host's connector sees it.
	awaited  Event            // The event that awaits its answer.
	since    engine.Time      // When that event came.
	allowed  engine.Time      // How long the answer may take.
	optional bool             // The answer may fail to come, but may not come late.

	up, down      uint64 // The Logic High wires that are high, and those that have fallen. Some devices have none.
	poweredAt     engine.Time
	powerUpJudged bool // The 500 ms since poweredAt are over, and the wires that still floated have been reported.
	delayReported bool
	gaveEvent2    bool        // The peripheral has answered a negotiation.
	floating      uint64      // The wires that are Z.
	abortedAt     engine.Time // When the host cut off a peripheral that drove the data lines.
	hostTimeoutAt engine.Time // When the host timed out.
}

// Check has the decoder report what breaks the standard. The levels must be those at the host's connector. Limits
// hold at the driver (Annex A), so the cable's round trip is taken off the peripheral's answers.
func (d *Decoder) Check(l Link, report func(engine.Finding)) {
	d.link, d.sink = l, report
	d.setLimits()
}

func (d *Decoder) setLimits() {
	d.allowed = engine.Never
	for e := range d.limits {
		d.limits[e] = engine.Never
		if a, ok := answers[Event(e)]; ok && a.rule.most >= d.link.Resolution {
			d.limits[e] = a.rule.most + d.link.Resolution
			if Event(e).ByHost() && a.wire&Status != 0 {
				d.limits[e] += 2 * d.link.Delay
			}
		}
	}
}

// compliant reports whether the peripheral claims IEEE 1284. An older peripheral is held only to the limits for
// compatible devices (4.3).
func (d *Decoder) compliant() bool { return d.gaveEvent2 || d.high(PeripheralLogicHigh) }

// await starts the clock on the answer to an event.
func (d *Decoder) await(e Event) {
	d.awaited, d.since = e, d.now
	d.allowed, d.optional = d.limits[e&0x7F], false
}

// answered ends the wait for an answer that has come.
func (d *Decoder) answered() {
	if d.now-d.since > d.allowed {
		d.reportLate("came")
	}
	d.allowed = engine.Never
}

// abandonWait ends the wait for an answer that has not come.
func (d *Decoder) abandonWait() {
	if d.now-d.since > d.allowed && !d.optional {
		d.reportLate("had not come")
	}
	d.allowed = engine.Never
}

// handleTimeout deals with an edge that comes when an answer is overdue. The end that was kept waiting may time out (6.7),
// and whatever it does then is in order. The result is true if the peripheral has timed out, which ends the mode.
func (d *Decoder) handleTimeout(changed uint64) bool {
	owed := answers[d.awaited].wire
	switch {
	case d.phase == Compatibility || d.phase == EPP || d.optional:
	case owed&Status != 0 && changed&Control != 0:
		d.abandonWait()
		d.hostTimeoutAt = d.now
	case owed&Control != 0 && changed&(NAck|PError|Select|Busy) != 0:
		d.abandonWait()
		d.restart()
		d.step(eventLapse, 0)
		return true
	}
	return false
}

// reportLate reports the awaited answer as over its limit. how is "came" or "had not come".
func (d *Decoder) reportLate(how string) {
	a := answers[d.awaited]
	cause := cmp.Or(map[Event]string{eventCompatStrobe: "nStrobe fell", eventCompatAck: "nAck fell"}[d.awaited], "event "+d.awaited.Label())
	took := d.now - d.since - (d.allowed - a.rule.most)
	d.faultAt(d.since+d.allowed, a.rule, a.wire&Control != 0, a.wire, "%s %s %v after %s; %s allows at most %v", a.what, how, took, cause, a.rule.symbol, a.rule.most)
}

// atLeast checks that the present edge is not too soon after another. The peripheral is blamed if it drives any of wires.
func (d *Decoder) atLeast(r *rule, from engine.Time, wires uint64, edge, after string) {
	if took := d.now - from; took+d.link.Resolution < r.least && (from > 0 || !d.link.Captured) {
		d.fault(r, wires&Status == 0, wires, "%s %v after %s; %s asks for at least %v", edge, took, after, r.symbol, r.least)
	}
}

// exceeds reports whether a time is surely over a rule's limit.
func (d *Decoder) exceeds(r *rule, took engine.Time) bool {
	return took-d.link.Resolution > r.most && r.most >= d.link.Resolution
}

// reportOutOfOrder blames the driver of a control or status wire for its present edge.
func (d *Decoder) reportOutOfOrder(wire uint64, when string) {
	if d.now == d.hostTimeoutAt {
		return
	}
	wire &= -wire
	edge := "fell"
	if d.high(wire) {
		edge = "rose"
	}
	d.fault(&eventOrder, wire&Control != 0, wire, "%s %s %s", wireList(wire), edge, when)
}

// reportStray reports the first of some wires, if there are any, as out of order, and returns that wire.
func (d *Decoder) reportStray(wires uint64, when string) uint64 {
	if wires != 0 {
		d.reportOutOfOrder(wires, when)
	}
	return wires & -wires
}

// reportUnsteady reports a change of wires that must hold. The strobe's own instant is still their setup, since T_D is 0, and
// so is a capture's next sample.
func (d *Decoder) reportUnsteady(byHost bool, wires uint64, while string) uint64 {
	if d.now-d.strobeAt > d.link.Resolution || d.phase == NibbleMode || d.phase == ByteMode {
		d.fault(&dataHold, byHost, wires, "%s changed while %s, when it must hold", wireList(wires), while)
	}
	return wires
}

// checkDriven checks that something drives the wires that are being latched.
func (d *Decoder) checkDriven(wires uint64, byHost bool) {
	wires &= d.floating
	if wires != 0 {
		d.fault(&floatingData, byHost, wires, "nothing drives %s as the byte is latched", wireList(wires))
	}
}

// checkFloating judges the wires that are now Z. While both ends have power, no control or status wire should become so.
func (d *Decoder) checkFloating(wires uint64) {
	d.checkStillFloating()
	d.blameFloating(d.now, wires&^d.floating, "has been let go, and floats")
	d.floating = wires
}

func (d *Decoder) checkStillFloating() {
	if due := d.poweredAt + floatingLine.most; d.now > due && !d.powerUpJudged {
		d.blameFloating(due, d.floating, "still floats 500 ms after Logic High rose, by when it must be valid")
		d.powerUpJudged = true
	}
}

func (d *Decoder) blameFloating(at engine.Time, wires uint64, how string) {
	for _, side := range []uint64{Control, Status} {
		if wires&side != 0 && d.up == logicHighs {
			d.faultAt(at, &floatingLine, side == Control, wires&side, "%s %s", wireList(wires&side), how)
		}
	}
}

// checkRelease judges the first change of the data lines after an abort that found the peripheral driving them.
func (d *Decoder) checkRelease() {
	if took := d.now - d.abortedAt - 2*d.link.Delay; d.abortedAt != 0 && d.high(Data) && d.exceeds(&busRelease, took) {
		d.faultAt(d.now-took+busRelease.most, &busRelease, false, Data, "the data lines were let go %v after the host aborted; at most %v is allowed", took, busRelease.most)
	}
	d.abortedAt = 0
}

// checkUnfinished judges what is left unfinished when the wires end.
func (d *Decoder) checkUnfinished() {
	d.abandonWait()
	d.checkLongStrobe("nStrobe had not risen")
	d.compat.strobing = false
	d.checkStillFloating()
	d.checkPaperError()
	if d.now-d.since > tL.most { // Otherwise the run has been cut off in mid-flow.
		d.checkID()
		if d.last == 32 {
			d.checkCount(forward, "the host sent no more")
		}
		if d.last == 46 {
			d.checkCount(backward, "the peripheral sent no more")
		}
	}
}

func (d *Decoder) fault(r *rule, byHost bool, wires uint64, format string, args ...any) {
	d.faultAt(d.now, r, byHost, wires, format, args...)
}

func (d *Decoder) faultAt(at engine.Time, r *rule, byHost bool, wires uint64, format string, args ...any) {
	// With either end off, the wires mean nothing (5.8, 5.12).
	if d.sink == nil || d.down != 0 || !d.canJudge(wires) {
		return
	}
	f := engine.Finding{
		At: at, Severity: engine.Error, Rule: r.name, Link: d.link.Name, Part: d.link.Peripheral, Wires: Wires.Of(wires),
		Text: fmt.Sprintf(format, args...), Source: standard + cmp.Or(r.clause, phases[d.phase].clause), Advice: r.advice,
	}
	if byHost {
		f.Part = d.link.Host
	}
	if r.warning {
		f.Severity = engine.Warning
	}
	if d.compat.modeInDoubt {
		d.compat.pending = append(d.compat.pending, f)
		if len(d.compat.pending) > maxPending {
			d.confirmStrobe()
		}
		return
	}
	d.sink(f)
}

// maxPending is more findings than one cycle of another mode can draw.
const maxPending = 8

// wireList names wires for a message.
func wireList(wires uint64) string {
	names := Wires.Of(wires)
	if wires&Data == Data {
		names = append(Wires.Of(wires&^Data), "D0–D7")
	}
	return strings.Join(names, ", ")
}
