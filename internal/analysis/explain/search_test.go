package explain

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

func TestBreakpointsAreHitAtTheSameTimesBothWays(t *testing.T) {
	s, o := story(t, "hello-printer")
	printed := o.Printed("printer")
	for text, want := range map[string]int{
		"nStrobe falls": len(printed), "NSTROBE goes high on cable": len(printed), "byte 'l'": bytes.Count(printed, []byte("l")),
		"6Ch": -1, "byte 6Ch": bytes.Count(printed, []byte("l")), "event 36": 0, "finding": 0, "pc:999": -1, "command SPE": -1, "Bsuy": -1,
	} {
		b, err := s.ParseBreakpoint(text)
		if (err != nil) != (want < 0) {
			t.Errorf("%q: %v", text, err)
		}
		if again, _ := s.ParseBreakpoint(b.String()); err != nil {
			continue
		} else if again != b {
			t.Errorf("%q is written %q, which reads as %+v", text, b, again)
		}
		var forward, backward []engine.Time
		points := []Breakpoint{b}
		for at, _, ok := s.NextHit(points, 0, engine.Never); ok; at, _, ok = s.NextHit(points, at, engine.Never) {
			forward = append(forward, at)
		}
		for at, _, ok := s.PreviousHit(points, s.Run.Sim.Now()); ok; at, _, ok = s.PreviousHit(points, at) {
			backward = slices.Insert(backward, 0, at)
		}
		if len(forward) != want || !slices.Equal(forward, backward) {
			t.Errorf("%q is hit at %v, and backward at %v; want %d times", text, forward, backward, want)
		}
	}
}

func TestAGPIBCommandAndALineAreBreakpoints(t *testing.T) {
	s, o := story(t, "gpib-serial-poll")
	spe := o.Transfers[slices.IndexFunc(o.Transfers, func(x bus.Transfer) bool { return x.What == "command" && x.Byte == 0x18 })]
	b, _ := s.ParseBreakpoint("spe")
	if at, _, _ := s.NextHit([]Breakpoint{b}, 0, engine.Never); at != spe.At {
		t.Errorf("SPE is hit at %v, and sent at %v", at, spe.At)
	}
	s, _ = story(t, "paper-out")
	line := 1 + strings.Count(strings.Split(s.Bench.Part("pc").Script(), "terminate(port)")[0], "\n")
	b, _ = s.ParseBreakpoint(fmt.Sprint("line ", line))
	if at, _, ok := s.NextHit([]Breakpoint{b}, 0, engine.Never); !ok || at < 250*engine.Microsecond {
		t.Errorf("terminate is reached at %v, though the paper comes back only at 250 µs", at)
	}
}

func TestTheTableAndTheFiguresAgreeWithTheRunsTransfers(t *testing.T) {
	s, o := story(t, "ecp-rle-dma")
	table, wire := s.Transfers("cable"), 0
	for i, x := range table.Page(0, table.Len+5) {
		if want := o.Transfers[i]; x.At != want.At || x.Hex != fmt.Sprintf("%02X", want.Byte) || x.What != want.What || table.At(x.At) != i {
			t.Fatalf("row %d is %+v, want %+v", i, x, want)
		}
		if x.What == "data" || x.What == "count" {
			wire++
		}
	}
	st := s.Stats("cable", 0, s.Run.Sim.Now())
	if table.Len != len(o.Transfers) || st.Payload != 128*128 || math.Abs(st.Ratio-128*128/float64(wire)) > 1e-9 {
		t.Errorf("%d rows for %d transfers; %+v", table.Len, len(o.Transfers), st)
	}
	for _, shares := range [][]Share{st.Phases, st.Waits} {
		var sum engine.Time
		for _, share := range shares {
			sum += share.Time
		}
		if sum != s.Run.Sim.Now() {
			t.Errorf("%+v add up to %v of %v", shares, sum, s.Run.Sim.Now())
		}
	}

	// The ramp's first greys, which follow a run of paper that only expansion shows.
	pattern, _ := ParsePattern("F2 F2 F2 16 18 1A")
	first, found := table.Find(pattern, -1, false)
	last, _ := table.Find(pattern, table.Len, true)
	if _, stray := table.Find([]byte("Strobe"), -1, false); !found || stray || last <= first || o.Transfers[first+1].Byte != 0x16 {
		t.Errorf("the ramp is found at %d and %d", first, last)
	}
}

func TestMemoryAndRegistersAreAsAtThePlayhead(t *testing.T) {
	s, o := story(t, "ecp-rle-dma")
	end := s.Run.Sim.Now()
	sent := s.Memory("pc", 0x10000, 128*128, end, 0)
	if got := s.Memory("mcu", 0, 128*128, end, 0); !slices.Equal(got, sent) || sent[129].Byte != 0xF2 {
		t.Error("the two memories differ at the end")
	}
	if cell := s.Memory("mcu", 16000, 1, o.Transfers[100].At, 0)[0]; cell.Written {
		t.Errorf("the page's foot is %+v after 100 transfers", cell)
	}
	if got := s.Regions("pc"); !slices.Equal(got, []Region{{0x10000, 128 * 128}}) {
		t.Errorf("the pc has written %v", got)
	}
	chip := s.Bench.Part("chip")
	for _, r := range chip.Type.Registers {
		if w, ok := s.LastWrite("chip", r, end); r.Name == "PFTR" && (!ok || w.String() != "Written by mcu, line 3.") {
			t.Errorf("PFTR, which open_chip sets: %v", w)
		}
	}
}
