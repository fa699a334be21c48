package centronics

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/printer"
)

// ackStep is how Busy and nAck stand for a while at the end of a cycle.
type ackStep struct {
	busy, ack bool
	lasts     engine.Time
}

const ns = engine.Nanosecond

// ackSequences is Table C6. The table's typical 5 µs and 7 µs for while-busy would make an nAck longer than the 10 µs that
// Table 3 allows even a compatible peripheral, so the second is cut to 4 µs.
var ackSequences = map[string][]ackStep{
	"in-busy":    {{busy: true, ack: true, lasts: 4000 * ns}, {busy: true, lasts: 2500 * ns}},
	"after-busy": {{lasts: 2500 * ns}, {ack: true, lasts: 4000 * ns}},
	"while-busy": {{busy: true, ack: true, lasts: 5000 * ns}, {ack: true, lasts: 4000 * ns}},
}

// stage is how far the byte in the latch has got.
type stage uint8

const (
	empty    stage = iota
	latched        // Busy has yet to rise.
	strobing       // nStrobe has yet to rise.
	printing
	printed // The byte has yet to be acknowledged.
)

var stages = []engine.State{
	empty:    {Name: "ready"},
	latched:  {Name: "busy"},
	strobing: {Name: "busy", Wait: engine.Wait{For: "nStrobe to rise", Port: "port", Wire: "nStrobe", High: true}},
	printing: {Name: "printing"},
	printed:  {Name: "busy", Wait: engine.Wait{For: "itself to be ready for another byte", On: peripheral.Ready}},
}

// model runs the end of one cycle apart from the start of the next. A host may go by either Busy or nAck, and so
// may strobe while the other is still active.
type model struct {
	env                  *part.Env
	tap                  *engine.Tap
	flow                 part.Flow
	paper                *printer.Paper
	panel                *printer.Panel
	published            *engine.Column
	stageTimer, ackTimer *engine.Timer

	strobed  bool // nStrobe is low.
	stage    stage
	ackSteps []ackStep // What is left of the acknowledge sequence, the present step first.
}

func newModel(env *part.Env) part.Model {
	m := &model{
		env: env, tap: env.Tap(env.Cables["port"]), flow: env.Flow(), paper: printer.NewPaper(env),
		published: env.Machine(peripheral.StateColumn, stages),
	}
	m.panel = printer.NewPanel(env, m.step)
	m.stageTimer = env.Timer(func() {
		m.enter(m.stage + 1)
		m.step()
	})
	m.ackTimer = env.Timer(func() {
		m.playAck(m.ackSteps[1:])
		m.step()
	})
	return m
}

func (m *model) PowerOn() {
	m.panel.PowerOn()
	m.tap.PullUp(ieee1284.Control | ieee1284.Data)
	m.tap.Listen(ieee1284.NStrobe|ieee1284.NInit, m.changed)
	m.ackSteps, m.strobed = nil, false
	m.enter(empty)
	m.step()
}

func (m *model) Act(action string, powered bool) { m.panel.Act(action, powered) }

func (m *model) enter(s stage) {
	m.stage = s
	m.published.Set(m.env.Now(), uint64(s))
}

func (m *model) playAck(ackSteps []ackStep) {
	m.ackSteps = ackSteps
	if len(ackSteps) > 0 {
		m.ackTimer.After(ackSteps[0].lasts)
	}
}

func (m *model) changed(in engine.Levels, _ uint64) {
	// A strobe has two edges. The levels of power-on are no strobe, though they may look like the end of one.
	fell, rose := !m.strobed && in.Low(ieee1284.NStrobe), m.strobed && in.High(ieee1284.NStrobe)
	m.strobed = in.Low(ieee1284.NStrobe)
	active := fell
	if m.env.Settings.Text("busy") == "after-strobe" {
		active = rose
	}
	switch b := part.Slot(in.Field(ieee1284.Data)); {
	case in.Low(ieee1284.NInit): // Input Prime.
		m.stageTimer.Cancel()
		m.enter(empty)
	case !active:
	case m.stage != empty:
		peripheral.Overrun(m.env.Scope, m.flow, b)
	default:
		m.flow.Note(part.In, b)
		m.paper.Print(m.flow, byte(b), 1)
		m.enter(latched)
		m.stageTimer.After(peripheral.ResponseTime)
	}
	m.step()
}

// step moves the byte on if it can, and drives the status lines to match.
func (m *model) step() {
	in := m.tap.Levels()
	switch {
	case m.stage == strobing && in.High(ieee1284.NStrobe):
		m.enter(printing)
		m.stageTimer.After(engine.Second / engine.Time(m.env.Settings.Int("speed")))
	case m.stage == printed && m.panel.OK() && len(m.ackSteps) == 0:
		m.enter(empty)
		m.playAck(ackSequences[m.env.Settings.Text("ack")])
	}
	var now ackStep
	if len(m.ackSteps) > 0 {
		now = m.ackSteps[0]
	}
	status := m.panel.Status()
	if status&ieee1284.Select == 0 { // Here being off line is a fault too (Annex C, "Select").
		status &^= ieee1284.NFault
	}
	m.tap.Drive(peripheral.StatusLines, status)
	holdsByte := m.stage != empty && m.stage != latched
	m.tap.Put(ieee1284.Busy, holdsByte || now.busy || !m.panel.OK() || in.Low(ieee1284.NInit))
	m.tap.Put(ieee1284.NAck, !now.ack)
}
