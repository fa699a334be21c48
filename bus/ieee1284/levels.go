package ieee1284

import "github.com/strobe/strobe/engine"

// This file checks the levels that Annex B and clause 5 state beside the edges of a handshake.

const (
	// maxCableDelay is 8.3.1's limit, from one end to the other.
	maxCableDelay = 58 * ns
	// statusSkew is how long firmware may take between setting two status lines that belong together.
	statusSkew = ms
)

// expectLevel warns if a status wire is not at the level that an earlier event should have given it.
func (d *Decoder) expectLevel(wire uint64, high bool, now Event, why string) {
	if d.high(wire) == high || d.origin != negotiated {
		return
	}
	level := "high"
	if high {
		level = "low"
	}
	d.fault(&statusLevels, false, wire, "%s is %s at event %s; %s", wireList(wire), level, now.Label(), why)
}

// checkDataAvailable checks that PError matches nFault as nAck makes the status valid, in nibble and byte mode.
func (d *Decoder) checkDataAvailable(now Event) {
	if (d.phase == NibbleMode || d.phase == ByteMode) && d.canJudge(NFault) {
		d.expectLevel(PError, d.high(NFault), now, "it must match nFault, which tells whether there is data (events 5 and 13)")
	}
}

// checkReceipt finds a byte of byte mode that the host has not acknowledged. Coarse samples may miss the pulse.
func (d *Decoder) checkReceipt() {
	if d.owesReceipt && d.origin == negotiated && d.link.Resolution < tP.least {
		d.fault(&noReceipt, true, NStrobe, "the host went on without pulsing nStrobe (HostClk) for the last byte (events 16 and 17)")
	}
	d.owesReceipt = false
}

// checkReadyInTrouble judges a fall of Busy in compatibility mode.
func (d *Decoder) checkReadyInTrouble() {
	trouble := d.troubleLines()
	if trouble != 0 && d.statusCounts() && !d.chained {
		d.fault(&statusWithoutBusy, false, trouble|Busy, "Busy fell while %s still signals trouble; it must stay high until that is over", wireList(trouble))
	}
}

// checkPaperError judges the time for which PError has been high without nFault low, in compatibility mode.
func (d *Decoder) checkPaperError() {
	c := &d.compat
	if c.paperErrorAlone && d.now-c.paperErrorAt > statusSkew {
		d.faultAt(c.paperErrorAt, &paperWithoutFault, false, PError|NFault, "PError was high for %v with nFault high; a paper error must lower nFault too", d.now-c.paperErrorAt)
	}
	c.paperErrorAlone = false
}

// checkDelay finds a cable that is too long to comply.
func (d *Decoder) checkDelay() {
	if d.link.Delay <= maxCableDelay || d.sink == nil || d.delayReported {
		return
	}
	d.delayReported = true
	d.sink(engine.Finding{
		At: engine.Picosecond, Severity: engine.Warning, Rule: cableDelay.name, Link: d.link.Name, Source: standard + cableDelay.clause, Advice: cableDelay.advice,
		Text: "an edge takes " + d.link.Delay.String() + " to cross the cable; a compliant cable takes at most " + maxCableDelay.String(),
	})
}
