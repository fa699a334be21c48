package part

import "github.com/strobe/strobe/engine"

// Reason declares one way in which a part comes not to give what is wanted of it. Reasons are tried in order, against
// the trace, and only when a hang is being explained. If none applies, the part's states say what it waits for.
type Reason struct {
	// For is what is wanted: a wire, a register or one of its fields, a topic that an [engine.Wait] is On, or one of
	// [Interrupt], [Request] and [Anything].
	For  []string
	When func(*View) bool // If nil, always.

	Text     string             // A clause, in which {part} is the part's name. Without one, the reason only leads on.
	Detail   func(*View) string // If set, it fills in {detail}.
	Register *Register          // That shows it.
	Column   string             // That shows it, if no register does and the part's machines do not date it.

	// Then is what it depends on in turn, if anything. A Port with no Wire passes the same question on to that cable.
	Then engine.Wait
	// Final is true if it would stop a sound bench, so that no fault need be sought behind it.
	Final bool
}

// What can be wanted of a part, besides its wires and registers.
const (
	Interrupt = "IRQ"
	Request   = "DRQ"
	DeviceID  = "Device ID"
	Anything  = "*"
)

// What an [engine.Wait] can be On, besides the part's own machines and topics.
const (
	Firmware      = "firmware"       // The script of the chip's processor.
	TerminalCount = "terminal count" // Of the chip's DMA channel.
	Peer          = "peer"           // The far end of its cable, or the controller of its GPIB.
	Negotiation   = "negotiation"    // The host, to take the cable into another mode.
	MessageEnd    = "message end"    // The talker, to end what it has sent.
)

// AwaitDMA is the wait of a chip that requests DMA.
var AwaitDMA = engine.Wait{For: "DMA to be granted", Port: "bus", Wire: "nDACK"}

// On is a wait for one of the part's own machines or topics, or for one of those above.
func On(what string) engine.Wait { return engine.Wait{On: what} }

// Sense declares that a register's bit shows a wire of the port "port".
type Sense struct {
	Field    *Field
	Wire     string
	Inverted bool
}

// Alarm declares a bit that software must heed.
type Alarm struct {
	Register *Register
	Field    *Field
	When     func(*View) bool // It has that meaning. If nil, always.
}

// Has is the condition that a field of a register is set.
func Has(r *Register, f *Field) func(*View) bool {
	return func(v *View) bool { return f.In(v.Register(r)) }
}

// Lacks is the condition that it is clear.
func Lacks(r *Register, f *Field) func(*View) bool {
	return func(v *View) bool { return !f.In(v.Register(r)) }
}

// Waits is the condition that a machine is waiting for something.
func Waits(machine string) func(*View) bool {
	return func(v *View) bool { return v.State(machine).Wait.For != "" }
}

// InState is the condition that a machine is in the named state.
func InState(machine, state string) func(*View) bool {
	return func(v *View) bool { return v.State(machine).Name == state }
}

// All is the condition that each of some conditions holds.
func All(conditions ...func(*View) bool) func(*View) bool {
	return func(v *View) bool {
		for _, holds := range conditions {
			if !holds(v) {
				return false
			}
		}
		return true
	}
}

// Resource is the chip's [ParamIRQ] or [ParamDMA], wherever software has moved it.
func (v *View) Resource(param string) int { return v.line(param) }

// High reports whether a wire is high at one of the part's ports.
func (v *View) High(port, wire string) bool { return v.Pin(Pin{Port: port, Wire: wire}) == '1' }
