package printer

import (
	"math/bits"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// PanelActions is a printer's buttons: for each error, one that brings it and one that ends it.
var PanelActions = []part.Action{
	{Name: "paper-out", Fault: true, Doc: "The paper runs out: Busy goes high and, in compatibility mode, PError high and nFault low."},
	{Name: "paper-in", Fault: true, Doc: "Paper is loaded."},
	{Name: "offline", Fault: true, Doc: "It is taken off line: Busy goes high and, in compatibility mode, Select low."},
	{Name: "online", Fault: true, Doc: "It is put on line."},
	{Name: "fault", Fault: true, Doc: "It jams: Busy goes high and, in compatibility mode, nFault low."},
	{Name: "clear-fault", Fault: true, Doc: "The jam is cleared."},
}

// A printer's errors, a bit each, in the order of [panelStates].
const (
	noPaper uint8 = 1 << iota
	offline
	jammed
)

// panelColumn is the first of a printer's errors, or 0.
const panelColumn = "panel"

var panelStates = []engine.State{
	{Name: "on line"},
	{Name: "out of paper", Wait: engine.Wait{For: "paper"}},
	{Name: "off line", Wait: engine.Wait{For: "someone to put it on line"}},
	{Name: "jammed", Wait: engine.Wait{For: "its fault to be cleared"}},
}

// Panel is a printer's errors: out of paper, off line or jammed. They outlast a power cut.
type Panel struct {
	scope     *engine.Scope
	published *engine.Column
	settling  *engine.Timer
	changed   func()

	errors  uint8
	settled uint8 // The errors as they were a response time ago.
}

// NewPanel makes a panel that calls changed whenever its answers may have.
func NewPanel(env *part.Env, changed func()) *Panel {
	p := &Panel{scope: env.Scope, published: env.Machine(panelColumn, panelStates), changed: changed}
	p.settling = env.Timer(func() {
		p.settled = p.errors
		changed()
	})
	return p
}

// PowerOn has the status lines show any error from the start.
func (p *Panel) PowerOn() { p.settled = p.errors }

// Act presses one of [PanelActions].
func (p *Panel) Act(action string, powered bool) {
	switch action {
	case "paper-out":
		p.errors |= noPaper
	case "paper-in":
		p.errors &^= noPaper
	case "offline":
		p.errors |= offline
	case "online":
		p.errors &^= offline
	case "fault":
		p.errors |= jammed
	case "clear-fault":
		p.errors &^= jammed
	}
	lowestBit := p.errors & -p.errors
	p.published.Set(p.scope.Now(), uint64(bits.Len8(lowestBit)))
	if powered {
		p.settling.After(peripheral.ResponseTime)
		p.changed()
	}
}

// OK reports whether nothing holds Busy high.
func (p *Panel) OK() bool { return p.errors|p.settled == 0 }

// Status is the levels of PError, Select and nFault. An error shows only within Busy, which rises first and falls
// last (7.3).
func (p *Panel) Status() uint64 {
	shown := p.errors & p.settled
	return engine.WiresIf(ieee1284.PError, shown&noPaper != 0) |
		engine.WiresIf(ieee1284.Select, shown&offline == 0) |
		engine.WiresIf(ieee1284.NFault, shown&(noPaper|jammed) == 0)
}

// WritePanelError puts a printer's error on the status line of its face, and reports whether it has one.
func WritePanelError(f *part.Face) bool {
	if f.Value(panelColumn) == 0 {
		return false
	}
	name := f.State(panelColumn).Name
	f.Write(part.Status, spell.Capitalise(name), part.Words, draw.Interrupt)
	return true
}
