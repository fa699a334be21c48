package analog

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strobe/strobe/engine"
)

func ringingModel() *Model {
	end := End{Supply: 5 * Volt, High: 5 * Volt, HighOhms: 15, LowOhms: 15, Edge: 3 * engine.Nanosecond, Picofarads: 20}
	c := Circuit{Ends: [2]End{end, end}, Impedance: 120, Delay: 15 * engine.Nanosecond}
	c.Ends[1].Receives, c.Ends[1].PullUp = true, 1200
	return &Model{Circuit: c, Neighbours: []Circuit{c}, Crosstalk: 150}
}

func TestRememberedStretchesGiveWhatSolvingEachStepGives(t *testing.T) {
	m, random := ringingModel(), rand.New(rand.NewPCG(8, 3))
	in := Inputs{{Drives: [2]Drive{Low}}, {Drives: [2]Drive{Low}}}
	var got, want []Flaw
	judge := NewJudge(m, in, func(f Flaw) { got = append(got, f) })
	wire := NewWire(m, in)
	var receivers [2]receiver
	var now engine.Time
	for range 400 {
		wire.Apply(in)
		for end := now + []engine.Time{2, 40, 3000, 4000}[random.IntN(4)]*engine.Nanosecond; now < end; {
			now += Step
			if wire.AtRest() {
				continue
			}
			wire.Step()
			for i := range receivers {
				receivers[i].watch(wire, i, func(f Flaw) {
					f.At, f.End = f.At+now, i
					want = append(want, f)
				})
				if wire.AtRest() {
					receivers[i].expect(&wire.lines[0], i)
				}
			}
		}
		in[random.IntN(2)].Drives[0] ^= Low ^ High
		judge.Change(now, in)
	}
	if len(want) < 400 || !slices.Equal(got, want) {
		t.Errorf("the judge found %d flaws, and plain solving %d", len(got), len(want))
	}
}

func TestDamageIsSeenFromBothEnds(t *testing.T) {
	for damage, want := range map[Damage][2]int64{Broken: {0, 5 * Volt}, ShortedLow: {0, 0}, ShortedHigh: {5 * Volt, 5 * Volt}} {
		m := ringingModel()
		wire := NewWire(m, Inputs{{Drives: [2]Drive{High}}})
		wire.Apply(Inputs{{Drives: [2]Drive{Low}, Damage: damage}})
		var last [2]int64 // Before the wire is put at rest, so that the steps are what is tested.
		for !wire.AtRest() {
			last = wire.Volts()
			wire.Step()
		}
		for end, volts := range last {
			if max(volts-want[end], want[end]-volts) > 20*Millivolt {
				t.Errorf("damage %d leaves end %d at %d µV", damage, end, volts)
			}
		}
	}
}
