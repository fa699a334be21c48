package controller

import (
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
)

// stepKind is what a step puts on the bus.
type stepKind uint8

const (
	sendCommands stepKind = iota
	parallelPoll
	sendData
	receiveData
	probeListeners
	pulseIFC
	setREN
)

// anyByte, as a step's eos, ends the step at the first byte. An eos that the script leaves out is -1.
const anyByte = -2

// step is one operation on the bus, such as a string of commands or a parallel poll.
type step struct {
	kind   stepKind
	data   []byte
	end    bool // The last byte of data goes with EOI.
	ren    bool // The level for setREN.
	eos    int  // The byte that ends receiveData, besides END.
	length int  // Of data, before any has been sent.
}

func commandStep(bytes ...byte) step { return step{kind: sendCommands, data: bytes} }

func dataStep(bytes []byte, end bool) step {
	return step{kind: sendData, data: bytes, end: end, length: len(bytes)}
}

// job is the steps of one call of the script, or of one line of the console.
type job struct {
	steps   []step
	timeout engine.Time
	sends   bool // The timeout is for the acceptors.
	perByte bool // The timeout starts again with each byte received, and does not lose those that came.
	done    func(*job)

	received []byte
	sampled  uint64 // The wires that were asserted in a parallel poll, or in the probe for listeners.
	timedOut bool
}

// result is what a job received, or nil if it timed out and was not to keep a partial message.
func (j *job) result() any {
	if j.timedOut && !j.perByte {
		return nil
	}
	return j.received
}

func addressStep(group byte, a gpib.Address, before ...byte) step {
	bytes := append(slices.Clip(before), group+byte(a.Primary))
	if a.Secondary != gpib.NoSecondary {
		bytes = append(bytes, gpib.SAD+byte(a.Secondary))
	}
	return commandStep(bytes...)
}

// toListen makes a device the only listener, and the controller the talker.
func (c *controller) toListen(a gpib.Address) step {
	return addressStep(gpib.LAD, a, gpib.UNL, gpib.TAD+c.ownAddress)
}

// toTalk makes a device the talker, and the controller the only listener. The commands in first precede its address.
func (c *controller) toTalk(a gpib.Address, first ...byte) step {
	return addressStep(gpib.TAD, a, append([]byte{gpib.UNL, gpib.LAD + c.ownAddress}, first...)...)
}
