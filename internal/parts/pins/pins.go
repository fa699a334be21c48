// Package pins is a script on the bare wires of a connector. It knows no protocol, so it can stand at either end of
// a cable and be as right or as wrong as a test needs.
package pins

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/internal/bus"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render/draw"
)

var connector = part.Param{
	Name: "connector", Kind: part.Choice, Default: "host", Choices: []string{"host", "peripheral"},
	Doc: "Which end of a cable it is.",
}

// Type declares the pins. It is the host; the connector setting picks the other variant.
var Type = variants[0]

var variants = [2]*part.Type{declare(ieee1284.HostEnd), declare(ieee1284.PeripheralEnd)}

func init() {
	for _, t := range variants {
		t.Variation = &part.Variation{Param: connector, Pick: pick}
	}
}

func pick(typed string) (*part.Type, error) {
	if strings.EqualFold(typed, "gpib") {
		return nil, errors.New("this Strobe has no GPIB; the connector is host or peripheral")
	}
	v, err := connector.Parse(typed)
	return variants[v.Int], err
}

// wireArg is a wire's name, or "D" for all the data lines.
var wireArg = firmware.Choice("wire", append(slices.Clone(ieee1284.Wires), "D")...)

func declare(end bus.End) *part.Type {
	return &part.Type{
		Name: "pins", Title: "Pins", Group: part.Probes, Prefix: "pins",
		Summary: "A script on the bare wires of a connector, as host or peripheral.",
		Ports:   []part.Port{{Name: "port", End: end, Doc: "The connector. The `connector` setting can change its role."}},
		Params: slices.Concat(part.ScriptParams, []part.Param{
			connector,
			{Name: "pullups", Kind: part.Bool, Default: "false", Doc: "Fits resistors that hold undriven wires high."},
		}),
		Pins: part.CablePins("port", nil),
		Functions: []firmware.Function{
			function("drive", "Drives a wire to 0 or 1, or lets go of it for None. The wire `\"D\"` is D0 to D7 as a byte. It takes no time.",
				(*probe).drive, wireArg, firmware.Level("level", true)),
			function("sense", "A wire's level, or the byte on `\"D\"`. A floating wire reads as 1. It takes no time.",
				(*probe).sense, wireArg),
			function("wait_pin", "Waits until a wire has a level. True, or False on timeout.",
				(*probe).waitPin, wireArg, firmware.Level("level", false), firmware.Timeout),
		},
		Starter: starter,
		New:     newProbe,
		Size:    draw.Pt(196, part.Height),
		Draw:    drawFace,
	}
}

func function(name, doc string, run func(*probe, firmware.Args) (any, error), args ...firmware.Arg) firmware.Function {
	return firmware.Function{Name: name, Doc: doc, Args: args, Run: func(s *firmware.Script, a firmware.Args) (any, error) {
		return run(s.Host.(*probe), a)
	}}
}

func isHost(s part.Settings) bool { return s.Text(connector.Name) == "host" }

type probe struct {
	env       *part.Env
	tap       *engine.Tap
	unsettled bool   // The script has driven a wire at this instant, and the wires do not show it yet.
	awaited   uint64 // The wires of a wait_pin under way.
	want      uint64
	arrived   bool
}

func newProbe(env *part.Env) part.Model {
	p := &probe{env: env, tap: env.Tap(env.Cables["port"])}
	env.Script.Host = p
	return p
}

func (p *probe) PowerOn() {
	p.awaited = 0
	logicHigh := ieee1284.PeripheralLogicHigh
	if isHost(p.env.Settings) {
		logicHigh = ieee1284.HostLogicHigh
	}
	p.tap.Put(logicHigh, true)
	if p.env.Settings.Bool("pullups") {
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

func wireOf(v firmware.Value) (name string, mask uint64) {
	if int(v.Int) == len(ieee1284.Wires) {
		return "D", ieee1284.Data
	}
	return ieee1284.Wires[v.Int], 1 << v.Int
}

func checkLevel(a firmware.Args) error {
	if name, mask := wireOf(a[0]); mask != ieee1284.Data && a[1].Int > 1 {
		return fmt.Errorf("level: %s is one wire, so it is 0 or 1, not %d", name, a[1].Int)
	}
	return nil
}

func (p *probe) drive(a firmware.Args) (any, error) {
	if err := checkLevel(a); err != nil {
		return nil, err
	}
	if _, mask := wireOf(a[0]); a[1].Int < 0 {
		p.tap.Release(mask)
	} else {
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
	_, mask := wireOf(a[0])
	return int64(p.read(mask)), nil
}

func (p *probe) waitPin(a firmware.Args) (any, error) {
	if err := checkLevel(a); err != nil {
		return nil, err
	}
	name, mask := wireOf(a[0])
	want, deadline := uint64(a[1].Int), a[2].Time
	if p.read(mask) == want {
		return true, nil
	}
	if deadline != engine.Never {
		deadline += p.env.Now()
	}
	wait := engine.Wait{For: fmt.Sprintf("%s to be %d", name, want), Port: "port", Wire: name, High: want == 1}
	if mask == ieee1284.Data {
		wait = engine.Wait{For: fmt.Sprintf("D to be 0x%02X", want)}
	}
	p.env.Script.Announce(wait, deadline == engine.Never)
	p.awaited, p.want, p.arrived = mask, want, false
	p.env.Script.Sleep(deadline)
	p.awaited = 0
	return p.arrived, nil
}
