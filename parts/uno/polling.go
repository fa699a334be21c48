package uno

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr"
)

// The states of the program column. One more is added for each loop that is found to poll.
const (
	running = iota
	asleep
	stopped
	noProgram
)

func fixedStates() []engine.State {
	return []engine.State{running: {Name: "running"}, asleep: {Name: "asleep"}, stopped: {Name: "stopped"}, noProgram: {Name: "no program"}}
}

// A program polls if it keeps reading wires that do not change, and moves none itself.
const (
	minReads = 4
	// tightReads in one slice mark a tight loop, which has ended as soon as a slice has no read.
	tightReads = 16
	// maxRestingSlices is how long a slower loop may rest between reads.
	maxRestingSlices = 32
	maxLoops         = 4096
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
	a := &b.activity
	polling := b.chip.TakePolling()
	if polling.Reads > 0 {
		a.polled, a.restsLeft = b.wiresOn(polling.Pins), maxRestingSlices
		a.reads += polling.Reads
	}
	if polling.Reads >= tightReads {
		a.restsLeft = 1
	}
	if a.moved || a.changed&a.polled != 0 || a.restsLeft == 0 {
		a.polled, a.reads = 0, 0
	}
	a.moved, a.changed = false, 0
	a.restsLeft = max(a.restsLeft-1, 0)
	switch at := timeOf(b.chip.Cycle); {
	case a.state == asleep || a.state == stopped:
	case a.reads < minReads:
		a.enter(at, running)
	case polling.Reads > 0 && (a.state == running || b.loopChanged(polling)):
		a.enter(at, b.loopState(polling))
	}
}

// loopChanged reports whether the program now polls other wires than its state says.
func (b *board) loopChanged(polling avr.Polling) bool {
	return b.activity.column.States[b.activity.state].Name != b.loopName(polling)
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
	isPolling := b.activity.state > noProgram
	if !isPolling {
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
