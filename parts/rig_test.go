package parts_test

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

const (
	ns = engine.Nanosecond
	us = engine.Microsecond
	ms = engine.Millisecond
)

// rig is one part, named "dut", with the test on all of its wires. It runs bus cycles of its own, so that no
// processor model stands between a test and a chip.
type rig struct {
	*testing.T
	*benchtest.Outcome
	scope *engine.Scope
	nets  []*engine.Net
	taps  []*engine.Tap

	cycle, requests, cable *engine.Tap
}

// newRig starts a bench of the one part. rest is further lines of the bench file.
func newRig(t *testing.T, declaration, rest string, scripts ...string) *rig {
	t.Helper()
	run, err := run.Start(benchtest.Parse(t, "version: 1\nparts:\n  dut: "+declaration+"\n"+rest, scripts...), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(run.Close)
	r := &rig{T: t, Outcome: &benchtest.Outcome{Run: run}, scope: run.Sim.Scope("test")}
	view := run.Views["dut"]
	r.cycle, r.requests, r.cable = r.tap(view.Bus.Cycle), r.tap(view.Bus.Requests), r.tap(view.Cables["port"])
	return r
}

// newChipRig is a rig whose bus is at rest, with the test for its processor.
func newChipRig(t *testing.T, declaration string) *rig {
	t.Helper()
	r := newRig(t, declaration, "")
	r.cycle.PullUp(math.MaxUint64)
	r.drive("AEN=0 TC=0")
	return r
}

func (r *rig) tap(n *engine.Net) *engine.Tap {
	if n == nil {
		return nil
	}
	r.nets, r.taps = append(r.nets, n), append(r.taps, r.scope.Tap(n))
	return r.taps[len(r.taps)-1]
}

func (r *rig) wait(d engine.Time) { r.Sim.Run(r.Sim.Now()+d, math.MaxInt) }

// each reads wires written as "nStrobe=0 D=0x55 Busy=Z", where D is the cable's eight data lines.
func (r *rig) each(wires string, f func(tap *engine.Tap, mask uint64, name, value string)) {
	r.Helper()
	for item := range strings.FieldsSeq(wires) {
		name, value, _ := strings.Cut(item, "=")
		switch i := slices.IndexFunc(r.nets, func(n *engine.Net) bool { return n.Wires.Mask(name) != 0 }); {
		case name == "D":
			f(r.cable, ieee1284.Data, name, value)
		case i < 0:
			r.Fatalf("there is no wire %s", name)
		default:
			f(r.taps[i], r.nets[i].Wires.Mask(name), name, value)
		}
	}
}

func (r *rig) number(text string) uint64 {
	r.Helper()
	n, err := strconv.ParseUint(text, 0, 8)
	if err != nil {
		r.Fatal(err)
	}
	return n
}

// drive changes some wires at once. No time passes.
func (r *rig) drive(wires string) {
	r.Helper()
	r.each(wires, func(tap *engine.Tap, mask uint64, _, value string) {
		if value == "Z" {
			tap.Release(mask)
		} else {
			tap.Drive(mask, engine.Spread(mask, r.number(value)))
		}
	})
	r.wait(0)
}

// wires checks levels.
func (r *rig) wires(note, want string) {
	r.Helper()
	r.each(want, func(tap *engine.Tap, mask uint64, name, value string) {
		r.Helper()
		if l := tap.Levels(); l.Unknown&mask != 0 || l.Field(mask) != r.number(value) {
			r.Errorf("%s: %s is %#x (unknown bits %#x) at %v, want %s", note, name, l.Field(mask), l.Unknown&mask, r.Sim.Now(), value)
		}
	})
}

// step drives wires, leaves time for any answer, and checks it.
func (r *rig) step(note, drive, want string) {
	r.Helper()
	r.drive(drive)
	r.wait(3 * us)
	r.wires(note, want)
}

// until waits for one wire, as in "Busy=1", and returns how long that took, to 10 ns.
func (r *rig) until(wire string) engine.Time {
	r.Helper()
	start := r.Sim.Now()
	r.each(wire, func(tap *engine.Tap, mask uint64, _, value string) {
		r.Helper()
		for want := r.number(value); tap.Levels().Field(mask) != want; {
			before := r.Sim.Now()
			if before-start > 2*ms {
				r.Fatalf("%s never came", wire)
			}
			r.wait(10 * ns)
			if r.Sim.Now() == before {
				r.Fatalf("time stopped at %v, before %s came", before, wire)
			}
		}
	})
	return r.Sim.Now() - start
}

// strobe runs the strobe of a bus cycle, and returns the low 16 data lines as they were at its end.
func (r *rig) strobe(wire string, data uint16) uint16 {
	r.Helper()
	if wire == "nWR" {
		r.cycle.Drive(cpu.Data, engine.Spread(cpu.Data, uint64(data)))
	}
	r.drive(wire + "=0")
	r.wait(100 * ns)
	r.until("READY=1")
	got := uint16(r.cycle.Levels().Field(cpu.Data))
	r.drive(wire + "=1")
	r.cycle.Release(cpu.Data)
	r.wait(50 * ns)
	return got
}

func (r *rig) access(wire string, address, data uint16) uint16 {
	r.Helper()
	r.cycle.Drive(cpu.Address, engine.Spread(cpu.Address, uint64(address)))
	return r.strobe(wire, data)
}

func (r *rig) in(address uint16) byte { return byte(r.access("nRD", address, 0)) }

// out writes each value in turn to one address.
func (r *rig) out(address uint16, values ...byte) {
	for _, v := range values {
		r.access("nWR", address, uint16(v))
	}
}

// reads checks what one read of a register gives.
func (r *rig) reads(note string, address uint16, want byte) {
	r.Helper()
	if got := r.in(address); got != want {
		r.Errorf("%s: %#x reads %#02x at %v, want %#02x", note, address, got, r.Sim.Now(), want)
	}
}

// found checks the rules of all findings so far.
func (r *rig) found(rules ...string) {
	r.Helper()
	if !slices.Equal(r.Rules(), rules) {
		r.Errorf("findings %+v, want the rules %v", r.Sim.Journal.Findings, rules)
	}
}

func same[T comparable](t benchtest.T, note string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %#v, want %#v", note, got, want)
	}
}
