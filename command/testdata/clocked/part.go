package main

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const (
	portName   = "socket"
	stepPeriod = engine.Microsecond
)

var terminalType = &part.Type{
	Name: "terminal", Title: "Terminal", Group: part.Probes, Prefix: "terminal",
	Summary: "Sends a text on a clocked bus, or with no text logs what others send.",
	Ports:   []part.Port{{Name: portName, End: station, Doc: "The clocked bus."}},
	Params:  []part.Param{{Name: "text", Kind: part.Text, Max: 80, Doc: "What to send after power-on."}},
	New:     newTerminal,
	Size:    draw.Pt(160, part.Height),
	Draw: func(f *part.Face) {
		status := "Listens"
		if text := f.Settings["text"].Text; text != "" {
			status = "Sends " + text
		}
		f.Write(part.Status, status, part.Words, draw.Muted)
	},
}

type terminal struct {
	env   *part.Env
	tap   *engine.Tap
	timer *engine.Timer
	text  string
	steps int // Three for each byte: data, Clock high, Clock low.
}

func newTerminal(env *part.Env) part.Model {
	t := &terminal{env: env, tap: env.Tap(env.Cables[portName]), text: env.Settings["text"].Text}
	t.timer = env.Timer(t.step)
	return t
}

func (t *terminal) PowerOn() {
	t.steps = 0
	if t.text == "" {
		t.tap.Listen(clock, t.receive)
		return
	}
	t.timer.Set(t.env.Now() + stepPeriod)
}

func (t *terminal) step() {
	levels := uint64(t.text[t.steps/3])
	if t.steps%3 == 1 {
		levels |= clock
	}
	t.tap.Drive(allWires, levels)
	t.steps++
	if t.steps < 3*len(t.text) {
		t.timer.Set(t.env.Now() + stepPeriod)
	}
}

func (t *terminal) receive(levels engine.Levels, _ uint64) {
	if levels.High(clock) {
		t.env.Log(fmt.Sprintf("heard %c", rune(levels.Field(dataLines))))
	}
}
