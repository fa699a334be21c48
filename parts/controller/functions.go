package controller

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
)

// This file is the functions that a controller's script can call.

var addrArg = firmware.Address("addr", gpib.MaxAddress)

var eosArg, partialArg = firmware.OptionalInt("eos", 0xFF), firmware.Truth("partial", false)

var functions = []firmware.Function{
	function("command", "Sends bytes with ATN, and leaves ATN asserted. False if a byte is not taken within the timeout. Once DAV is low, a byte has at least 1 ms.",
		(*controller).command, firmware.Data("data"), firmware.Timeout),
	function("write", "Makes a device the only listener and sends it data. The last byte has EOI unless `end` is False. False if a byte is not taken within the timeout. Once DAV is low, a byte has at least 1 ms.",
		(*controller).write, addrArg, firmware.Data("data"), firmware.Truth("end", true), firmware.Timeout),
	function("read", "Makes a device the talker and returns its data up to END, or up to the byte `eos`. None on timeout. With `partial`, the timeout is for each byte, and gives those that came.",
		(*controller).read, addrArg, firmware.Timeout, eosArg, partialArg),
	function("send", "Sends data to whichever devices are listeners already.", (*controller).send, firmware.Data("data"), firmware.Truth("end", true)),
	function("receive", "Like `read`, from whichever device is the talker already. Other listeners hear it too.",
		(*controller).receive, firmware.Timeout, eosArg, partialArg),
	function("spoll", "Serial-polls a device and returns its status byte. None on timeout.", (*controller).spoll, addrArg, firmware.Timeout),
	function("ppoll", "Runs a parallel poll and returns the byte. DIO1 is bit 0.", (*controller).ppoll),
	function("wait_srq", "Waits until SRQ is asserted. True, or False on timeout.", (*controller).waitSRQ, firmware.Timeout),
	function("listens", "True if a device at the address holds NDAC when made a listener.", (*controller).listens, addrArg),
	function("ifc", "Pulses IFC for 150 µs, which unaddresses every device and takes control back.", (*controller).ifc),
	function("ren", "Asserts or releases REN. Releasing it takes 150 µs.", (*controller).ren, firmware.Level("on", false)),
}

func function(name, doc string, run func(*controller, firmware.Args) any, args ...firmware.Arg) firmware.Function {
	return firmware.Function{Name: name, Doc: doc, Args: args, Run: func(s *firmware.Script, a firmware.Args) (any, error) {
		return run(s.Host.(*controller), a), nil
	}}
}

// addressOf reads an address argument, and makes it the console's default.
func (c *controller) addressOf(v firmware.Value) gpib.Address {
	c.lastAddress = gpib.Address{Primary: int(v.Int), Secondary: int(v.Second)}
	return c.lastAddress
}

func (c *controller) runSteps(awaited string, timeout engine.Time, steps ...step) *job {
	return c.runJob(awaited, &job{steps: steps, timeout: timeout})
}

// runJob runs a job for the script, which sleeps until it is over. awaited says what it is waiting for.
func (c *controller) runJob(awaited string, j *job) *job {
	j.done = func(*job) { c.env.Script.Wake() }
	c.env.Script.Announce(engine.Wait{For: awaited}, j.timeout == engine.Never)
	c.scriptJob = j
	c.wake()
	c.env.Script.Sleep(engine.Never)
	return j
}

// sendJob is a job that only sends.
func sendJob(timeout engine.Time, steps ...step) *job {
	return &job{steps: steps, timeout: timeout, sends: true}
}

// receiveJob is a job that ends by receiving. The arguments in a are the timeout, eos and partial.
func receiveJob(a firmware.Args, first ...step) *job {
	return &job{steps: append(first, step{kind: receiveData, eos: int(a[1].Int)}), timeout: a[0].Time, perByte: a[2].Int != 0}
}

func (c *controller) command(a firmware.Args) any {
	return !c.runJob("its commands to be taken", sendJob(a[1].Time, commandStep(a[0].Data...))).timedOut
}

func (c *controller) write(a firmware.Args) any {
	to := c.addressOf(a[0])
	c.show(to, '<', a[1].Data)
	j := sendJob(a[3].Time, c.toListen(to), dataStep(a[1].Data, a[2].Int != 0))
	return !c.runJob("device "+to.String()+" to take its data", j).timedOut
}

func (c *controller) send(a firmware.Args) any {
	c.runSteps("the listeners to take its data", engine.Never, dataStep(a[0].Data, a[1].Int != 0))
	return nil
}

func (c *controller) read(a firmware.Args) any {
	from := c.addressOf(a[0])
	j := c.runJob("a message from device "+from.String(), receiveJob(a[1:], c.toTalk(from)))
	c.showAnswer(from, j)
	return j.result()
}

func (c *controller) receive(a firmware.Args) any {
	return c.runJob("a message from the talker", receiveJob(a)).result()
}

func (c *controller) spoll(a firmware.Args) any {
	from := c.addressOf(a[0])
	j := c.runSteps("the status byte of device "+from.String(), a[1].Time,
		c.toTalk(from, gpib.SPE), step{kind: receiveData, eos: anyByte}, commandStep(gpib.SPD, gpib.UNT))
	if j.timedOut {
		return nil
	}
	return int64(j.received[0])
}

func (c *controller) ppoll(firmware.Args) any {
	return int64(c.runSteps("a parallel poll", engine.Never, step{kind: parallelPoll}).sampled & gpib.DIO)
}

func (c *controller) listens(a firmware.Args) any {
	to := c.addressOf(a[0])
	j := c.runSteps("its commands to be taken", engine.Never, c.toListen(to), step{kind: probeListeners}, commandStep(gpib.UNL))
	return j.sampled&gpib.NDAC != 0
}

func (c *controller) ifc(firmware.Args) any {
	c.runSteps("the end of IFC", engine.Never, step{kind: pulseIFC})
	return nil
}

func (c *controller) ren(a firmware.Args) any {
	c.runSteps("REN to settle", engine.Never, step{kind: setREN, ren: a[0].Int != 0})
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
