package bridge

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/pins"
)

const maxPinsLine = 1 << 20

var pinsProtocol = &protocol{
	name: "pins", partTypes: []string{pins.Type.Name}, newDevice: newConnector, refusal: "FAIL %v\n", ending: "END %s\n",
	readLine: linesOfAtMost(maxPinsLine),
}

// drivers says which wires are driven, and which of those are high. Bit n is the connector's wire n.
type drivers struct{ driven, high uint64 }

// connector gives another simulator the wires of a pins part, in lock step: time passes only when the client asks.
type connector struct {
	*scriptProxy
	net      *engine.Net
	allWires uint64
	deadline *engine.Timer
	// The client's drives gather until time is to pass, so those of one instant make one edge.
	wanted, applied drivers
}

func newConnector(s *scriptProxy) device {
	net := s.bridge.Run.Views[s.part.Name].Cables["port"]
	net.Watch(func(engine.Time, engine.Levels) { s.wake() })
	return &connector{scriptProxy: s, net: net, allWires: 1<<len(net.Wires) - 1, deadline: s.bridge.Run.Sim.Timer(s.wake)}
}

func (c *connector) powerOn() {}

func (c *connector) leave() { c.applyDrives() }

var pinsCommands = map[string]command[*connector]{
	"wires": {"", func(c *connector, _ *arguments) string { return " " + strings.Join(c.net.Wires, " ") }},
	"drive": {"MASK LEVELS", (*connector).drive},
	"set":   {"WIRE LEVEL", (*connector).set},
	"step":  {"NS", (*connector).step},
	"wait":  {"NS", (*connector).wait},
}

func (c *connector) answer(line []byte) (reply []byte, hangUp bool) {
	result, err := runCommand(pinsCommands, c, string(line))
	if errors.Is(err, errUnknownCommand) {
		err = fmt.Errorf("%w; the requests are %s", err, strings.Join(slices.Sorted(maps.Keys(pinsCommands)), ", "))
	}
	if err != nil {
		return fmt.Appendf(nil, c.protocol.refusal, err), false
	}
	return fmt.Appendf(nil, "OK%s\n", result), false
}

func (c *connector) drive(a *arguments) string {
	mask, levels := a.number(0, c.allWires), a.number(1, c.allWires)
	if a.err == nil {
		c.wanted = drivers{mask, levels & mask}
	}
	return ""
}

func (c *connector) set(a *arguments) string {
	i, err := spell.Find("wire", a.words[0], c.net.Wires)
	if err != nil {
		a.fail("%w", err)
		return ""
	}
	wire := uint64(1) << i
	switch strings.ToLower(a.words[1]) {
	case "0":
		c.wanted = drivers{c.wanted.driven | wire, c.wanted.high &^ wire}
	case "1":
		c.wanted = drivers{c.wanted.driven | wire, c.wanted.high | wire}
	case "z":
		c.wanted = drivers{c.wanted.driven &^ wire, c.wanted.high &^ wire}
	default:
		a.fail("LEVEL: %s is not 0, 1 or z", spell.Quote(a.words[1]))
	}
	return ""
}

func (c *connector) applyDrives() {
	changed := (c.wanted.driven ^ c.applied.driven) | (c.wanted.high ^ c.applied.high)
	for i, name := range c.net.Wires {
		switch {
		case changed>>i&1 == 0:
		case c.wanted.driven>>i&1 == 0:
			c.call("drive(%q, None)", name)
		default:
			c.call("drive(%q, %d)", name, c.wanted.high>>i&1)
		}
	}
	c.applied = c.wanted
}

// begin reads how long a request may take, and puts the client's drives on the wires.
func (c *connector) begin(a *arguments) (end engine.Time, ok bool) {
	if strings.HasSuffix(a.words[0], "s") {
		a.fail("NS: %s has a unit; write a bare number of nanoseconds", spell.Quote(a.words[0]))
	}
	length := a.duration(0, c.bridge.now())
	if length == 0 {
		a.fail("NS must be at least 1")
	}
	if a.err == nil {
		c.applyDrives()
	}
	return c.bridge.now() + length, a.err == nil
}

func (c *connector) step(a *arguments) string {
	if end, ok := c.begin(a); ok {
		c.delayTo(end)
	}
	return c.state()
}

func (c *connector) wait(a *arguments) string {
	if end, ok := c.begin(a); ok {
		c.deadline.Set(end)
		c.park()
		c.deadline.Cancel()
	}
	return c.state()
}

// state writes the time, the wires' levels, and which of them float or are fought over.
func (c *connector) state() string {
	now := c.bridge.now()
	levels := c.net.At(now)
	return fmt.Sprintf(" %d 0x%x 0x%x", now.Nanoseconds(), levels.Field(c.allWires), levels.Unknown&c.allWires)
}
