package uno

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/parts/part"
)

// The states of the program column. One more is added for each loop that is found to poll.
const (
	running = iota
	asleep
	stopped
	empty
)

func fixedStates() []engine.State {
	return []engine.State{running: {Name: "running"}, asleep: {Name: "asleep"}, stopped: {Name: "stopped"}, empty: {Name: "no program"}}
}

// A program polls if it keeps reading wires that do not change, and moves none itself.
const (
	leastReads = 4
	// tightReads in one slice mark a tight loop, which has ended as soon as a slice has no read.
	tightReads = 16
	// patientSlices is how long a slower loop may rest between reads.
	patientSlices = 32
	maxLoops      = 4096
)

// activity is what the program is doing.
type activity struct {
	column *engine.Column
	state  uint64
	loops  map[engine.Wait]uint64 // The states that have been added.

	moved   bool   // In this slice, the program has moved a wire.
	changed uint64 // The wires that have changed in this slice.

	polled    uint64 // The wires that are being polled.
	reads     int    // Of those, so far.
	restsLeft int    // The slices that may yet pass with no read.
}

func (a *activity) enter(at engine.Time, state uint64) {
	a.state = state
	a.column.Set(at, state)
}

// notePolling looks at the reads of the slice that has just ended.
func (b *board) notePolling() {
	a, polling := &b.activity, b.chip.TakePolling()
	if polling.Reads > 0 {
		a.polled, a.restsLeft = b.wiresOn(polling.Pins), patientSlices
		a.reads += polling.Reads
	}
	if polling.Reads >= tightReads {
		a.restsLeft = 1
	}
	if a.moved || a.changed&a.polled != 0 || a.restsLeft == 0 {
		a.polled, a.reads = 0, 0
	}
	a.moved, a.changed, a.restsLeft = false, 0, max(a.restsLeft-1, 0)
	switch at := timeOf(b.chip.Cycle); {
	case a.state == asleep || a.state == stopped:
	case a.reads < leastReads:
		a.enter(at, running)
	case a.state == running && polling.Reads > 0 || b.loopChanged(polling):
		a.enter(at, b.loopState(polling))
	}
}

// loopChanged reports whether the program now polls other wires than its state says.
func (b *board) loopChanged(polling avr.Polling) bool {
	return polling.Reads > 0 && b.activity.column.States[b.activity.state].Name != b.loopName(polling)
}

func (b *board) loopName(polling avr.Polling) string {
	return "polling " + strings.Join(b.connector.wires.Of(b.wiresOn(polling.Pins)), ", ")
}

func (b *board) loopState(polling avr.Polling) uint64 {
	a, wires := &b.activity, b.connector.wires.Of(b.activity.polled)
	wait := engine.Wait{For: "a change in " + strings.Join(wires, ", ")}
	if len(wires) == 1 {
		wait = engine.Wait{For: wires[0] + " to be low", Port: port, Wire: wires[0], High: b.tap.Levels().Low(a.polled)}
	}
	if wait.High {
		wait.For = wires[0] + " to be high"
	}
	wait.For += fmt.Sprintf(": it keeps reading %s in %s", strings.Join(namesOf(polling.Pins), ", "), b.describe(polling.Place))
	state, known := a.loops[wait]
	if !known && len(a.loops) < maxLoops {
		if a.loops == nil {
			a.loops = map[engine.Wait]uint64{}
		}
		state = uint64(len(a.column.States))
		a.loops[wait] = state
		a.column.States = append(a.column.States, engine.State{Name: b.loopName(polling), Wait: wait})
	}
	return state
}

// Hung implements [part.MachineCode]. A device that waits for the start of a transfer is only idle.
func (b *board) Hung() bool {
	if b.activity.state <= empty {
		return false
	}
	polled, levels := b.activity.polled, b.tap.Levels()
	switch b.connector.name {
	case "gpib":
		awaitsByte := polled&gpib.DAV != 0 && levels.High(gpib.DAV)
		isController := b.pulledLow&gpib.ATN != 0
		if !isController && (polled&gpib.ATN != 0 || awaitsByte) {
			return false
		}
		return polled&(gpib.DAV|gpib.NRFD|gpib.NDAC) != 0
	case "peripheral":
		ready := !levels.Low(ieee1284.NStrobe) && !levels.High(ieee1284.Busy)
		return !ready || polled&(ieee1284.NStrobe|ieee1284.NSelectIn|ieee1284.NInit) == 0
	}
	return polled&ieee1284.Status != 0
}

// reasons explains why the Uno does not move a wire that another part waits for.
func (c *connector) reasons() (reasons []part.Reason) {
	anything := []string{part.Anything}
	for _, wire := range c.wires {
		reasons = append(reasons, part.Reason{
			For: []string{wire}, Text: "{part}'s wiring has no pin for " + wire, Final: true,
			Advice: "Give " + wire + " a pin, or tie it to GND or 5V.",
			When: func(v *part.View) bool {
				w, _ := c.wiringOf(v.Settings)
				return w.wires&c.wires.Mask(wire) == 0
			},
		})
	}
	for _, wire := range c.wires {
		for _, high := range []bool{false, true} {
			reasons = append(reasons, part.Reason{
				For: anything, Text: "{part} waits for {detail}", Detail: waitsFor, Column: programColumn,
				Then: engine.Wait{Port: port, Wire: wire, High: high},
				When: func(v *part.View) bool {
					wait := v.State(programColumn).Wait
					return wait.Wire == wire && wait.High == high
				},
			})
		}
	}
	return append(reasons,
		part.Reason{For: anything, When: part.Waits(programColumn), Text: "{part} waits for {detail}", Detail: waitsFor, Column: programColumn},
		part.Reason{For: anything, When: part.InState(programColumn, "no program"), Text: "{part} has no firmware", Final: true},
		part.Reason{
			For: anything, When: part.InState(programColumn, "stopped"), Column: programColumn, Final: true,
			Text: "{part}'s program has stopped at an illegal instruction",
		},
		part.Reason{For: anything, Text: "{part}'s program is {detail}", Detail: lastDoing, Column: sourceColumn},
	)
}

func waitsFor(v *part.View) string { return v.State(programColumn).Wait.For }

func lastDoing(v *part.View) string {
	doing := v.State(programColumn).Name
	if place := v.State(sourceColumn).Name; place != "" {
		return doing + ", and last moved a wire in " + place
	}
	return doing + ", and has moved no wire"
}
