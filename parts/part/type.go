// Package part is how a part is declared. A [Type] states each fact once, as data; the palette, validation, the
// inspector, script constants, `strobe parts` and the manual's tables all come from it.
package part

import (
	"cmp"
	"image"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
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
	Prefix  string // What a dropped part is named, with a number if that is taken.

	Ports     []Port
	Params    []Param
	Actions   []Action // Besides [powerActions].
	Registers []*Register
	Pins      []Pin
	Functions []firmware.Function // For its script, if it has one.

	// Reasons and Senses are what a hang is explained from, besides the waits of its states.
	Reasons []Reason
	Senses  []Sense
	// FIFOFull and CycleTimeout are the bits, if it has them, by which it warns its software that bytes are lost.
	FIFOFull, CycleTimeout *Alarm
	// Address is its place on a GPIB, if software chooses that, and whether it answers to any.
	Address func(*View) (gpib.Address, bool)

	// Windows is the addresses that it answers to on a processor bus.
	Windows func(Settings) []cpu.Window
	// Width is the bytes that a register holds, if a setting decides that.
	Width func(Settings, *Register) int
	// Writes is the cycles that put a value in a register by hand, if one will not do.
	Writes func(*Register, uint32) ([]cpu.Access, error)
	// Slots is what a processor's bus offers to chips.
	Slots *Slots
	// Check refuses settings that are each valid but do not go together, and names the one to change.
	Check func(Settings) (param string, err error)
	// Starter is the script that a processor gets when it is wired to this chip, or that a scripted part
	// gets for its own cable.
	Starter func(Wiring) Starter
	// Variation is set if its ports depend on a setting.
	Variation *Variation

	New  func(*Env) Model
	Size draw.Point
	Draw func(*Face)
	// Watch is the column, if any, that the waveforms show as a level.
	Watch *Gauge
	// Products is what the part has made by the time of a view.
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
	// Value, if the action takes a text, is an example of one. The model is then a [Typist].
	Value string
	Check func(text string) error // If set, it refuses a bad text.
	Fault bool                    // It is a fault switch: it brings a fault, or ends one.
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
	// Wire is on Port. "IRQ", "DRQ" and "nDACK" mean the part's own line or channel. Without a Port, the pin is the
	// part's alone, and Wire is the column that it publishes.
	Port, Wire string
	Inverted   bool
}

// Slots is the resources of a processor's bus.
type Slots struct {
	Title      string // Of the bus.
	Link       string // What a new bus is named.
	IRQs, DMAs []int64
	// Edges is true if interrupts are edges. Otherwise they are levels.
	Edges bool
}

// Wiring is what a chip is wired to.
type Wiring struct {
	Settings Settings
	Peer     *Type       // At the other end of its cable, or nil.
	Others   []Neighbour // The rest of its GPIB.
	Chained  bool        // Its cable is one of a daisy chain's.
}

// Neighbour is another part on a GPIB.
type Neighbour struct {
	Name     string
	Type     *Type
	Settings Settings
}

// Starter is a first script.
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

// Product is a file that a part has made: Bytes, or a Picture.
type Product struct {
	Bytes   []byte
	Picture *image.Gray
}

// Env is all that a model gets of the world.
type Env struct {
	*engine.Scope
	Settings Settings
	Script   *firmware.Script // If it has one.
	Bus      cpu.Bus
	Slots    *Slots // Of the processor on Bus, or nil.
	Cables   map[string]*engine.Net
	// OnCut, if the model sets it, is what the part does to its wires as it loses power.
	OnCut func()
}

// Cut takes the power away.
func (e *Env) Cut() {
	e.Scope.Cut()
	if e.OnCut != nil {
		e.OnCut()
	}
}

// Model is a part at work. It meets other parts only on wires.
type Model interface {
	// PowerOn puts it in its reset state and starts it listening. It follows construction and each power cut.
	PowerOn()
}

// Actor is a model with buttons of its own.
type Actor interface {
	// Act presses one. A button can be pressed while the part has no power.
	Act(action string, powered bool)
}

// Typist is a model with actions that take a text.
type Typist interface {
	Enter(action, text string, powered bool)
}

// PowerColumn is 1 while a part has power.
const PowerColumn = "power"

// NotModelled reports that a bench relies on something that the model leaves out.
func NotModelled(s *engine.Scope, what, source string) {
	s.Report(engine.Finding{Severity: engine.Warning, Rule: "not-modelled", Text: what + " is not modelled", Source: source})
}

// CablePins declares the control and status pins of an IEEE 1284 port. names holds any that the data sheet calls
// something else.
func CablePins(port string, names map[string]string) (pins []Pin) {
	for _, wire := range slices.Concat(ieee1284.Wires.Of(ieee1284.Control), ieee1284.Wires.Of(ieee1284.Status)) {
		pins = append(pins, Pin{Name: cmp.Or(names[wire], wire), Port: port, Wire: wire})
	}
	return pins
}
