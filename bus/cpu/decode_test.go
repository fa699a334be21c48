package cpu_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
)

func TestCyclesAreDecodedAsTheStrobeRises(t *testing.T) {
	const notDMA = cpu.AEN | cpu.TC
	for _, row := range []struct {
		strobe, low uint64 // The other wires are high.
		kind        cpu.Kind
		want        string // Address, data and terminal count.
	}{
		{cpu.NRD, notDMA, cpu.Read, "0xf378 EF false"},
		{cpu.NWR, notDMA | cpu.NWord, cpu.Write, "0xf378 CDEF false"},
		{cpu.NWR, notDMA | cpu.NLong, cpu.Write, "0xf378 89ABCDEF false"},
		{cpu.NINTA, notDMA, cpu.Acknowledge, "0xf378 EF false"},
		{cpu.NWR, cpu.NDACK(3) | cpu.TC, cpu.DMAOut, "0x3 EF false"},
		{cpu.NRD, cpu.NDACK(7) | cpu.NWord, cpu.DMAIn, "0x7 CDEF true"},
	} {
		d := cpu.NewDecoder(engine.New(1 << 20).Scope("bus"))
		before := ^(row.low | cpu.Address | cpu.Data) | engine.Spread(cpu.Address, 0xF378)
		valid := before | engine.Spread(cpu.Data, 0x89ABCDEF)
		for i, ones := range []uint64{before, before &^ row.strobe, valid &^ row.strobe, valid, before} {
			d.See(engine.Time(i), engine.Levels{Ones: ones})
		}
		if _, _, _, ok := d.Around(0); ok {
			t.Errorf("%s: there is a cycle before its strobe", row.want)
		}
		for _, at := range []engine.Time{1, 2, 9} {
			c, start, end, ok := d.Around(at)
			got := fmt.Sprintf("%#x %s %t", c.Address(), c.Hex(), c.Last())
			if !ok || c.Kind() != row.kind || got != row.want || start != 1 || end != 3 {
				t.Errorf("at %d: kind %d, %s, from %d to %d; want kind %d, %s, from 1 to 3", at, c.Kind(), got, start, end, row.kind, row.want)
			}
		}
	}
}

func TestAFloatingBusHasNoCycles(t *testing.T) {
	d := cpu.NewDecoder(engine.New(1 << 20).Scope("bus"))
	d.See(0, engine.Levels{Ones: ^uint64(0)})
	d.See(1, engine.Levels{Unknown: ^uint64(0)})
	d.See(2, engine.Levels{Ones: ^uint64(0)})
	if n := d.Cycles.Len(); n != 0 {
		t.Errorf("%d entries", n)
	}
}
