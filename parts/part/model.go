package part

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
)

// Env is a model's whole interface to the simulation: time, settings and wires.
type Env struct {
	*engine.Scope
	Settings Settings
	Script   *firmware.Script // Nil for a part with no script.
	Bus      cpu.Bus
	Slots    *Slots // Of the processor on Bus, or nil.
	Cables   map[string]*engine.Net
	// SideWires holds the plain wire of each side pin that is on one.
	SideWires map[string]*engine.Net
	// OnCut, if the model sets it, runs as the part loses power, and may change the part's wires.
	OnCut func()

	// Ledger is kept by [Flow], [Env.Trouble] and [Env.Abandon].
	Ledger Ledger

	troubles map[string]bool // The topics that [Env.Trouble] has reported.
}

// Cut takes the power away.
func (e *Env) Cut() {
	e.Scope.Cut()
	if e.OnCut != nil {
		e.OnCut()
	}
}

// Model is a running part. Models meet one another only on wires.
type Model interface {
	// PowerOn puts the part in its reset state and starts its listeners. It is called after construction and after each
	// power cut.
	PowerOn()
}

// Worker is a model that works through a buffer after its wires have gone quiet. A run is not done before it is.
type Worker interface {
	// WorkLeft is how long the work in hand will take, or 0 if there is none or it cannot go on.
	WorkLeft() engine.Time
}

// Actor is a model with buttons of its own.
type Actor interface {
	// Act presses a button. A button can be pressed while the part has no power.
	Act(action string, powered bool)
}

// TextActor is a model with actions that take a text.
type TextActor interface {
	Enter(action, text string, powered bool)
}

// PowerColumn is 1 while a part has power.
const PowerColumn = bus.PowerColumn

// NotModelled reports that a bench relies on something that the model leaves out.
func NotModelled(s *engine.Scope, what, source string) {
	s.Report(engine.Finding{Severity: engine.Warning, Rule: Unmodelled, Text: what + " is not modelled", Topic: what, Source: source})
}
