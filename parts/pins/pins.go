// Package pins is a script on the bare wires of a connector. It knows no protocol, so it can stand at either end of
// a cable and be as right or as wrong as a test needs.
package pins

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

var connectorParam = part.Param{
	Name: "connector", Kind: part.Choice, Default: "host", Choices: []string{"host", "peripheral", "gpib"},
	Doc: "Which end of a cable it is, or that it is on a GPIB.",
}

// Type declares the pins. By default they are the host; the connector setting picks another variant.
var Type = variants[0]

var variants = [...]*part.Type{declare(ieee1284.HostEnd, parallel), declare(ieee1284.PeripheralEnd, parallel), declare(gpib.Device, ieee488)}

func init() {
	for _, t := range variants {
		t.Variation = &part.Variation{Param: connectorParam, Pick: pick}
	}
}

func pick(typed string) (*part.Type, error) {
	v, err := connectorParam.Parse(typed)
	return variants[v.Int], err
}

// connector is the wires of one kind of connector.
type connector struct {
	wires    engine.WireNames
	data     uint64
	dataName string // Of all the data lines, as a byte.
	pins     []part.Pin
	// controlLines is the wires of the side that leads, and of the side that answers: a column each on the face.
	controlLines [2]uint64
}

var (
	parallel = &connector{ieee1284.Wires, ieee1284.Data, "D", part.Pins("port", ieee1284.ControlAndStatus, nil), [2]uint64{ieee1284.Control, ieee1284.Status}}
	ieee488  = &connector{gpib.Wires, gpib.DIO, "DIO", instrument.Pins, [2]uint64{gpib.EOI | gpib.DAV | gpib.IFC | gpib.ATN | gpib.REN, gpib.NRFD | gpib.NDAC | gpib.SRQ}}
)

func declare(end bus.End, c *connector) *part.Type {
	wireArg := firmware.Choice("wire", append(slices.Clone(c.wires), c.dataName)...)
	return &part.Type{
		Name: "pins", Title: "Pins", Group: part.Probes, Prefix: "pins",
		Icon:    part.Icon{Label: "Pins", Path: "M3 14h18v5H3zM6 14V7M10 14V5M14 14V7M18 14V5"},
		Summary: "A script on the bare wires of a connector, as host, peripheral or GPIB device.",
		Ports:   []part.Port{{Name: "port", End: end, Doc: "The connector. The `connector` setting can change its role."}},
		Params: slices.Concat(part.ScriptParams, []part.Param{
			connectorParam,
			{Name: "pullups", Kind: part.Bool, Default: "false", Doc: "Fits resistors that hold undriven wires high."},
		}),
		Pins: c.pins,
		Functions: []firmware.Function{
			function("drive", "Drives a wire to 0 or 1, or lets go of it for None. The wire `\"D\"` (on a GPIB, `\"DIO\"`) is the data lines as a byte. It takes no time.",
				(*probe).drive, wireArg, firmware.Level("level", true)),
			function("sense", "A wire's level, or the byte on the data lines. A floating wire reads as 1. It takes no time.",
				(*probe).sense, wireArg),
			function("wait_pin", "Waits until a wire has a level. True, or False on timeout.",
				(*probe).waitPin, wireArg, firmware.Level("level", false), firmware.Timeout),
		},
		Starter: starter,
		New:     c.newProbe,
		Size:    draw.Pt(196, part.Height),
		Draw:    c.drawFace,
	}
}

func function(name, doc string, run func(*probe, firmware.Args) (any, error), args ...firmware.Arg) firmware.Function {
	return firmware.Function{Name: name, Doc: doc, Args: args, Run: func(s *firmware.Script, a firmware.Args) (any, error) {
		return run(s.Host.(*probe), a)
	}}
}

func isHost(s part.Settings) bool { return s.Text(connectorParam.Name) == "host" }

type probe struct {
	*connector
	env       *part.Env
	tap       *engine.Tap
	looks     *engine.Column
	unsettled bool   // The script has driven a wire at this instant, and the wires do not show it yet.
	awaited   uint64 // The wires of a wait_pin under way.
	want      uint64 // The level that it waits for.
	arrived   bool
}

func (c *connector) newProbe(env *part.Env) part.Model {
	p := &probe{connector: c, env: env, tap: env.Tap(env.Cables["port"]), looks: env.Column(part.LookColumn)}
	env.Script.Host = p
	return p
}

func (p *probe) PowerOn() {
	p.awaited = 0
	switch {
	case isHost(p.env.Settings):
		p.tap.Put(ieee1284.HostLogicHigh, true)
	case p.connector == parallel:
		p.tap.Put(ieee1284.PeripheralLogicHigh, true)
	}
	if p.connector == parallel && p.env.Settings.Bool("pullups") {
		p.tap.PullUp(ieee1284.All)
	}
	p.tap.Listen(^uint64(0), p.changed)
	p.env.Script.Start()
}

// changed remembers that the level came, since a pulse may be over before the script's turn.
func (p *probe) changed(l engine.Levels, _ uint64) {
	if p.awaited != 0 && l.Field(p.awaited) == p.want {
		p.awaited, p.arrived = 0, true
		p.env.Script.Wake()
	}
}

func (c *connector) wireOf(v firmware.Value) (name string, mask uint64) {
	if int(v.Int) == len(c.wires) {
		return c.dataName, c.data
	}
	return c.wires[v.Int], 1 << v.Int
}

func (c *connector) checkLevel(a firmware.Args) error {
	if name, mask := c.wireOf(a[0]); mask != c.data && a[1].Int > 1 {
		return fmt.Errorf("level: %s is one wire, so it is 0 or 1, not %d", name, a[1].Int)
	}
	return nil
}

func (p *probe) drive(a firmware.Args) (any, error) {
	if err := p.checkLevel(a); err != nil {
		return nil, err
	}
	switch _, mask := p.wireOf(a[0]); {
	case a[1].Int < 0:
		p.tap.Release(mask)
	case p.connector == ieee488: // A GPIB's lines are wired-OR.
		p.tap.DriveOpen(mask, engine.Spread(mask, uint64(a[1].Int)))
	default:
		p.tap.Drive(mask, engine.Spread(mask, uint64(a[1].Int)))
	}
	p.unsettled = true
	return nil, nil
}

// read lets the script's own drives take effect first. Until then they gather into one edge.
func (p *probe) read(mask uint64) uint64 {
	if p.unsettled {
		p.unsettled = false
		p.env.Script.Sleep(p.env.Now())
	}
	return p.tap.Levels().Field(mask)
}

func (p *probe) sense(a firmware.Args) (any, error) {
	_, mask := p.wireOf(a[0])
	level := p.read(mask)
	p.looks.Add(p.env.Now(), part.Look(mask, p.tap.Levels()))
	return int64(level), nil
}

func (p *probe) waitPin(a firmware.Args) (any, error) {
	if err := p.checkLevel(a); err != nil {
		return nil, err
	}
	name, mask := p.wireOf(a[0])
	want, deadline := uint64(a[1].Int), a[2].Time
	if p.read(mask) == want {
		return true, nil
	}
	if deadline != engine.Never {
		deadline += p.env.Now()
	}
	wait := engine.Wait{For: fmt.Sprintf("%s to be %d", name, want), Port: "port", Wire: name, High: want == 1}
	if mask == p.data {
		wait = engine.Wait{For: fmt.Sprintf("%s to be 0x%02X", name, want)}
	}
	p.env.Script.Announce(wait, deadline == engine.Never)
	p.awaited, p.want, p.arrived = mask, want, false
	p.env.Script.Sleep(deadline)
	p.awaited = 0
	return p.arrived, nil
}
