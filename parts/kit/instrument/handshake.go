package instrument

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// The acceptor handshake.
const (
	aids uint64 = iota // Idle.
	anrs               // Not ready.
	acrs               // Ready.
	acds               // Accepting data.
	awns               // Waiting for a new cycle.
)

// The source handshake.
const (
	sids uint64 = iota // Idle.
	sgns               // Generating a byte.
	sdys               // Delaying.
	strs               // Transferring.
)

const sourceColumn = "source"

// What the handshakes wait for.
var (
	AwaitReady    = engine.Wait{For: "NRFD to rise: an acceptor is not ready", Port: "port", Wire: "NRFD", High: true, And: &awaitListener}
	awaitListener = engine.Wait{For: "a listener", Port: "port", Wire: "NDAC"}
	AwaitAccepted = engine.Wait{For: "NDAC to rise: an acceptor has not taken the byte", Port: "port", Wire: "NDAC", High: true}
	AwaitRelease  = engine.Wait{For: "DAV to rise", Port: "port", Wire: "DAV", High: true}
)

var (
	acceptorStates = []engine.State{
		aids: {Name: "AIDS"}, anrs: {Name: "ANRS"}, acrs: {Name: "ACRS", Wait: engine.Wait{For: "a byte", Port: "port", Wire: "DAV"}},
		acds: {Name: "ACDS"}, awns: {Name: "AWNS", Wait: AwaitRelease},
	}
	sourceStates  = append(namedStates("SIDS", "SGNS"), engine.State{Name: "SDYS", Wait: AwaitReady}, engine.State{Name: "STRS", Wait: AwaitAccepted})
	serviceStates = []engine.State{{Name: "NPRS"}, {Name: "SRQS", Wait: engine.Wait{For: "a serial poll, and holds SRQ"}}, {Name: "APRS"}}
	acceptorWires = [...]uint64{anrs: gpib.NRFD | gpib.NDAC, acrs: gpib.NDAC, acds: gpib.NRFD | gpib.NDAC, awns: gpib.NRFD}
)

func namedStates(names ...string) (states []engine.State) {
	for _, name := range names {
		states = append(states, engine.State{Name: name})
	}
	return states
}

// stepAcceptor takes one step of the acceptor handshake, and returns the wires that it asserts. A slow device spends
// half its time for a byte holding NDAC and half holding NRFD.
func (f *Interface) stepAcceptor(wires uint64) uint64 {
	atn, dav := wires&gpib.ATN != 0, wires&gpib.DAV != 0
	readyForData := !atn && f.listener && !f.acceptorDelay.Pending() && f.device.Ready()
	ready := atn || readyForData
	pause := max(f.ByteTime/2, Response)
	switch was := f.acceptor; {
	case !atn && !f.listener:
		f.acceptor = aids
	case was == aids, was == awns && !dav, was == acds && !dav:
		f.acceptor = anrs
		f.wake()
	case was == anrs && ready && !dav:
		f.acceptor = acrs
	case was == acrs && dav:
		f.acceptor = acds
		if f.latched&gpib.ATN != 0 {
			pause = Response
		}
		f.acceptorDelay.After(pause)
	case was == acrs && !ready:
		f.acceptor = anrs
	case was == acds && !f.acceptorDelay.Pending():
		f.acceptor = awns
		f.acceptByte(wires, pause)
	}
	return acceptorWires[f.acceptor]
}

// acceptByte obeys a command, or gives the device a data byte.
func (f *Interface) acceptByte(wires uint64, pause engine.Time) {
	switch b := byte(f.latched); {
	case f.latched&gpib.ATN != 0:
		f.decodeCommand(b&0x7F, wires)
	case f.listener:
		f.Flow.Note(part.In, part.Slot(b))
		f.device.Take(b, f.latched&gpib.EOI != 0)
		f.acceptorDelay.After(pause)
	}
}

// stepSource takes one step of the source handshake, and returns the wires that it asserts. With no listener the
// source waits.
func (f *Interface) stepSource(wires uint64) (asserted uint64) {
	active := f.talker && wires&gpib.ATN == 0
	switch {
	case f.source == strs && wires&gpib.NDAC == 0:
		f.source = sgns
		f.byteSent()
		f.wake()
		if active {
			return f.offeredWires() // The byte outlasts DAV.
		}
	case !active:
		f.source, f.asked = sids, false
	case f.source == sdys && !f.sourceDelay.Pending() && wires&(gpib.NRFD|gpib.NDAC) == gpib.NDAC:
		f.source = strs
	case f.source == sids || f.source == sgns:
		f.offerNextByte()
	}
	switch f.source {
	case sdys:
		return f.offeredWires()
	case strs:
		return f.offeredWires() | gpib.DAV
	}
	return 0
}

func (f *Interface) offeredWires() uint64 {
	return uint64(byte(f.offered)) | engine.WiresIf(gpib.EOI, f.offered.Tagged())
}

// offerNextByte is SGNS. It offers the status byte in a serial poll, and otherwise the next byte of output, if any.
func (f *Interface) offerNextByte() {
	first := !f.asked
	f.source, f.asked, f.polled = sgns, true, f.serialPoll
	switch {
	case f.serialPoll:
		status := f.device.Status() &^ gpib.RQS
		if f.rsv {
			status |= gpib.RQS
		}
		f.source, f.offered = sdys, part.Slot(status)
		f.sourceDelay.After(T1)
	case len(f.output) > 0:
		f.source, f.offered = sdys, f.output[0]
		f.sourceDelay.After(max(T1, f.ByteTime))
	case first:
		f.device.Asked()
	}
}

func (f *Interface) byteSent() {
	switch {
	case f.polled:
		f.rsv = f.rsv && byte(f.offered)&gpib.RQS == 0
		f.untilPolled = f.untilPolled && f.rsv
	case len(f.output) > 0:
		f.outflow.Note(part.Out, f.offered&^part.Tag)
		f.output = f.output[1:]
		if len(f.output) == 0 {
			f.device.Drained()
		}
	}
}
