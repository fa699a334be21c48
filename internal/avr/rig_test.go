package avr_test

import (
	"math/bits"
	"os"
	"path/filepath"
	"testing"

	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/avr/avrtest"
	"github.com/strobe/strobe/internal/avr/program"
)

// Pins, by their bits in avr.Pins.
const (
	pb0, pb1, pb2, pb3, pb5 = 0, 1, 2, 3, 5
	pd1, pd5, pd6           = 17, 21, 22
)

// rig is a chip, and what it has done.
type rig struct {
	*avr.Chip
	flash  []byte
	edges  [24][]int64 // The cycles at which each pin has changed, from low at the start.
	sent   []byte
	faults []avr.Fault
}

func compile(t *testing.T, source string) *program.Program {
	t.Helper()
	p, err := program.Read(avrtest.Compile(t, source))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func start(p *program.Program, wired avr.Pins) *rig {
	r := &rig{Chip: avr.New(p.Flash, p.EEPROM, p.DataEnd, wired), flash: p.Flash}
	var high avr.Pins
	r.OnEvent = func(e avr.Event) {
		switch e.Kind {
		case avr.PinsDriven:
			for changed := uint32(high ^ e.Drive.High); changed != 0; changed &= changed - 1 {
				pin := bits.TrailingZeros32(changed)
				r.edges[pin] = append(r.edges[pin], e.Cycle)
			}
			high = e.Drive.High
		case avr.ByteSent:
			r.sent = append(r.sent, e.Value)
		case avr.Faulted:
			r.faults = append(r.faults, *e.Fault)
		}
	}
	r.PowerOn(0)
	return r
}

// gaps returns the cycles between edges.
func gaps(edges []int64) (gaps []int64) {
	for i := 1; i < len(edges); i++ {
		gaps = append(gaps, edges[i]-edges[i-1])
	}
	return gaps
}

func buildSimavr(t *testing.T) string {
	t.Helper()
	if _, err := os.Stat("/usr/include/simavr/sim_avr.h"); err != nil {
		t.Skip("libsimavr-dev is not installed")
	}
	path := filepath.Join(t.TempDir(), "simavr")
	avrtest.Run(t, "gcc", "-O1", "-o", path, "testdata/simavr.c", "-lsimavr")
	return path
}
