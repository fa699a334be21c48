package cd1283

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Values of a vector's IT field (Table 10).
const (
	fromPort, fromPipeline, fromBoth = 4, 5, 6

	serviceColumn = "service"
	// unendedColumn is 1 while a request has gone with its cause, and firmware has yet to end it.
	unendedColumn = "service.unended"
	// maskedColumn is the causes of PCISR that have come since a reset while PCIER did not enable them.
	maskedColumn = "service.masked"
)

const (
	serviceIdle = iota
	serviceRequested
	serviceUnderWay
)

var serviceStates = []engine.State{
	serviceIdle:      {Name: "idle"},
	serviceRequested: {Name: "requesting", Wait: engine.Wait{For: "its service request to be acknowledged"}},
	serviceUnderWay:  {Name: "in service", Wait: engine.Wait{For: "a write to EOSRR"}},
}

// requests is the service-request logic (5.3).
type requests struct {
	serviceState  *engine.Column
	unended       *engine.Column
	masked        *engine.Column
	dmaInterrupts bool   // DMAREQ* is ORed into the interrupt line (5.2.6).
	inService     bool   // From a hardware acknowledge until EOSRR is written.
	dismissed     uint16 // Causes that firmware has cleared in PIR. Each stays quiet until it has gone and come again.
	causes        uint16 // The causes that were last pending.
	serving       bool   // Firmware has dealt with a cause, and has yet to end the request.
	newCauses     uint16 // Causes that have come while serving. Clearing PIR does not dismiss them.
}

func (c *chip) resetRequests() {
	c.inService = false
	c.withdrawRequest()
}

func (c *chip) withdrawRequest() {
	c.dismissed, c.serving, c.newCauses = 0, false, 0
	c.reg(pir).Set(0)
}

// The halves of a set of causes: bits of PCISR above bits of PFSR.
const portCauses, pipelineCauses = 0xFF00, 0x00FF

// pending is the enabled causes of a request.
func (c *chip) pending() uint16 {
	control := c.reg(pfcr)
	if !control.Has(intEn) {
		return 0
	}
	enabled := timeout.Mask | hrTag.If(!c.sending()) | oneChar.Mask | dataErr.If(control.Has(errEn))
	return (c.reg(pcisr).Value&c.reg(pcier).Value)<<8 | c.reg(pfsr).Value&enabled
}

// served forgets causes that firmware has dealt with, so that each counts as new if it is seen again.
func (c *chip) served(causes uint16) {
	c.serving = c.serving || c.causes&causes != 0 && c.reg(pir).Value != 0
	c.causes &^= causes
	c.dismissed &^= causes
}

// requestService updates PIR and SVCREQP*. The pipeline's request is latched; the port's goes with PCISR (7.4.9).
func (c *chip) requestService(dmaRequested bool) {
	pending, status := c.pending(), c.reg(pir)
	noRequestShown := status.Value|c.reg(pivr).Value|c.reg(livr).Value&it.Mask == 0
	if pending|c.causes == 0 && noRequestShown && !c.inService { // A shortcut that most bytes take.
		c.reg(svrr).Set(dmaREQ.If(dmaRequested))
		c.bus.Interrupt(dmaRequested && c.dmaInterrupts)
		c.serviceState.Set(c.env.Now(), serviceIdle)
		c.unended.Set(c.env.Now(), part.Flag(c.serving && status.Value == 0))
		return
	}
	if pending != c.causes {
		c.served(c.causes &^ pending)
		if c.serving {
			c.newCauses |= pending &^ c.causes
		}
		c.causes = pending
	}
	if !c.inService {
		pending &^= c.dismissed
		asking := pPort.If(pending&portCauses != 0) | pipelineBit.If(pending&pipelineCauses != 0 || status.Has(pipelineBit))
		newRequest := asking&^status.Value != 0
		status.Set(asking | ppIreq.If(newRequest || asking != 0 && status.Has(ppIreq)))
	}
	c.reg(livr).Set(c.reg(livr).Value&userVector.Mask | it.Of(c.requestor()))
	c.reg(svrr).Set(dmaREQ.If(dmaRequested) | srp.If(status.Has(ppIreq)))
	if c.requestor() != 0 {
		c.reg(pivr).Set(c.reg(livr).Value)
	} else if !c.inService {
		c.reg(pivr).Set(0)
	}
	c.bus.Interrupt(status.Has(ppIreq) || dmaRequested && c.dmaInterrupts)

	state := uint64(serviceIdle)
	switch {
	case c.inService:
		state = serviceUnderWay
	case status.Has(ppIreq):
		state = serviceRequested
	}
	c.serviceState.Set(c.env.Now(), state)
	c.unended.Set(c.env.Now(), part.Flag(c.serving && status.Value == 0))
}

// requestor is the vector's IT field for the sources in PIR (Table 10).
func (c *chip) requestor() int {
	switch c.reg(pir).Value &^ ppIreq.Mask {
	case pPort.Mask:
		return fromPort
	case pipelineBit.Mask:
		return fromPipeline
	case pPort.Mask | pipelineBit.Mask:
		return fromBoth
	}
	return 0
}

// acknowledge is an SVCACKP* cycle (5.3.1).
func (c *chip) acknowledge() (vector uint8, ok bool) {
	if !c.reg(pir).Has(ppIreq) {
		return 0, false
	}
	c.inService = true
	c.reg(pir).Put(ppIreq, false)
	c.holdOff()
	c.settle()
	return uint8(c.reg(pivr).Value), true
}

// endService is a write to EOSRR (7.2.1).
func (c *chip) endService() {
	if !c.inService {
		c.warn("stray-eosrr", "7.2.1", "EOSRR is written with no acknowledge cycle before it")
		return
	}
	c.holdOff()
	c.resetRequests()
}

// writePIR lets polling firmware take the request away (5.3.2). A write can only clear bits.
func (c *chip) writePIR(v uint16) {
	status := c.reg(pir)
	cleared, known := status.Value&^v, c.causes&^c.newCauses
	c.serving, c.newCauses = false, 0
	if pPort.In(cleared) {
		c.dismissed |= known & portCauses
	}
	if pipelineBit.In(cleared) {
		c.dismissed |= known & pipelineCauses
	}
	status.Set(status.Value & v)
}
