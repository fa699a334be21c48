// Package plotter is a pen plotter that draws HP-GL as it arrives, from a buffer that holds off the bus when full.
package plotter

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the plotter.
var Type = &part.Type{
	Name: "plotter", Title: "Plotter", Group: part.GPIB, Prefix: "plotter",
	Icon:    part.Icon{Label: "Plotter", Path: "M3 4h18v16H3zM6 14c2-9 4-6 6-2s4 5 6-3"},
	Summary: "A pen plotter that draws the HP 7475A's HP-GL as it arrives.",
	Ports:   instrument.Ports,
	Params: append(instrument.Params(5, "Strobe,Plotter,0,1.0"),
		part.Param{Name: "buffer", Kind: part.Number, Default: "256", Min: 1, Max: 65536, Doc: "Bytes waiting to be drawn that make it hold NRFD."},
		part.Param{Name: "speed", Kind: part.Number, Default: "20000", Max: 1_000_000, Doc: "Bytes of HP-GL drawn in a second. At 0 it draws as fast as they come."},
		part.Param{Name: "srq_mask", Fault: true, Kind: part.Number, Default: "0", Max: 255, Doc: "The status bits that request service, until `IM` sets them. 8 requests it at power-on."},
	),
	Actions: []part.Action{
		{Name: "new-sheet", Doc: "The plot is taken away, and a blank sheet loaded."},
		{Name: "enter", Doc: "The Enter button is pressed, which digitizes the pen's place after `DP`."},
	},
	Pins:     instrument.Pins,
	Reasons:  reasons,
	Rules:    []string{noPen},
	New:      newPlotter,
	Size:     draw.Pt(220, part.Height),
	Draw:     drawFace,
	Watch:    &part.Gauge{Label: "buffer", Column: part.FIFOLevel, Full: func(s part.Settings) int { return s.Int("buffer") }},
	Products: products,
}

const noPen = "no-pen"

// The status byte.
const (
	penIsDown      = 0x01
	pointsChanged  = 0x02
	pointAvailable = 0x04
	initialized    = 0x08
	readyForData   = 0x10
	hasError       = 0x20
)

const (
	stateColumn = "plotter"
	labelColumn = "label"            // 1 from LB to its terminator.
	openColumn  = "instruction.open" // 1 while any other instruction has begun and not ended.
	maskColumn  = "service.mask"
)

// The values of stateColumn.
const (
	bufferEmpty uint64 = iota
	bufferInUse
	bufferFull
)

var states = []engine.State{
	bufferEmpty: {Name: "idle"},
	bufferInUse: {Name: "drawing"},
	bufferFull:  {Name: "buffer full", Wait: engine.Wait{For: "room in its buffer, and holds NRFD"}},
}

type plotter struct {
	env           *part.Env
	bus           *instrument.Interface
	buffer        *part.FIFO // A tag is END.
	drawing       *engine.Timer
	byteTime      engine.Time
	shownState    *engine.Column
	inLabel       *engine.Column
	inInstruction *engine.Column
	shownMask     *engine.Column
	sheet         *sheet
	blank         blankSheet

	parser
	coordinates
	carriage
	fill
	lettering
	reportedNoPen                bool
	digitizing                   bool
	digitized                    string // The answer to OD.
	status                       byte   // The bits that stay set until an output instruction clears them.
	lastError                    int
	errorMask, srqMask, pollMask byte
}

func newPlotter(env *part.Env) part.Model {
	p := &plotter{env: env, buffer: env.FIFO(env.Settings.Int("buffer")), shownState: env.Machine(stateColumn, states), sheet: newSheet(env.Scope)}
	p.bus, p.drawing = instrument.Connect(env, p), env.Timer(p.drawByte)
	p.inLabel, p.inInstruction, p.shownMask = env.Column(labelColumn), env.Column(openColumn), env.Column(maskColumn)
	p.blank.column = env.Column(blankColumn)
	if speed := env.Settings.Int("speed"); speed > 0 {
		p.byteTime = engine.Second / engine.Time(speed)
	}
	return p
}

func (p *plotter) PowerOn() {
	p.bus.PowerOn()
	p.coordinates, p.carriage = coordinates{paper: p.paper}, carriage{}
	p.digitized = "0,0,0"
	p.initialize()
	p.Clear()
}

func (p *plotter) Act(action string, powered bool) {
	switch {
	case action == "new-sheet":
		p.sheet.renew()
	case powered:
		p.pressEnter()
	}
}

func (p *plotter) update() {
	p.bus.Request(p.Status() & p.srqMask)
	p.shownState.Set(p.env.Now(), p.state())
	p.inLabel.Set(p.env.Now(), part.Flag(p.name == "LB"))
	p.inInstruction.Set(p.env.Now(), part.Flag(p.awaitsTerminator()))
	p.shownMask.Set(p.env.Now(), uint64(p.srqMask))
	if p.buffer.Len() > 0 && !p.drawing.Pending() {
		p.drawing.After(p.byteTime)
	}
}

func (p *plotter) state() uint64 {
	switch {
	case p.buffer.Free() == 0:
		return bufferFull
	case p.buffer.Len() > 0:
		return bufferInUse
	}
	return bufferEmpty
}

func (p *plotter) WorkLeft() engine.Time { return p.byteTime * engine.Time(p.buffer.Len()) }

func (p *plotter) Ready() bool { return p.buffer.Free() > 0 }

func (p *plotter) Take(b byte, end bool) {
	if !p.Ready() { // A talker that ignores NRFD.
		p.bus.Flow.Note(part.Dropped, part.Slot(b))
		return
	}
	p.buffer.Push(part.SlotOf(b, end))
	p.update()
}

func (p *plotter) drawByte() {
	s := p.buffer.Pop()
	p.bus.Flow.Note(part.Out, s&^part.Tag)
	p.interpret(byte(s))
	if s.Tagged() && p.name != "LB" && len(p.sequence) == 0 { // END is a terminator too.
		p.interpret(';')
	}
	p.update()
}

func (p *plotter) Status() byte {
	status := p.status
	if p.down {
		status |= penIsDown
	}
	if p.buffer.Len() == 0 {
		status |= readyForData
	}
	if p.lastError != 0 {
		status |= hasError
	}
	return status
}

func (p *plotter) IST() bool { return p.Status()&(p.pollMask|p.srqMask) != 0 }

func (p *plotter) Clear() {
	p.drawing.Cancel()
	p.buffer.Reset(p.bus.Flow)
	p.parser = parser{}
	p.update()
}

// A plotter has no query errors and no trigger.

func (p *plotter) Asked()   {}
func (p *plotter) Drained() {}
func (p *plotter) Trigger() {}
