// Package instrument is what the GPIB instruments share: the interface functions of IEEE 488.1 on open-collector
// drivers (SH1 AH1 T6 TE6 L4 LE4 SR1 RL1 PP1 DC1 DT1 C0), their settings, and the lamps that show them.
package instrument

import (
	"strconv"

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

// Ports is the connector of a part on a GPIB.
var Ports = []part.Port{{Name: "port", End: gpib.Device, Doc: "The IEEE 488 connector."}}

// Pins is the connector's eight control lines.
var Pins = func() (pins []part.Pin) {
	for _, wire := range gpib.Wires.Of(gpib.All &^ gpib.DIO) {
		pins = append(pins, part.Pin{Name: wire, Port: "port", Wire: wire})
	}
	return pins
}()

// AddressParam declares a primary address.
func AddressParam(address int) part.Param {
	return part.Param{Name: part.ParamAddress, Kind: part.Number, Default: strconv.Itoa(address), Max: gpib.MaxAddress, Doc: "Its primary address."}
}

// Params declares the settings of every instrument.
func Params(address int, id string) []part.Param {
	return []part.Param{
		AddressParam(address),
		{
			Name: part.ParamSecondary, Kind: part.Number, Optional: true, Default: "none", Max: gpib.MaxAddress,
			Doc: "A secondary address, which must then follow the primary one.",
		},
		{Name: "id", Kind: part.Text, Default: id, Max: 4096, Doc: "Its answer to `*IDN?`."},
		{
			Name: "open_drivers", Fault: true, Kind: part.Set, Default: "[]", Choices: gpib.Wires.Of(gpib.DIO),
			Doc: "Data lines that it cannot pull low, though it still reads them.",
		},
		{
			Name: "clamps", Fault: true, Kind: part.Set, Default: "[]", Choices: gpib.Wires.Of(gpib.All &^ gpib.DIO),
			Doc: "Lines that it drags low while it has no power, which a sound transceiver does not.",
		},
	}
}

// AddressOf is the address in a part's settings.
func AddressOf(s part.Settings) gpib.Address {
	a := gpib.Address{Primary: s.Int(part.ParamAddress), Secondary: gpib.NoSecondary}
	if secondary, has := s[part.ParamSecondary]; has {
		a.Secondary = int(secondary.Int)
	}
	return a
}

// Assert pulls low the wires of mask that are in asserted, and lets go of the rest of them.
func Assert(tap *engine.Tap, mask, asserted uint64) { tap.DriveOpen(mask, ^asserted) }

// Device is the instrument behind an [Interface].
type Device interface {
	Ready() bool // Whether the device can take a data byte.
	Take(b byte, end bool)
	Asked()   // The device has been made to talk, and has no output waiting.
	Drained() // The last of the device's output has been taken.
	Status() byte
	IST() bool // The device's individual status, for a parallel poll.
	Clear()
	Trigger()
}

// Interface connects a device to the bus.
type Interface struct {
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
	acceptor, source        uint64
	latched                 uint64 // The wires as DAV last fell.
	offered                 part.Slot
	output                  []part.Slot // A tag is END.
	talker, listener, asked bool
	primary                 byte // The last primary command.
	serialPoll, polled      bool // SPMS; and the byte on offer is the status.
	remote, lockout         bool
	rsv, untilPolled        bool
	serviceReasons          byte
	pollEnable              byte // The PPE command that configured the parallel poll, or 0.
}

// Connect makes a part's interface.
func Connect(env *part.Env, d Device) *Interface {
	f := &Interface{Flow: env.Flow(), outflow: env.Outflow(), env: env, device: d, address: AddressOf(env.Settings), tap: env.Tap(env.Cables["port"])}
	f.responseDelay, f.acceptorDelay, f.sourceDelay = env.Timer(f.step), env.Timer(f.step), env.Timer(f.step)
	c := &f.columns
	c.acceptor, c.source = env.Machine(acceptorColumn, acceptorStates), env.Machine(sourceColumn, sourceStates)
	c.talker, c.listener = env.Machine(talkerColumn, named("TIDS", "TADS", "TACS", "SPAS")), env.Machine(listenerColumn, named("LIDS", "LADS", "LACS"))
	c.remote, c.service = env.Machine(remoteColumn, named("LOCS", "REMS", "LWLS", "RWLS")), env.Machine(serviceColumn, serviceStates)
	c.waiting, c.clears = env.Column("output.level"), env.Column(clearsColumn)
	f.openDrivers = wiresOf(env.Settings, "open_drivers")
	env.OnCut = func() { Assert(f.tap, gpib.All, wiresOf(env.Settings, "clamps")) }
	return f
}

func wiresOf(s part.Settings, name string) (mask uint64) {
	for _, wire := range s[name].Words {
		mask |= gpib.Wires.Mask(wire)
	}
	return mask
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

// ReturnToLocal is the front panel's Local key. It reports whether the key is free of lockout.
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

	now, c := f.env.Now(), &f.columns
	c.acceptor.Set(now, f.acceptor)
	c.source.Set(now, f.source)
	c.talker.Set(now, part.Flag(f.talker)+part.Flag(f.talker && active)+part.Flag(inPoll))
	c.listener.Set(now, part.Flag(f.listener)+part.Flag(f.listener && active))
	c.remote.Set(now, part.Flag(f.remote)+2*part.Flag(f.lockout))
	c.service.Set(now, part.Flag(f.rsv)+part.Flag(f.rsv && inPoll))
	c.waiting.Set(now, uint64(len(f.output)))
}

// decodeCommand acts on a command.
func (f *Interface) decodeCommand(b byte, wires uint64) {
	own := byte(f.address.Primary)
	if gpib.Group(b) == gpib.SAD {
		f.decodeSecondary(b, wires)
		return
	}
	f.primary = b
	switch primaryOnly := f.address.Secondary == gpib.NoSecondary; {
	case b == gpib.LAD+own || b == gpib.TAD+own:
		if primaryOnly {
			f.addressed(wires)
		}
	case gpib.Group(b) == gpib.TAD:
		f.talker = false
	case b == gpib.UNL:
		f.listener = false
	case b == gpib.SPE || b == gpib.SPD:
		f.serialPoll = b == gpib.SPE
	case b == gpib.LLO:
		f.lockout = wires&gpib.REN != 0
	case b == gpib.PPU:
		f.pollEnable = 0
	case b == gpib.DCL || b == gpib.SDC && f.listener:
		f.columns.clears.Add(f.env.Now(), uint64(b))
		f.Discard()
		f.device.Clear()
	case b == gpib.GET && f.listener:
		f.device.Trigger()
	case b == gpib.GTL && f.listener:
		f.remote = false
	}
}

func (f *Interface) decodeSecondary(b byte, wires uint64) {
	own := byte(f.address.Primary)
	switch {
	case f.primary == gpib.PPC && f.listener && b < gpib.PPD:
		f.pollEnable = b
	case f.primary == gpib.PPC && f.listener:
		f.pollEnable = 0
	case f.address.Secondary == gpib.NoSecondary || f.primary != gpib.LAD+own && f.primary != gpib.TAD+own:
	case int(b-gpib.SAD) == f.address.Secondary:
		f.addressed(wires)
	case f.primary == gpib.TAD+own: // Another device at this primary address is to talk.
		f.talker = false
	}
}

// addressed makes the device the talker or a listener, by the last primary command. Each role ends the other.
func (f *Interface) addressed(wires uint64) {
	f.listener = gpib.Group(f.primary) == gpib.LAD
	f.talker = !f.listener
	f.remote = f.remote || f.listener && wires&gpib.REN != 0
}
