// Package parttest tests one part on its bare wires. A [Rig] drives and reads wires by name, runs bus cycles, and
// plays the host of IEEE 1284, so that no model of a processor or a port stands between a test and the part.
//
// Wires are written as in "nStrobe=0 D=0x55 Busy=Z". Levels are electrical, Z releases a wire, and D is the eight
// data lines of an IEEE 1284 cable.
package parttest

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// Rig is one part, named "dut" (the device under test), with the test on all of its wires.
type Rig struct {
	*testing.T
	Run *run.Run
	// Scope is the test's own place in the simulation, for timers.
	Scope *engine.Scope
	// The test's taps on the processor bus's cycle lines, on its request lines, and on the cable at the port "port".
	// Each is nil if the part has no such wires.
	Cycle, Requests, Cable *engine.Tap

	nets []*engine.Net
	taps []*engine.Tap
}

// New starts a bench of one part, declared as in "{type: printer}". rest is further lines of the bench file, and
// scripts is pairs of a part's name and its script.
func New(t *testing.T, declaration, rest string, scripts ...string) *Rig {
	t.Helper()
	source := "version: 1\nparts:\n  dut: " + declaration + "\n" + rest
	started, err := run.Start(benchtest.Parse(t, source, scripts...), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(started.Close)
	r := &Rig{T: t, Run: started, Scope: started.Sim.Scope("test")}
	view := started.Views["dut"]
	r.Cycle = r.tap(view.Bus.Cycle)
	r.Requests = r.tap(view.Bus.Requests)
	r.Cable = r.tap(view.Cables["port"])
	return r
}

// NewChip is a rig whose bus is at rest, with the test for its processor.
func NewChip(t *testing.T, declaration string) *Rig {
	t.Helper()
	r := New(t, declaration, "")
	r.Cycle.PullUp(math.MaxUint64)
	r.Drive("AEN=0 TC=0")
	return r
}

func (r *Rig) tap(n *engine.Net) *engine.Tap {
	if n == nil {
		return nil
	}
	tap := r.Scope.Tap(n)
	r.nets, r.taps = append(r.nets, n), append(r.taps, tap)
	return tap
}

// Now is the simulated time.
func (r *Rig) Now() engine.Time { return r.Run.Sim.Now() }

// Wait lets simulated time pass.
func (r *Rig) Wait(d engine.Time) { r.Run.Sim.Run(r.Now()+d, math.MaxInt) }

// forEachWire calls f for each item of a list of wires and levels.
func (r *Rig) forEachWire(wires string, f func(tap *engine.Tap, mask uint64, name, value string)) {
	r.Helper()
	for item := range strings.FieldsSeq(wires) {
		name, value, _ := strings.Cut(item, "=")
		switch i := slices.IndexFunc(r.nets, func(n *engine.Net) bool { return n.Wires.Mask(name) != 0 }); {
		case name == "D":
			f(r.Cable, ieee1284.Data, name, value)
		case i < 0:
			r.Fatalf("there is no wire %s", name)
		default:
			f(r.taps[i], r.nets[i].Wires.Mask(name), name, value)
		}
	}
}

func (r *Rig) number(text string) uint64 {
	r.Helper()
	n, err := strconv.ParseUint(text, 0, 8)
	if err != nil {
		r.Fatal(err)
	}
	return n
}

// Drive changes some wires at once. No time passes.
func (r *Rig) Drive(wires string) {
	r.Helper()
	r.forEachWire(wires, func(tap *engine.Tap, mask uint64, _, value string) {
		if value == "Z" {
			tap.Release(mask)
		} else {
			tap.Drive(mask, engine.Spread(mask, r.number(value)))
		}
	})
	r.Wait(0)
}

// ExpectWires checks the levels of some wires. The note heads the message of a failure.
func (r *Rig) ExpectWires(note, want string) {
	r.Helper()
	r.forEachWire(want, func(tap *engine.Tap, mask uint64, name, value string) {
		r.Helper()
		if l := tap.Levels(); l.Unknown&mask != 0 || l.Field(mask) != r.number(value) {
			r.Errorf("%s: %s is %#x (unknown bits %#x) at %v, want %s", note, name, l.Field(mask), l.Unknown&mask, r.Now(), value)
		}
	})
}

// Step drives wires, leaves the part 3 µs to answer, and checks the wires in want.
func (r *Rig) Step(note, drive, want string) {
	r.Helper()
	r.Drive(drive)
	r.Wait(3 * engine.Microsecond)
	r.ExpectWires(note, want)
}

// Until waits for one wire, as in "Busy=1", and returns how long that took, to 10 ns. It fails after 2 ms.
func (r *Rig) Until(wire string) engine.Time {
	r.Helper()
	start := r.Now()
	r.forEachWire(wire, func(tap *engine.Tap, mask uint64, _, value string) {
		r.Helper()
		for want := r.number(value); tap.Levels().Field(mask) != want; {
			before := r.Now()
			if before-start > 2*engine.Millisecond {
				r.Fatalf("%s never came", wire)
			}
			r.Wait(10 * engine.Nanosecond)
			if r.Now() == before {
				r.Fatalf("time stopped at %v, before %s came", before, wire)
			}
		}
	})
	return r.Now() - start
}

// BusStrobe pulses nRD, nWR or nINTA with no change of address, as in DMA. It returns the low 16 data lines as they
// were at the end of the pulse.
func (r *Rig) BusStrobe(wire string, data uint16) uint16 {
	r.Helper()
	if wire == "nWR" {
		r.Cycle.Drive(cpu.Data, engine.Spread(cpu.Data, uint64(data)))
	}
	r.Drive(wire + "=0")
	r.Wait(100 * engine.Nanosecond)
	r.Until("READY=1")
	got := uint16(r.Cycle.Levels().Field(cpu.Data))
	r.Drive(wire + "=1")
	r.Cycle.Release(cpu.Data)
	r.Wait(50 * engine.Nanosecond)
	return got
}

// BusCycle is [Rig.BusStrobe] at an address.
func (r *Rig) BusCycle(wire string, address, data uint16) uint16 {
	r.Helper()
	r.Cycle.Drive(cpu.Address, engine.Spread(cpu.Address, uint64(address)))
	return r.BusStrobe(wire, data)
}

// In reads a byte from an address.
func (r *Rig) In(address uint16) byte { return byte(r.BusCycle("nRD", address, 0)) }

// Out writes each value in turn to one address.
func (r *Rig) Out(address uint16, values ...byte) {
	for _, v := range values {
		r.BusCycle("nWR", address, uint16(v))
	}
}

// ExpectRead checks what one read of a register gives.
func (r *Rig) ExpectRead(note string, address uint16, want byte) {
	r.Helper()
	if got := r.In(address); got != want {
		r.Errorf("%s: %#x reads %#02x at %v, want %#02x", note, address, got, r.Now(), want)
	}
}

// ExpectFindings checks the rules of all findings so far.
func (r *Rig) ExpectFindings(rules ...string) {
	r.Helper()
	if !slices.Equal(r.Rules(), rules) {
		r.Errorf("findings %+v, want the rules %v", r.Run.Sim.Journal.Findings, rules)
	}
}

// ExpectPins checks pins that are on no link, written as "EBDIR=1 GP0=0".
func (r *Rig) ExpectPins(note, want string) {
	r.Helper()
	view := *r.Run.Views["dut"]
	view.At = r.Now()
	levels := map[string]string{}
	for _, pin := range view.Type.Pins {
		levels[pin.Name] = string(view.Pin(pin))
	}
	for item := range strings.FieldsSeq(want) {
		name, level, _ := strings.Cut(item, "=")
		if levels[name] != level {
			r.Fatalf("%s: %s is %q, want %s", note, name, levels[name], level)
		}
	}
}

// ExpectPrinted checks the bytes that a printer has taken so far.
func (r *Rig) ExpectPrinted(want string) {
	r.Helper()
	got := string(r.outcome().Printed("dut"))
	if got != want {
		r.Fatalf("printed %q, want %q", got, want)
	}
}

// Rules lists the rules of the findings so far, in order.
// Those on what a run leaves unfinished are left out.
func (r *Rig) Rules() []string { return r.outcome().Rules() }

func (r *Rig) outcome() *benchtest.Outcome { return &benchtest.Outcome{Run: r.Run} }
