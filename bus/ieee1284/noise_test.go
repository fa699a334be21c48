package ieee1284_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// Whatever the wires do, the decoder must come back, keep its columns in order of time, and word what it finds.
func TestDecoderSurvivesNoise(t *testing.T) {
	groups := []uint64{ieee1284.Data, ieee1284.PeripheralLogicHigh}
	for range 3 {
		groups = append(groups, ieee1284.NStrobe, ieee1284.NAutoFd, ieee1284.NAck, ieee1284.Busy, ieee1284.PError, ieee1284.Data)
	}
	groups = append(groups, ieee1284.NInit, ieee1284.NSelectIn, ieee1284.Select, ieee1284.NFault)
	for seed := range uint64(3000) {
		random, sim := rand.New(rand.NewPCG(seed, 0)), engine.New(1<<20)
		d := ieee1284.NewDecoder(sim.Scope("cable"))
		if mode := int(seed % 16); mode < len(ieee1284.Modes) {
			d.Assume(ieee1284.Modes[mode])
		}
		d.Check(ieee1284.Link{}, func(f engine.Finding) {
			if isMalformed(f) {
				t.Fatalf("seed %d: %+v", seed, f)
			}
		})
		request := []string{"0", "1", "4", "0x10", "0x34", "0x40", "0x80"}[seed%7]
		l, at := feed(t, d, atRest+"D="+request+","+asking+"PError=0 nFault=0, nAck=1")
		for range 60 {
			for range 1 + random.IntN(4)/2*random.IntN(3) {
				l.Ones ^= groups[random.IntN(len(groups))] & (random.Uint64() | ^ieee1284.Data)
			}
			at += []engine.Time{0, 100 * engine.Nanosecond, engine.Microsecond, engine.Microsecond, 2 * engine.Second}[random.IntN(5)]
			d.See(at, l)
		}
		d.Flush()
		if err := checkOrder(d); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func isMalformed(f engine.Finding) bool {
	return strings.Contains(f.Text, "%!") || len(f.Wires) == 0 || f.At < 0
}

// checkOrder checks that a decoder's columns are in order of time.
func checkOrder(d *ieee1284.Decoder) error {
	for _, c := range []*engine.Column{d.Edges, d.Octets, d.Phases} {
		for i := 1; i < c.Len(); i++ {
			if c.Entry(i).At < c.Entry(i-1).At {
				return fmt.Errorf("%s runs backward at entry %d", c.Name, i)
			}
		}
	}
	return nil
}
