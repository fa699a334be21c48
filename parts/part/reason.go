package part

import (
	"fmt"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// Reason declares one cause for which a part may withhold something that another waits for. Reasons are tried in order,
// against the trace, and only when a hang is being explained. If none applies, the part's states say what the part
// waits for.
type Reason struct {
	// For lists what is withheld: a wire, a register or one of its fields, a topic that an [engine.Wait] is On, or one
	// of [Interrupt], [Request] and [Anything]. It may also name a rule, to explain the part's findings under that rule.
	For  []string
	When func(*View) bool // The condition under which the reason applies. If nil, always.

	// Text is a clause, in which {part} is the part's name and {written} says which line last wrote Register. If it is
	// empty, the search just follows Then.
	Text     string
	Detail   func(*View) string // Optional. Supplies {detail} in Text.
	Register *Register          // The register in which the user can see the cause.
	Column   string             // The column that dates the cause, if no register or state machine does.

	// Then is what the part waits for in turn, if anything. A Port with no Wire passes the same question on to that
	// cable.
	Then engine.Wait
	// Final is true if the cause alone would stop a working bench, so that the search for a deeper fault can end.
	Final bool
	Guess bool // The cause is likely, and not proved.
	// Blocks is set if the cause is a setting, in Register, that keeps data from flowing on some paths. Whenever one of
	// them is in use and stands still, every such reason that holds is named, in the order of their declaration.
	Blocks Path
	// Directs is true if the setting has DMA go the other way, so that a block which moves all the same is wasted.
	Directs bool
	Advice  string // Optional. What to try, as a sentence.
}

// Path is a set of the ways in which data moves through a chip.
type Path uint8

// The paths.
const (
	Receive Path = 1 << iota // From its connector.
	Send                     // To its connector.
	DMAIn                    // To memory.
	DMAOut                   // From memory.
)

// What a part can withhold, besides its wires and registers.
const (
	Interrupt = "IRQ"
	Request   = "DRQ"
	DeviceID  = explain.DeviceID
	Anything  = explain.Anything

	Reply      = explain.Reply      // That its firmware has yet to give it.
	Consent    = explain.Consent    // To the mode that the host asks for.
	Addressing = explain.Addressing // An answer to an address that is not the part's own.
	Intake     = explain.Intake     // Of the bytes that it is sent.
	Handshake  = explain.Handshake  // Of the mode in which its link starts, as the part is set to another's.
	Release    = explain.Release    // Of the data lines, though its software has told it to let go.
	Driving    = explain.Driving    // An end to driving the data lines, which its software has not asked for.
	Drain      = "drain"            // The bytes that it holds at the end of a run. A reason with no Text and no Then excuses them.
	Discard    = "discard"          // Bytes that it has just thrown away. A reason with no Text excuses them.
	Finished   = "finished"         // A state in which the part may be left at the end of a run.
)

// What an [engine.Wait] can be On, besides the part's own machines and topics.
const (
	Firmware      = "firmware"          // The script of the chip's processor.
	TerminalCount = "terminal count"    // Of the chip's DMA channel.
	Peer          = explain.Peer        // The far end of its cable, or the controller of its GPIB.
	Negotiation   = explain.Negotiation // The host, to take the cable into another mode.
	MessageEnd    = explain.MessageEnd  // The talker, to end what it has sent.
)

// ReplyAdvice is what to try for a chip that withholds a [Reply].
const ReplyAdvice = "Have the firmware give the chip what it is to send. If that is a reply, see whether it has recognised the request."

// AwaitDMA is the wait of a chip that requests DMA.
var AwaitDMA = engine.Wait{For: "DMA to be granted", Port: ProcessorPort, Wire: "nDACK"}

// On is a wait for one of the part's own machines or topics, or for one of those above.
func On(what string) engine.Wait { return engine.Wait{On: what} }

// Sense declares that a register's bit shows a wire of the part's main connector.
type Sense struct {
	Field    *Field
	Wire     string
	Inverted bool
}

// Alarm declares a status bit that software must check.
type Alarm struct {
	Register *Register
	Field    *Field
	When     func(*View) bool // The condition under which the bit is an alarm. If nil, always.
}

// Has is the condition that a field of a register is set.
func Has(r *Register, f *Field) func(*View) bool {
	return func(v *View) bool { return f.In(v.Register(r)) }
}

// Lacks is the condition that a field of a register is clear.
func Lacks(r *Register, f *Field) func(*View) bool {
	return func(v *View) bool { return !f.In(v.Register(r)) }
}

// Hex is a Detail that gives a register's value.
func Hex(r *Register) func(*View) string {
	return func(v *View) string { return fmt.Sprintf("0x%02X", v.Register(r)) }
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

// AsOf is the condition that another held just after a field last changed, leaving aside a change at this instant.
func AsOf(r *Register, f *Field, holds func(*View) bool) func(*View) bool {
	return func(v *View) bool {
		then := *v
		then.At = explain.LastFlip(v.Column(r.Column()), uint64(f.Mask), v.At-engine.Nanosecond)
		return holds(&then)
	}
}

// JustNow is the condition that a column has an entry at this instant.
func JustNow(column string) func(*View) bool {
	return func(v *View) bool {
		e, ok := v.Column(column).Before(v.At)
		return ok && e.At == v.At
	}
}

// FieldsIn names the fields of a register that are set in a value, as prose does.
func FieldsIn(r *Register, value uint16) string {
	var names []string
	for _, f := range r.Fields {
		if f.In(value) {
			names = append(names, f.Name)
		}
	}
	return explain.List(names)
}

// LastEdge is when a wire last changed at one of the part's ports, or 0.
func (v *View) LastEdge(port, wire string) engine.Time {
	net, mask := v.Wire(port, wire)
	return explain.LastChange(net, mask, v.At)
}

// High reports whether a wire is high at one of the part's ports.
func (v *View) High(port, wire string) bool { return v.Pin(Pin{Port: port, Wire: wire}) == '1' }
