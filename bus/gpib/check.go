package gpib

import (
	"fmt"

	"github.com/strobe/strobe/engine"
)

const (
	ns = engine.Nanosecond
	us = engine.Microsecond
)

// lateAcceptorWindow is how long after ATN an acceptor that turns up counts as late. A later acceptor has only just come on line.
const lateAcceptorWindow = 10 * us

// minAnswerTime is shorter than any device answers in. Between samples further apart, NRFD or NDAC may pulse unseen.
const minAnswerTime = 10 * ns

// Link describes the bus that the checker judges.
type Link struct {
	Name string
	// Resolution is a capture's sample period. A time is a fault only if it is wrong by more than this, and a limit
	// that is finer is not judged.
	Resolution engine.Time
	Missing    uint64 // The wires that a capture lacks. They draw no finding.
	// Net, if the bus is simulated, says who pulls a wire. That names the part at fault, and shows two talkers in
	// step, whose levels are those of one.
	Net *engine.Net
}

type checker struct {
	link   Link
	report func(engine.Finding)

	dataAt, atnAt, ifcAt, renAt, eoiAt engine.Time // When each last changed.
	releasedAt                         engine.Time // When a data line last rose.
	contended                          uint64      // The wires that were driven both ways before this change.
	remote                             bool        // REN has been asserted before.
	streaming                          bool        // A data byte has crossed since ATN was released.
	interrupted                        bool        // ATN or IFC has cut into the present byte.
	unanswered                         bool        // No acceptor has shown itself since ATN came.
	eoiUsed                            bool        // The present EOI has met DAV or ATN.
	ended                              bool        // The last data byte had END.
}

// Check has the decoder judge the wires too. Call it before the first levels.
func (d *Decoder) Check(l Link, report func(engine.Finding)) { d.link, d.report = l, report }

// stays reports whether a wire is asserted both before and after the present change.
func (d *Decoder) stays(wire uint64) bool { return d.is&d.was&wire != 0 }

// idle reports whether wires are released both before and after the present change.
func (d *Decoder) idle(wires uint64) bool { return (d.is|d.was)&wires == 0 }

func (d *Decoder) tooSoon(r *rule, since engine.Time) bool {
	return d.now-since+d.link.Resolution < r.limit && (since > 0 || d.link.Net != nil) // A capture starts at any moment.
}

func (d *Decoder) tooLate(r *rule, since engine.Time) bool {
	return d.now-since-d.link.Resolution > r.limit && r.limit >= d.link.Resolution
}

// fault reports a finding about wires. The part at fault is the one that pulls the wires of by, or just has.
func (d *Decoder) fault(r *rule, wires, by uint64, text string) {
	if wires&d.link.Missing&^DIO != 0 {
		return
	}
	f := engine.Finding{
		At: d.now, Severity: engine.Error, Rule: r.name, Link: d.link.Name, Wires: Wires.Of(wires), Text: text,
		Source: standard + r.clause, Advice: r.advice,
	}
	if r.warning {
		f.Severity = engine.Warning
	}
	if net := d.link.Net; net != nil {
		at := d.now
		if d.is&by == 0 {
			at--
		}
		if first, second := firstHolders(net, at, by); second == "" {
			f.Part = first
		}
	}
	d.report(f)
}

func (d *Decoder) atLeast(r *rule, since engine.Time, wires, by uint64, format string) {
	if d.tooSoon(r, since) {
		d.fault(r, wires, by, fmt.Sprintf(format+"; %s is at least %v", d.now-since, r.clause, r.limit))
	}
}

func (d *Decoder) atMost(r *rule, since engine.Time, wires uint64, format string) {
	if d.tooLate(r, since) {
		d.fault(r, wires, wires, fmt.Sprintf(format+"; %s is at most %v", d.now-since, r.clause, r.limit))
	}
}

// check judges a change, before the decoder has acted on it.
func (d *Decoder) check(changed uint64) {
	if changed&(ATN|IFC|REN) != 0 {
		d.checkManagement(changed)
	}
	if (d.is|d.was)&EOI != 0 {
		d.checkEOI(changed)
	}
	if d.unanswered && d.is&(NRFD|NDAC|DAV) != 0 {
		d.unanswered = false
		if d.is&(NRFD|NDAC) != 0 && d.now-d.atnAt <= lateAcceptorWindow {
			d.atMost(&t2, d.atnAt, NRFD|NDAC, "the first acceptor answers ATN after %v")
		}
	}
	if changed&(DIO|EOI)&^d.contended != 0 { // The end of contention is not the talker's doing.
		d.dataAt = d.now
	}
	if changed&d.was&DIO != 0 {
		d.releasedAt = d.now
	}
	switch {
	case d.asserts(DAV):
		d.checkOffer()
	case d.was&DAV != 0:
		d.checkTransfer(changed)
	}
}

func (d *Decoder) checkManagement(changed uint64) {
	if d.stays(DAV) && changed&(ATN|IFC) != 0 {
		d.interrupted = true
	}
	midByte := d.stays(DAV) && d.offered != 0
	switch {
	case d.asserts(ATN) && midByte && d.is&IFC == 0:
		d.fault(&t10, ATN|DAV, ATN, "ATN is asserted in the middle of a data byte, which may be lost or taken for a command")
	case d.releases(ATN) && d.atnAt > 0:
		d.atLeast(&t7, d.atnAt, ATN, ATN, "ATN is asserted for only %v")
	}
	if changed&ATN != 0 {
		d.atnAt, d.streaming = d.now, false
		d.unanswered = d.asserts(ATN) && d.now > 0 && d.is&(NRFD|NDAC|IFC) == 0
	}
	if d.releases(IFC) {
		d.atLeast(&shortIFC, d.ifcAt, IFC, IFC, "IFC is asserted for only %v")
	}
	if changed&IFC != 0 {
		d.ifcAt = d.now
	}
	if d.asserts(REN) && d.remote {
		d.atLeast(&shortREN, d.renAt, REN, REN, "REN is released for only %v")
	}
	if changed&REN != 0 {
		d.renAt, d.remote = d.now, true
	}
}

func (d *Decoder) checkEOI(changed uint64) {
	if d.asserts(EOI) {
		d.eoiAt, d.eoiUsed = d.now, false
	}
	// When ATN goes, a real talker may show what its latches hold, the last message's EOI too, until it has a byte.
	beforeFirstByte := d.atnAt > 0 && !d.streaming
	stale := beforeFirstByte && (d.ended || d.is&DIO != 0)
	unseen := d.link.Net == nil && d.now == 0 || d.link.Missing&ATN != 0 // A capture may lack the edge that EOI came with.
	hasPurpose := stale || unseen || d.is&(DAV|ATN|IFC) != 0
	switch {
	case d.is&EOI != 0 && hasPurpose:
		d.eoiUsed = true
	case d.releases(EOI) && !d.eoiUsed && d.now > d.eoiAt:
		d.fault(&strayEOI, EOI, EOI, fmt.Sprintf("EOI is asserted for %v with no byte, so it ends no message: it must come with DAV", d.now-d.eoiAt))
	}
	polling := d.stays(ATN) && d.stays(EOI) && d.is&DAV == 0
	switch {
	case d.releases(ATN|EOI) && d.wasPoll():
		d.atLeast(&t6, d.identifyAt, ATN|EOI, ATN, "a parallel poll lasts only %v")
	case polling && changed&d.is&DIO != 0:
		d.atMost(&t5, d.identifyAt, changed&d.is&DIO, "a parallel poll is answered after %v")
	}
}

// checkOffer judges the assertion of DAV.
func (d *Decoder) checkOffer() {
	d.interrupted = false
	command := d.is&ATN != 0
	switch {
	case d.stays(NRFD) && d.link.Resolution <= minAnswerTime:
		d.fault(&sourceOrder, DAV|NRFD, DAV, "DAV is asserted while NRFD is low: an acceptor is not ready")
	case d.idle(NRFD|NDAC) && command:
		d.fault(&noListener, NRFD|NDAC, 0, "a command is sent with NRFD and NDAC both high: no device is on the bus to take it")
	case d.idle(NRFD | NDAC):
		d.fault(&noListener, NRFD|NDAC, 0, "data is sent with NRFD and NDAC both high, so there is no listener; by the commands, "+rolesText(d.roles.packed()))
	}
	settling := &t1First
	if d.streaming {
		settling = &t1Later
	}
	if d.now > 0 { // A capture may start inside a byte.
		d.atLeast(settling, d.dataAt, DAV, DAV, "DAV is asserted %v after the data lines or EOI changed")
	}
	if d.tooSoon(&t1Open, d.releasedAt) && !d.tooSoon(settling, d.dataAt) && d.risesUndriven() {
		d.atLeast(&t1Open, d.releasedAt, DAV, DAV, "DAV is asserted %v after open collectors let data lines rise")
	}
	switch {
	case !command:
		d.streaming, d.ended = true, d.is&EOI != 0
		if d.stays(IFC) {
			d.atMost(&t4, d.ifcAt, DAV, "a talker still sends %v into IFC")
		}
	case d.stays(EOI) && d.link.Resolution <= t9.limit:
		d.fault(&t9, EOI|DAV, DAV, "a command is sent while EOI is asserted, which makes the data lines a parallel poll")
	case d.now > 0:
		d.atLeast(&t7, d.atnAt, ATN|DAV, DAV, "DAV is asserted only %v after ATN")
	}
	d.checkOneTalker()
}

// checkTransfer judges a change that finds DAV asserted.
func (d *Decoder) checkTransfer(changed uint64) {
	if d.interrupted {
		if d.releases(DAV) && d.stays(ATN) {
			d.atMost(&t2, d.atnAt, DAV, "the talker lets go of DAV %v after ATN")
		}
		return
	}
	waiting := d.stays(NDAC) && d.offered != 0
	switch {
	case changed&(ATN|IFC) != 0:
	case d.releases(DAV) && waiting && d.link.Resolution <= minAnswerTime:
		d.fault(&sourceOrder, DAV|NDAC, DAV, "DAV is released while NDAC is low: an acceptor has not taken the byte")
	case d.releases(DAV):
	case changed&(DIO|EOI) != 0 && waiting:
		d.fault(&dataHold, changed&(DIO|EOI), DAV, "the byte changes while DAV is asserted and NDAC is low")
	case d.releases(NRFD):
		d.fault(&acceptorOrder, NRFD|DAV, NRFD, "NRFD is released while DAV is still asserted")
	case d.releases(NDAC) && d.idle(NRFD):
		d.fault(&acceptorOrder, NDAC|NRFD, NDAC, "NDAC is released before NRFD is asserted")
	}
	if d.stays(DAV) && d.releases(NDAC) {
		d.checkOneTalker()
	}
}

func (d *Decoder) checkOneTalker() {
	if d.link.Net == nil {
		return
	}
	if first, second := firstHolders(d.link.Net, d.now, DAV|DIO); second != "" {
		d.fault(&twoTalkers, DAV|DIO, 0, first+" and "+second+" both drive the bus at once, so their bytes arrive ORed together")
	}
}

// risesUndriven reports whether the high data lines are left to the terminators. A capture cannot tell.
func (d *Decoder) risesUndriven() bool {
	if d.link.Net == nil || d.releasedAt == 0 || d.is&DIO == DIO {
		return false
	}
	for _, tap := range d.link.Net.Taps() {
		if _, ones := tap.Meant(d.now); ones&DIO != 0 {
			return false
		}
	}
	return true
}
