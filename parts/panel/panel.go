// Package panel is the lamp and the button, which go on the plain wires of the chips' side pins.
package panel

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

const (
	pinName      = "pin"
	activeColumn = "active" // 1 while the lamp is lit, or the button is down.
	countColumn  = "count"  // How often that has begun.
	width        = 130
)

// Lamp declares the lamp.
var Lamp = &part.Type{
	Name: "lamp", Title: "Lamp", Group: part.Probes, Prefix: "lamp",
	Icon:    part.Icon{Label: "Lamp", Path: "M9 18h6M10 21h4M12 3a6 6 0 0 0-3 11v4h6v-4a6 6 0 0 0-3-11z"},
	Summary: "Shows the level of a plain wire from a chip's side pin, and counts its pulses.",
	Params: []part.Param{
		part.WiresParam("pin=trigger"),
		{Name: "active", Kind: part.Choice, Default: "high", Choices: []string{"high", "low"}, Doc: "The level that lights it."},
	},
	SidePins: part.SidePins{Names: []string{pinName}, Pulses: countColumn},
	Pins:     []part.Pin{{Name: "lit", Wire: activeColumn}},
	New:      func(env *part.Env) part.Model { return &lamp{newControl(env)} },
	Size:     draw.Pt(width, part.Height),
	Draw:     func(f *part.Face) { drawFace(f, "lit", "dark", draw.Count) },
}

// Button declares the button.
var Button = &part.Type{
	Name: "button", Title: "Button", Group: part.Probes, Prefix: "button",
	Icon:    part.Icon{Label: "Button", Path: "M2 17h5M17 17h5M6 12h12M12 12V6M9 6h6"},
	Summary: "Drives a plain wire to a chip's side pin or an interrupt line.",
	Params: []part.Param{
		part.WiresParam("pin=reset"),
		{Name: "active", Kind: part.Choice, Default: "low", Choices: []string{"high", "low"}, Doc: "The level that it drives while it is down. Otherwise it drives the other."},
	},
	Actions:  []part.Action{{Name: "press", Doc: "Holds the button down."}, {Name: "release", Doc: "Lets it up."}},
	SidePins: part.SidePins{Names: []string{pinName}},
	Pins:     []part.Pin{{Name: "down", Wire: activeColumn}},
	New:      func(env *part.Env) part.Model { return &button{newControl(env)} },
	Size:     draw.Pt(width, part.Height),
	Draw:     func(f *part.Face) { drawFace(f, "down", "up", draw.Host) },
}

// control is what a lamp and a button share.
type control struct {
	env           *part.Env
	pin           part.SidePin
	activeHigh    bool
	active        bool
	count         uint64
	shown, counts *engine.Column
}

func newControl(env *part.Env) control {
	return control{
		env: env, pin: env.SidePin(pinName), activeHigh: env.Settings.Text("active") == "high",
		shown: env.Column(activeColumn), counts: env.Column(countColumn),
	}
}

func (c *control) show(active bool) {
	if active && !c.active {
		c.count++
	}
	c.active = active
	c.shown.Set(c.env.Now(), part.Flag(active))
	c.counts.Set(c.env.Now(), c.count)
}

type lamp struct{ control }

func (l *lamp) PowerOn() {
	l.pin.Listen(l.follow)
	if l.env.Now() > 0 { // At the start the wire has no level yet, and its first one is a change.
		l.follow()
	}
}

func (l *lamp) follow() { l.show(l.pin.Wired() && l.pin.High() == l.activeHigh) }

type button struct{ control }

func (b *button) PowerOn() { b.drive() }

func (b *button) drive() { b.pin.Put(b.active == b.activeHigh) }

// Act implements [part.Actor].
func (b *button) Act(action string, powered bool) {
	b.show(action == "press")
	if powered {
		b.drive()
	}
}

func drawFace(f *part.Face, on, off string, colour draw.Color) {
	centre, state := draw.Pt(width/2, 118), off
	f.Ring(centre, 30, 2, draw.Metal)
	if f.Value(activeColumn) != 0 {
		state = on
		f.Dot(centre, 27, colour)
	} else if f.Lately(activeColumn) {
		f.Dot(centre, 27, colour.Faded(0.6))
	}
	f.Write(part.Status, state, part.Words, draw.Ink)
	wiring := "on no wire"
	if wires, _ := f.Type.SideWires(f.Settings); wires[pinName] != "" {
		wiring = "wire: " + wires[pinName]
	}
	f.Write(182, wiring, part.Label, draw.Muted)
	f.Write(200, on+" "+spell.Plural(f.Value(countColumn), "time"), part.Label, draw.Muted)
}
