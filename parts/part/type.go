// Package part is how a part is declared. A [Type] states each fact once, as data; the palette, validation, the
// inspector, script constants, `strobe parts` and the manual's tables all come from it.
package part

import (
	"cmp"
	"io/fs"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/firmware"
)

// Group is a heading of the palette.
type Group string

// Groups, in the palette's order.
const (
	Processors Group = "Processors"
	Chips      Group = "Chips"
	Devices    Group = "Parallel devices"
	GPIB       Group = "GPIB"
	Probes     Group = "Probes"
)

// Type declares one kind of part.
type Type struct {
	Name    string // In a bench file.
	Title   string
	Summary string
	Group   Group
	Prefix  string // The name of a dropped part. A number is added if the name is taken.
	Icon    Icon

	Ports     []Port
	Params    []Param
	Actions   []Action // Besides [powerActions].
	Registers []*Register
	Pins      []Pin
	SidePins  SidePins            // A type that has any also declares [WiresParam].
	Functions []firmware.Function // What the part's script can call, if the part has a script.
	// Libraries holds the part's driver libraries: each *.star file at its root, which any script can then load by name.
	Libraries fs.FS

	// Reasons and Senses, with the waits of the part's states, are used to explain a hang.
	Reasons []Reason
	Senses  []Sense
	// DataLines is the register, if any, whose read gives the data lines of the main connector as they are just then.
	DataLines *Register
	// Facing returns the way in which a chip is set to move data over its connector: [Send], [Receive], or 0 in a mode
	// that keeps data off it. Bytes that such a chip still holds at the end of a run are reported.
	Facing func(*View) Path
	// Rules names the findings that the part reports itself, so that a bench's expect can be checked for misspellings.
	Rules []string
	// FIFOFull and CycleTimeout are the status bits, if any, that warn the part's software of lost bytes.
	FIFOFull, CycleTimeout *Alarm
	// Address returns the bus address that software has given the part, and whether the part answers to any.
	Address func(*View) (bus.Address, bool)

	// Windows returns the address ranges that the part decodes on a processor bus.
	Windows func(Settings) []cpu.Window
	// Width returns a register's size in bytes. Set it only if a setting decides the size.
	Width func(Settings, *Register) int
	// Writes returns the bus cycles of a manual register write. Set it only if one cycle is not enough.
	Writes func(*Register, uint32) ([]cpu.Access, error)
	// Slots is the interrupt lines and DMA channels that a processor offers to chips.
	Slots *Slots
	// Check refuses settings that are each valid but do not go together, and names the one to change.
	Check func(Settings) (param string, err error)
	// Starter is the script that a processor gets when it is wired to this chip, or that a scripted part
	// gets for its own cable.
	Starter func(Wiring) Starter
	// Variation is set if the part's ports depend on a setting.
	Variation *Variation

	New  func(*Env) Model
	Size draw.Point
	Draw func(*Face)
	Body Body
	// Inside is the block diagram that a double click opens, if the part has one.
	Inside *Inside
	// Watch is the column, if any, that the waveforms show as a level.
	Watch *Gauge
	// Shown names the state machines that the waveforms show from the start.
	Shown []string
	// Console is set if the part has a serial port that people can type at.
	Console *Console
	// Products returns the files that the part has made by the time of a view.
	Products func(*View) []Product
}

// Variation is a choice among types of one name that differ in their ports. A part on a bench has the one picked.
type Variation struct {
	Param Param
	Pick  func(value string) (*Type, error)
}

// Port is a place to link a part.
type Port struct {
	Name string
	End  bus.End
	Doc  string
}

// Action is a button of a part.
type Action struct {
	Name, Doc string
	// Value, if the action takes a text, is an example of one. The model is then a [TextActor].
	Value string
	Check func(text string) error // Optional. Refuses a bad text.
	Fault bool                    // The action injects a fault, or ends one.
	// Screen, if set, is a terminal on the part's face. A click there lets the user type the text on its last line.
	Screen draw.Rect
}

// The actions of every part.
const (
	PowerOff = "power-off"
	PowerOn  = "power-on"
)

// powerActions is the buttons that every part has.
var powerActions = []Action{
	{Name: PowerOff, Fault: true, Doc: "Takes the power away: the part lets go of its wires and forgets its state."},
	{Name: PowerOn, Fault: true, Doc: "Restores the power: the part starts afresh."},
}

// AllActions is the part's own actions and then [powerActions].
func (t *Type) AllActions() []Action {
	return append(t.Actions[:len(t.Actions):len(t.Actions)], powerActions...)
}

// Pin shows a wire under the name that a data sheet gives it.
type Pin struct {
	Name string
	// Wire is on Port. "IRQ", "DRQ" and "nDACK" mean the part's own line or channel. Without a Port, the pin is on no
	// link, and Wire names the column in which the part publishes its level.
	Port, Wire string
	Inverted   bool
}

// Slots is the resources of a processor's bus.
type Slots struct {
	Title      string // The bus's title.
	Link       string // What a new bus is named.
	IRQs, DMAs []int64
	// Edges is true if interrupts are edge-triggered, and false if they are level-triggered.
	Edges bool
}

// Wiring is what a chip is wired to.
type Wiring struct {
	Settings Settings
	Peer     *Type       // The part at the other end of the chip's cable, or nil.
	Others   []Neighbour // The other parts on the chip's link, if that is not a cable.
	Chained  bool        // The chip's cable belongs to a daisy chain.
}

// Neighbour is another part on the same link.
type Neighbour struct {
	Name     string
	Type     *Type
	Settings Settings
}

// Starter is the script that a newly wired part begins with.
type Starter struct {
	Script     string
	Background bool
}

// Gauge is a quantity worth a row of the waveforms.
type Gauge struct {
	Label, Column string
	Full          func(Settings) int
	Mark          string // The column of a threshold to mark, if any.
}

// Pins declares a pin for each of some wires of a port. names holds any that the data sheet calls something else.
func Pins(port string, wires []string, names map[string]string) (pins []Pin) {
	for _, wire := range wires {
		pins = append(pins, Pin{Name: cmp.Or(names[wire], wire), Port: port, Wire: wire})
	}
	return pins
}
