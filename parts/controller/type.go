// Package controller is a GPIB system controller that runs a script, and a console that shares the bus with it.
//
// A call of the script's, or a line of the console's, is a job: a list of steps that one state machine puts on the
// wires with open-collector drivers.
package controller

import (
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

var addr = firmware.Address("addr", gpib.MaxAddress)

// Type declares the controller.
var Type = &part.Type{
	Name: "gpib-controller", Title: "GPIB controller", Group: part.GPIB, Prefix: "ctl",
	Icon:    part.Icon{Label: "Controller", Path: "M3 4h18v16H3zM7 9l3 3-3 3M12 15h5"},
	Summary: "A system controller that runs a script, with a console for typing to instruments.",
	Ports:   instrument.Ports,
	Params: append(slices.Clip(part.ScriptParams), part.FileParam, instrument.AddressParam(0), part.Param{
		Name: "eoi", Fault: true, Kind: part.Choice, Default: "with-byte", Choices: []string{"with-byte", "after-byte"},
		Doc: "When it asserts EOI to end a message. A pulse after the last byte's handshake ends nothing.",
	}),
	Actions: []part.Action{{
		Name: "send", Value: "22 *IDN?", Check: checkLine, Screen: screen,
		Doc: "Sends its `value`, an address and a message, once the script is off the bus. It logs that, and a query's answer.",
	}},
	Pins: instrument.Pins,
	Functions: []firmware.Function{
		function("command", "Sends bytes with ATN, and leaves ATN asserted. False if a byte is not taken within the timeout. Once DAV is low, a byte has at least 1 ms.",
			(*controller).command, firmware.Data("data"), firmware.Timeout),
		function("write", "Makes a device the only listener and sends it data. The last byte has EOI unless `end` is False. False if a byte is not taken within the timeout. Once DAV is low, a byte has at least 1 ms.",
			(*controller).write, addr, firmware.Data("data"), firmware.Truth("end", true), firmware.Timeout),
		function("read", "Makes a device the talker and returns its data up to END, or up to the byte `eos`. None on timeout. With `partial`, the timeout is for each byte, and gives those that came.",
			(*controller).read, addr, firmware.Timeout, eos, partial),
		function("send", "Sends data to whichever devices are listeners already.", (*controller).send, firmware.Data("data"), firmware.Truth("end", true)),
		function("receive", "Like `read`, from whichever device is the talker already. Other listeners hear it too.",
			(*controller).receive, firmware.Timeout, eos, partial),
		function("spoll", "Serial-polls a device and returns its status byte. None on timeout.", (*controller).spoll, addr, firmware.Timeout),
		function("ppoll", "Runs a parallel poll and returns the byte. DIO1 is bit 0.", (*controller).ppoll),
		function("wait_srq", "Waits until SRQ is asserted. True, or False on timeout.", (*controller).waitSRQ, firmware.Timeout),
		function("listens", "True if a device at the address holds NDAC when made a listener.", (*controller).listens, addr),
		function("ifc", "Pulses IFC for 150 µs, which unaddresses every device and takes control back.", (*controller).ifc),
		function("ren", "Asserts or releases REN. Releasing it takes 150 µs.", (*controller).ren, firmware.Level("on", false)),
	},
	Rules:   []string{shortTimeout},
	Starter: starter,
	New:     newController,
	Size:    draw.Pt(faceWidth, part.Height),
	Body:    part.ComputerBody,
	Draw:    drawFace,
}

var eos, partial = firmware.OptionalInt("eos", 0xFF), firmware.Truth("partial", false)

func function(name, doc string, run func(*controller, firmware.Args) any, args ...firmware.Arg) firmware.Function {
	return firmware.Function{Name: name, Doc: doc, Args: args, Run: func(s *firmware.Script, a firmware.Args) (any, error) {
		return run(s.Host.(*controller), a), nil
	}}
}

func (c *controller) addressOf(v firmware.Value) gpib.Address {
	c.lastAddress = gpib.Address{Primary: int(v.Int), Secondary: int(v.Second)}
	return c.lastAddress
}

// call runs a job for the script, which sleeps until it is over.
func (c *controller) call(awaited string, timeout engine.Time, steps ...step) *job {
	return c.await(awaited, &job{steps: steps, timeout: timeout})
}

func (c *controller) await(awaited string, j *job) *job {
	j.done = func(*job) { c.env.Script.Wake() }
	c.env.Script.Announce(engine.Wait{For: awaited}, j.timeout == engine.Never)
	c.scriptJob = j
	c.wake()
	c.env.Script.Sleep(engine.Never)
	return j
}

// sending is a job that only sends.
func sending(timeout engine.Time, steps ...step) *job {
	return &job{steps: steps, timeout: timeout, sends: true}
}

// reading is a job that ends by receiving. The arguments in a are the timeout, eos and partial.
func reading(a firmware.Args, first ...step) *job {
	return &job{steps: append(first, step{kind: receiveData, eos: int(a[1].Int)}), timeout: a[0].Time, perByte: a[2].Int != 0}
}

// result is what a job received, or nil if it timed out and that loses all.
func (j *job) result() any {
	if j.timedOut && !j.perByte {
		return nil
	}
	return j.received
}

func (c *controller) command(a firmware.Args) any {
	return !c.await("its commands to be taken", sending(a[1].Time, commands(a[0].Data...))).timedOut
}

func (c *controller) write(a firmware.Args) any {
	to := c.addressOf(a[0])
	c.show(to, '<', a[1].Data)
	return !c.await("device "+to.String()+" to take its data", sending(a[3].Time, c.toListen(to), data(a[1].Data, a[2].Int != 0))).timedOut
}

func (c *controller) send(a firmware.Args) any {
	c.call("the listeners to take its data", engine.Never, data(a[0].Data, a[1].Int != 0))
	return nil
}

func (c *controller) read(a firmware.Args) any {
	from := c.addressOf(a[0])
	j := c.await("a message from device "+from.String(), reading(a[1:], c.toTalk(from)))
	c.showAnswer(from, j)
	return j.result()
}

func (c *controller) receive(a firmware.Args) any {
	return c.await("a message from the talker", reading(a)).result()
}

func (c *controller) spoll(a firmware.Args) any {
	from := c.addressOf(a[0])
	j := c.call("the status byte of device "+from.String(), a[1].Time,
		c.toTalk(from, gpib.SPE), step{kind: receiveData, eos: anyByte}, commands(gpib.SPD, gpib.UNT))
	if j.timedOut {
		return nil
	}
	return int64(j.received[0])
}

func (c *controller) ppoll(firmware.Args) any {
	return int64(c.call("a parallel poll", engine.Never, step{kind: parallelPoll}).sampled & gpib.DIO)
}

func (c *controller) listens(a firmware.Args) any {
	return c.call("its commands to be taken", engine.Never, c.toListen(c.addressOf(a[0])), step{kind: probeListeners}, commands(gpib.UNL)).sampled&gpib.NDAC != 0
}

func (c *controller) ifc(firmware.Args) any {
	c.call("the end of IFC", engine.Never, step{kind: pulseIFC})
	return nil
}

func (c *controller) ren(a firmware.Args) any {
	c.call("REN to settle", engine.Never, step{kind: setREN, on: a[0].Int != 0})
	return nil
}

func (c *controller) waitSRQ(a firmware.Args) any {
	if c.tap.Levels().Low(gpib.SRQ) {
		return true
	}
	deadline := a[0].Time
	if deadline != engine.Never {
		deadline += c.env.Now()
	}
	c.env.Script.Announce(engine.Wait{For: "a device to assert SRQ", Port: "port", Wire: "SRQ"}, deadline == engine.Never)
	c.awaitingSRQ = true
	c.env.Script.Sleep(deadline)
	came := !c.awaitingSRQ
	c.awaitingSRQ = false
	return came
}

func addressing(group byte, a gpib.Address, before ...byte) step {
	bytes := append(slices.Clip(before), group+byte(a.Primary))
	if a.Secondary != gpib.NoSecondary {
		bytes = append(bytes, gpib.SAD+byte(a.Secondary))
	}
	return commands(bytes...)
}

func (c *controller) toListen(a gpib.Address) step {
	return addressing(gpib.LAD, a, gpib.UNL, gpib.TAD+c.ownAddress)
}

func (c *controller) toTalk(a gpib.Address, first ...byte) step {
	return addressing(gpib.TAD, a, append([]byte{gpib.UNL, gpib.LAD + c.ownAddress}, first...)...)
}
