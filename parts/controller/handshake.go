package controller

import (
	"fmt"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// stepSource is the source handshake. With no acceptor the handshake goes on, and the bus's checker says so.
func (c *controller) stepSource(s *step, wires uint64) {
	allSent := c.phase == generating && len(s.data) == 0
	switch {
	case allSent && s.end && c.lateEOI:
		c.assertWires(gpib.DIO|gpib.EOI, gpib.EOI)
		s.end = false
		c.enterAfter(generating, instrument.T1)
	case allSent:
		c.assertWires(gpib.DIO|gpib.EOI, 0)
		if c.passed {
			c.assertWires(gpib.ATN, 0)
		}
		c.enterAfter(ending, t7)
	case c.phase == generating:
		withEOI := s.end && len(s.data) == 1 && !c.lateEOI
		c.assertWires(gpib.DIO|gpib.EOI, uint64(s.data[0])|engine.WiresIf(gpib.EOI, withEOI))
		c.startAcceptorTimeout()
		c.enterAfter(delaying, instrument.T1)
	case c.phase == delaying && wires&gpib.NRFD == 0:
		c.assertWires(gpib.DAV, gpib.DAV)
		c.offeredAt = c.env.Now()
		if c.job.sends && c.job.timeout < minAcceptorTime {
			c.startTimeout(minAcceptorTime)
		}
		c.enterAfter(transferring, 3*response)
	case c.phase == transferring && wires&gpib.NDAC == 0:
		c.assertWires(gpib.DAV, 0)
		c.checkShortTimeout()
		if s.kind == sendCommands {
			c.passed = c.decodeCommand(s.data[0]) && !c.talker && len(s.data) == 1
		}
		c.recordByte(s.data[0])
		s.data = s.data[1:]
		c.enterAfter(generating, response)
	case c.expired:
		c.giveUp()
	}
}

const shortTimeout = "short-timeout"

// checkShortTimeout reports a write that [minAcceptorTime] has kept waiting for longer than its timeout.
func (c *controller) checkShortTimeout() {
	const ownTime = 10 * response // What a handshake takes with the quickest acceptor.
	if c.job.sends && c.job.timeout < minAcceptorTime && c.env.Now()-c.offeredAt-ownTime > c.job.timeout {
		c.env.Report(engine.Finding{
			Severity: engine.Note, Rule: shortTimeout, Advice: "Have the acceptor hold off with NRFD and not with NDAC, or give a timeout of 1 ms or more.",
			Text: fmt.Sprintf("a write with a timeout of %v has waited %v for a byte to be taken: a byte that is on offer gets at least %v, since taking it back breaks the handshake",
				c.job.timeout, c.env.Now()-c.offeredAt, minAcceptorTime),
		})
	}
}

func (c *controller) recordByte(b byte) {
	c.flow.Note(part.In, part.Slot(b))
	c.flow.Note(part.Out, part.Slot(b))
}

// stepAcceptor is the acceptor handshake. The controller ends up holding NRFD, so that ATN can follow with no byte under way.
func (c *controller) stepAcceptor(s *step, wires uint64) {
	j, dav := c.job, wires&gpib.DAV != 0
	switch {
	case c.phase == readying && !c.expired:
		c.assertWires(gpib.NRFD, 0)
		c.phase = ready
	case (c.phase == ready || c.phase == holdingOff) && dav:
		c.assertWires(gpib.NRFD, gpib.NRFD)
		c.enterAfter(accepting, response)
	case c.phase == accepting:
		c.assertWires(gpib.NDAC, 0)
		c.recordByte(byte(c.latched))
		j.received = append(j.received, byte(c.latched))
		if j.perByte {
			c.startTimeout(0)
		}
		c.phase = accepted
	case c.phase == accepted && !dav:
		c.assertWires(gpib.NDAC, gpib.NDAC)
		isTerminator := s.eos == anyByte || s.eos == int(byte(c.latched))
		atLimit := j.perByte && len(j.received) == MaxPartial
		if c.latched&gpib.EOI != 0 || isTerminator || atLimit {
			c.enterAfter(ending, t7)
		} else {
			c.enterAfter(readying, response)
		}
	case c.expired && c.phase == ready: // The talker may be about to assert DAV.
		c.assertWires(gpib.NRFD, gpib.NRFD)
		c.enterAfter(holdingOff, t10)
	case c.expired:
		j.timedOut = true
		if len(j.received) > 0 && !j.perByte {
			c.env.Abandon(len(j.received), 0)
		}
		c.enterAfter(ending, response)
	}
}
