// Package instrument is what the GPIB instruments share: the interface functions of IEEE 488.1 on open-collector
// drivers (SH1 AH1 T6 TE6 L4 LE4 SR1 RL1 PP1 DC1 DT1 C0), their settings, and the lamps that show them.
package instrument

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Times of an interface.
const (
	Response = 100 * engine.Nanosecond // From a wire's change to the answer: half of what t2 and t5 allow.
	T1       = 2 * engine.Microsecond  // For open-collector drivers.
)

// The fields of a PPE command: the status that makes a device answer, and the data line that it answers on.
const ppeSense, ppeLine = 0x08, 0x07

// Assert pulls low the wires of mask that are in asserted, and lets go of the rest of them.
func Assert(tap *engine.Tap, mask, asserted uint64) { tap.DriveOpen(mask, ^asserted) }

// Device is the instrument behind an [Interface].
type Device interface {
	Ready() bool           // Whether the device can take a data byte.
	Take(b byte, end bool) // A data byte has come, and with EOI if end.
	Asked()                // The device has been made to talk, and has no output waiting.
	Drained()              // The last of the device's output has been taken.
	Status() byte          // The status byte, for a serial poll. The interface fills in RQS.
	IST() bool             // The device's individual status, for a parallel poll.
	Clear()                // DCL has come, or SDC while the device listens.
	Trigger()              // GET has come while the device listens.
}

// Interface connects a device to the bus.
type Interface struct {
	// Flow has each data byte noted as it comes in. The device notes what becomes of it.
	Flow part.Flow
	// ByteTime, if not zero, is how long a data byte takes in either direction. Commands are never slowed.
	ByteTime engine.Time

	env                                       *part.Env
	outflow                                   part.Flow
	device                                    Device
	address                                   gpib.Address
	tap                                       *engine.Tap
	openDrivers                               uint64 // The wires that the open_drivers fault leaves undriven.
	responseDelay, acceptorDelay, sourceDelay *engine.Timer
	columns                                   struct{ acceptor, source, talker, listener, remote, service, waiting, clears *engine.Column }

	state
}

// state is what the interface loses in a power cut.
type state struct {
	acceptor, source uint64
	latched          uint64 // The wires as DAV last fell.
	offered          part.Slot
	output           []part.Slot // A tag is END.
	talker, listener bool
	asked            bool // The source has looked for a byte since it became active.
	primary          byte // The last primary command.
	serialPoll       bool // SPMS.
	polled           bool // The byte on offer is the status byte.
	remote, lockout  bool
	rsv              bool // The device requests service.
	untilPolled      bool // Only a serial poll ends that request.
	serviceReasons   byte // As last given to [Interface.Request].
	pollEnable       byte // The PPE command that configured the parallel poll, or 0.
}

// Connect makes a part's interface.
func Connect(env *part.Env, d Device) *Interface {
	f := &Interface{
		Flow: env.Flow(), outflow: env.Outflow(), env: env, device: d,
		address: AddressOf(env.Settings), tap: env.Tap(env.Cables["port"]),
	}
	f.responseDelay, f.acceptorDelay, f.sourceDelay = env.Timer(f.step), env.Timer(f.step), env.Timer(f.step)
	c := &f.columns
	c.acceptor, c.source = env.Machine(acceptorColumn, acceptorStates), env.Machine(sourceColumn, sourceStates)
	c.talker = env.Machine(talkerColumn, namedStates("TIDS", "TADS", "TACS", "SPAS"))
	c.listener = env.Machine(listenerColumn, namedStates("LIDS", "LADS", "LACS"))
	c.remote = env.Machine(remoteColumn, namedStates("LOCS", "REMS", "LWLS", "RWLS"))
	c.service = env.Machine(serviceColumn, serviceStates)
	c.waiting, c.clears = env.Column("output.level"), env.Column(clearsColumn)
	f.openDrivers = wiresInSetting(env.Settings, "open_drivers")
	env.OnCut = func() { Assert(f.tap, gpib.All, wiresInSetting(env.Settings, "clamps")) }
	return f
}

// PowerOn resets the interface.
func (f *Interface) PowerOn() {
	f.Discard()
	f.state = state{}
	f.tap.Listen(gpib.All&^(gpib.DIO|gpib.SRQ), f.changed)
	f.wake()
}

func (f *Interface) changed(l engine.Levels, changed uint64) {
	wires := gpib.Asserted(l)
	if changed&wires&gpib.DAV != 0 {
		f.latched = wires
	}
	if f.acceptor != aids || f.source != sids || changed&(gpib.ATN|gpib.IFC|gpib.REN) != 0 {
		f.wake()
	}
}

// wake has the interface look again at the wires and the device.
func (f *Interface) wake() {
	if !f.responseDelay.Pending() {
		f.responseDelay.After(Response)
	}
}

// Say adds to the output. With end, the last byte goes with EOI.
func (f *Interface) Say(text string, end bool) {
	for i := range len(text) {
		f.output = append(f.output, part.SlotOf(text[i], end && i == len(text)-1))
		f.outflow.Note(part.In, part.Slot(text[i]))
	}
	f.wake()
}

// Waiting counts the bytes of output not yet taken.
func (f *Interface) Waiting() int { return len(f.output) }

// Talking reports whether the device is the active talker, so that its output may be half sent.
func (f *Interface) Talking() bool { return f.source != sids }

// Discard empties the output.
func (f *Interface) Discard() {
	for _, s := range f.output {
		f.outflow.Note(part.Dropped, s&^part.Tag)
	}
	f.output = nil
}

// Request tells the interface which status bits now call for service. A new one asserts SRQ until a serial poll,
// or until none is left.
func (f *Interface) Request(reasons byte) {
	hasNewReason := reasons&^f.serviceReasons != 0
	stillWanted := reasons != 0 || f.untilPolled
	f.rsv = hasNewReason || f.rsv && stillWanted
	f.serviceReasons = reasons
	f.wake()
}

// RequestUntilPolled asserts SRQ until a serial poll, whatever becomes of the status bits.
func (f *Interface) RequestUntilPolled() {
	f.rsv, f.untilPolled = true, true
	f.wake()
}

// Requesting reports whether the device is requesting service.
func (f *Interface) Requesting() bool { return f.rsv }

// ReturnToLocal is the front panel's Local key. It reports whether the device is now local, which lockout prevents.
func (f *Interface) ReturnToLocal() bool {
	f.remote = f.remote && f.lockout
	f.wake()
	return !f.remote
}

func (f *Interface) step() {
	wires := gpib.Asserted(f.tap.Levels())
	if wires&gpib.IFC != 0 {
		f.talker, f.listener, f.serialPoll, f.primary = false, false, false, 0
	}
	if wires&gpib.REN == 0 {
		f.remote, f.lockout = false, false
	}
	asserted := f.stepSource(wires) | f.stepAcceptor(wires)
	inParallelPoll := wires&(gpib.ATN|gpib.EOI) == gpib.ATN|gpib.EOI
	if inParallelPoll && f.pollEnable != 0 && f.device.IST() == (f.pollEnable&ppeSense != 0) {
		asserted |= 1 << (f.pollEnable & ppeLine)
	}
	active := wires&gpib.ATN == 0
	inPoll := f.talker && active && f.serialPoll
	if f.rsv && !inPoll {
		asserted |= gpib.SRQ
	}
	Assert(f.tap, gpib.All, asserted&^f.openDrivers)
	f.publish(active, inPoll)
}

// publish records the state of each function. The talker's, listener's and service request's states are listed so that
// each further condition that holds is one step along the list.
func (f *Interface) publish(active, inPoll bool) {
	now, c := f.env.Now(), &f.columns
	c.acceptor.Set(now, f.acceptor)
	c.source.Set(now, f.source)
	c.talker.Set(now, part.Flag(f.talker)+part.Flag(f.talker && active)+part.Flag(inPoll))
	c.listener.Set(now, part.Flag(f.listener)+part.Flag(f.listener && active))
	c.remote.Set(now, part.Flag(f.remote)+2*part.Flag(f.lockout))
	c.service.Set(now, part.Flag(f.rsv)+part.Flag(f.rsv && inPoll))
	c.waiting.Set(now, uint64(len(f.output)))
}
