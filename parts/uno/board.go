package uno

import (
	"strings"
	"unicode"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/avr/program"
	"github.com/strobe/strobe/parts/part"
)

// The Uno's columns.
const (
	pinsColumn      = "pins"      // An [avr.Drive]: Output in the high 32 bits, and High in the low.
	sourceColumn    = "source"    // The place in the program that last moved a wire.
	movesColumn     = "moves"     // The wires that it moved in the high 32 bits, and the source's state in the low.
	programColumn   = "program"   // Whether it runs, sleeps or polls a wire.
	interruptColumn = "interrupt" // The last vector taken.
	sentColumn      = "serial.sent"
	receivedColumn  = "serial.received"
)

const (
	period = engine.Second / avr.Hertz
	// sliceCycles is about a millisecond. After each slice the engine returns to its caller, so that no program can
	// freeze the page.
	sliceCycles = 1 << 14
	// maxLine is the length at which serial output with no line ending is put in the log.
	maxLine = 1024
)

func timeOf(cycle int64) engine.Time { return engine.Time(cycle) * period }

// seenFrom returns the first cycle in which an instruction sees what a pin did at a time. The synchroniser samples
// half a cycle before each instruction (ATmega328P, 14.2.4).
func seenFrom(t engine.Time) int64 { return int64((t+period/2)/period) + 1 }

// board joins the chip to the engine. The chip runs ahead of the engine's clock, as far as the next thing that could
// reach its pins. What it does to the outside is queued until the clock has caught up.
type board struct {
	*connector
	wiring
	env     *part.Env
	tap     *engine.Tap
	program *program.Program // Nil, like chip, if there is no firmware.
	chip    *avr.Chip

	stepTimer, sliceTimer *engine.Timer
	queue                 []avr.Event
	sliceEnd              int64

	drive        avr.Drive
	pulledLow    uint64 // The wires that the program has ever driven low.
	lastActivity engine.Time
	line         []byte // What the UART has sent since its last line ending.

	driven, sent, received, interrupts *engine.Column
	looks                              *engine.Column
	sources                            sources
	activity                           activity
}

func (c *connector) newBoard(env *part.Env) part.Model {
	b := &board{connector: c, env: env, tap: env.Tap(env.Cables[port])}
	b.wiring, _ = c.wiringOf(env.Settings) // The bench has checked it, and the firmware.
	b.stepTimer = env.Timer(b.step)
	b.sliceTimer = env.Timer(func() {}) // It only makes the engine return to its caller.
	b.driven, b.sent, b.received = env.Column(pinsColumn), env.Column(sentColumn).Keep(), env.Column(receivedColumn).Keep()
	b.activity.column = env.Machine(programColumn, fixedStates())
	b.sources, b.looks = newSources(env), env.Column(part.LookColumn)
	b.interrupts = env.Machine(interruptColumn, vectorStates)
	b.program, _ = program.Read(env.Settings.File(paramFirmware))
	if b.program != nil {
		b.chip = avr.New(b.program.Flash, b.program.EEPROM, b.program.DataEnd, b.wiring.pins)
		b.chip.OnEvent, b.chip.OnRead = b.onEvent, b.onRead
	}
	return b
}

var vectorStates = func() []engine.State {
	states := make([]engine.State, len(avr.Vectors))
	for vector := 1; vector < len(states); vector++ {
		states[vector].Name = avr.Vectors[vector]
	}
	return states
}()

func (b *board) PowerOn() {
	b.tap.Drive(b.tiedLow|b.tiedHigh, b.tiedHigh)
	if b.chip == nil {
		b.activity.column.Set(b.env.Now(), noProgram)
		return
	}
	start := max(int64((b.env.Now()+period-1)/period), b.chip.Cycle)
	b.queue, b.line, b.drive = nil, nil, avr.Drive{}
	b.sliceEnd = start + sliceCycles
	b.driven.Set(timeOf(start), 0)
	b.activity.enter(timeOf(start), running)
	b.chip.PowerOn(start)
	b.chip.Sense(start, b.levelsOf(b.tap.Levels()))
	b.tap.Listen(b.wiring.wires, b.wiresChanged)
	b.stepTimer.Set(timeOf(start))
}

// levelsOf returns the pins that read as high. A floating wire does.
func (b *board) levelsOf(l engine.Levels) avr.Pins { return b.pinsOn(l.Ones | l.Unknown) }

func (b *board) wiresChanged(l engine.Levels, changed uint64) {
	b.chip.Sense(seenFrom(b.env.Now()), b.levelsOf(l))
	b.activity.changed |= changed
}

// Enter implements [part.TextActor].
func (b *board) Enter(action, text string, powered bool) {
	data := []byte(text)
	if action == actionHex {
		data, _ = decodeHex(text) // The bench has checked it.
	}
	if powered && b.chip != nil {
		b.chip.SendSerial(seenFrom(b.env.Now()), data)
	}
}

// LastActivity implements [part.MachineCode].
func (b *board) LastActivity() engine.Time { return b.lastActivity }

func (b *board) step() {
	now := b.env.Now()
	if len(b.queue) > 0 {
		b.publish(b.queue[0])
		b.queue = b.queue[:copy(b.queue, b.queue[1:])]
		b.stepAt(now) // The next event is known only once the wires have settled.
		return
	}
	until := b.sliceEnd
	if next := b.env.Next(); next < timeOf(until) {
		until = min(until, seenFrom(next))
	}
	b.chip.Run(until)
	b.stepAt(timeOf(b.chip.Cycle))
	if b.chip.Cycle >= b.sliceEnd && len(b.queue) == 0 {
		b.sliceEnd += sliceCycles
		b.notePolling()
		b.sliceTimer.Continue()
	}
}

// stepAt sets the next step, which is for the first queued event if there is one.
func (b *board) stepAt(t engine.Time) {
	if len(b.queue) > 0 {
		t = timeOf(b.queue[0].Cycle)
	}
	b.stepTimer.Set(max(t, b.env.Now()))
}

// onEvent records at once an event that no other part can notice, which saves stopping the chip for it.
func (b *board) onEvent(e avr.Event) {
	isInternal := e.Kind == avr.Interrupted || e.Kind == avr.Slept || e.Kind == avr.Woke
	movesNoWire := e.Kind == avr.PinsDriven && b.pinsMoved(e.Drive) == 0
	if (isInternal || movesNoWire) && len(b.queue) == 0 {
		b.publish(e)
		return
	}
	b.queue = append(b.queue, e)
	b.chip.Pause()
}

func (b *board) onRead(cycle int64, pins, levels avr.Pins) {
	b.looks.Add(timeOf(cycle), part.Look(b.wiresOn(pins), engine.Levels{Ones: b.wiresOn(levels)}))
}

// pinsMoved returns the wired pins that a new drive changes.
func (b *board) pinsMoved(d avr.Drive) avr.Pins {
	turned, flipped := d.Output^b.drive.Output, d.High^b.drive.High
	return (turned | flipped) & b.wiring.pins
}

func (b *board) publish(e avr.Event) {
	at := timeOf(e.Cycle)
	switch e.Kind {
	case avr.PinsDriven:
		b.drivePins(at, e)
	case avr.ByteSent:
		b.lastActivity = at
		b.sent.Add(at, uint64(e.Value))
		b.logByte(e.Value)
	case avr.ByteArrived:
		b.lastActivity = at
		b.received.Add(at, uint64(e.Value))
	case avr.Interrupted:
		b.interrupts.Add(at, uint64(e.Value))
	case avr.Slept:
		b.activity.enter(at, asleep)
	case avr.Woke:
		b.activity.enter(at, running)
	case avr.Faulted:
		b.report(e)
	}
}

func (b *board) drivePins(at engine.Time, e avr.Event) {
	d, moved := e.Drive, b.pinsMoved(e.Drive)
	b.drive = d
	b.driven.Set(at, uint64(d.Output)<<32|uint64(d.High))
	if moved == 0 {
		return
	}
	outputs, high := b.wiresOn(d.Output), b.wiresOn(d.High)
	b.tap.Release(b.wiring.wires &^ outputs)
	b.tap.Drive(outputs, high)
	b.tap.PullUp(high &^ outputs)
	b.pulledLow |= outputs &^ high
	b.lastActivity, b.activity.moved = at, true
	b.recordMove(at, b.wiresOn(moved), e.Place)
}

// logByte puts each line of serial output in the log.
func (b *board) logByte(value byte) {
	if value != '\n' && value != '\r' {
		b.line = append(b.line, value)
	}
	if value == '\n' || len(b.line) == maxLine {
		b.env.Log(readable(b.line))
		b.line = b.line[:0]
	}
}

// readable shows bytes as text, with a dot for each control character.
func readable(bytes []byte) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && !unicode.IsPrint(r) {
			return '·'
		}
		return r
	}, string(bytes))
}
