package follow

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/traffic"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
)

func tracer(t *testing.T, example string) (Tracer, *benchtest.Outcome) {
	t.Helper()
	o := benchtest.Run(t, benchtest.Example(t, example))
	return Tracer{linkview.Source{Bench: o.Bench, Run: o.Run}}, o
}

func (t Trail) String() (text string) {
	for _, s := range t.Stops {
		text += fmt.Sprintf("\n%v %s %02X %s %s", s.At, s.Kind, s.Byte, s.Text, s.Change)
	}
	return text
}

func (t Trail) kinds() (kinds []StopKind) {
	for _, s := range t.Stops {
		kinds = append(kinds, s.Kind)
	}
	return kinds
}

// The page starts at 0x10000 in the pc and at 0 in the mcu, so each byte's two addresses are known without a trace.
func TestEachByteOfAPageIsFollowedBothWaysThroughItsRun(t *testing.T) {
	s, _ := tracer(t, "ecp-rle-dma")
	random, end := rand.New(rand.NewPCG(1284, 1)), s.Run.Sim.Now()
	for _, n := range append(random.Perm(128 * 128)[:150], 0, 2047, 2048, 128*128-1) {
		back, _ := s.Follow(ByteRef{At: end, Part: "mcu", In: part.Memory, N: n})
		on, _ := s.Follow(ByteRef{At: end, Part: "pc", In: part.Memory, N: 0x10000 + n})
		if len(on.Stops) < 2 || !slices.Equal(back.Stops, on.Stops) || on.Number != n+1 || on.Stops[len(on.Stops)-1].Address != n {
			t.Fatalf("byte %d, numbered %d, goes%v\nbut came%v", n, on.Number, on, back)
		}
		plain := slices.DeleteFunc(on.kinds(), func(k StopKind) bool { return k == InRun })
		if !slices.Equal(plain, []StopKind{AtScript, InMemory, ByDMA, InFIFO, OnCable, InFIFO, ByDMA, InMemory}) {
			t.Fatalf("byte %d goes%v", n, on)
		}
	}
}

func TestAChangedOrDroppedByteShowsWhere(t *testing.T) {
	s, _ := tracer(t, "data-line-stuck")
	trail, _ := s.Follow(ByteRef{At: s.Run.Sim.Now(), Part: "printer", In: part.Taken})
	i := slices.IndexFunc(trail.Stops, func(stop Stop) bool { return stop.Change != "" })
	if i < 0 || trail.Stops[i].Kind != OnCable || trail.Stops[i].Change != "53 became 52" {
		t.Errorf("the S of Strobe goes%v", trail)
	}

	s, o := tracer(t, "ecp-fifo-overrun")
	cycles, dropped, crossed := traffic.TableOf(s.Source, "isa"), 0, 0
	for _, x := range cycles.Page(0, cycles.Len) {
		if x.What != "write" || !strings.HasSuffix(x.Label, "Fifo") && x.Label != "write 0x778" {
			continue
		}
		trail, _ = s.Follow(ByteRef{At: x.At - 1, Link: "isa"})
		if slices.Contains(trail.kinds(), OnCable) {
			crossed++
		} else if last := trail.Stops[len(trail.Stops)-1]; last.Kind == Dropped && last.Part == "lpt1" {
			dropped++
		}
	}
	want := len(slices.DeleteFunc(o.Transfers, func(x bus.Transfer) bool { return x.What != "data" }))
	if crossed != want || dropped != 512-want || dropped == 0 {
		t.Errorf("%d bytes are followed to the cable and %d are dropped; %d of 512 crossed", crossed, dropped, want)
	}
}

func TestEveryExamplesBytesAreFollowedInOrderOfTime(t *testing.T) {
	for _, name := range assets.Examples() {
		if name == "ecp-stream" || name == "ecp-compliance" { // Long, and of the same kinds as others.
			continue
		}
		s, o := tracer(t, name)
		for i := 0; i < len(o.Transfers); i += len(o.Transfers)/24 + 1 {
			x := o.Transfers[i]
			trail, ok := s.Follow(ByteRef{At: x.At, Link: x.Link})
			if !ok || !slices.ContainsFunc(trail.Stops, func(stop Stop) bool { return stop.Link == x.Link && stop.Byte == x.Byte }) {
				t.Fatalf("%s: %+v goes%v", name, x, trail)
			}
			for i, stop := range trail.Stops[1:] {
				lost := stop.Kind == Dropped || stop.Change != ""
				if stop.Branch == trail.Stops[i].Branch && stop.At < trail.Stops[i].At || lost && !assets.IsFault(name) && !loses[name] {
					t.Errorf("%s: %+v goes%v", name, x, trail)
					break
				}
			}
		}
	}
}

// loses marks the examples that are about losing bytes, besides the field faults.
var loses = map[string]bool{"ecp-recovery": true, "w91284pic-erratum-1": true, "w91284pic-erratum-2": true}

func TestMemoryAndRegistersAreAsAtThePlayhead(t *testing.T) {
	s, o := tracer(t, "ecp-rle-dma")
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
	if w, ok := s.LastWrite("chip", registerOf(s, "chip", "PFTR"), end); !ok || w.String() != "Written by mcu, line 3." {
		t.Errorf("PFTR, which open_chip sets: %v", w)
	}
}

func registerOf(s Tracer, partName, name string) *part.Register {
	registers := s.Bench.Part(partName).Type.Registers
	return registers[slices.IndexFunc(registers, func(r *part.Register) bool { return r.Name == name })]
}

func TestARegisterThatItsChipHasChangedIsNotSaidToBeAsWritten(t *testing.T) {
	// At terminal count the port sets serviceIntr in ecr, which line 3 had cleared.
	o := benchtest.Run(t, `version: 1
parts: {pc: {type: pc, script: "outb(0x77A, 0x54)\ndma(3, 'out', 0, 40)\noutb(0x77A, 0x58)"}, lpt1: {type: ecp-port}, printer: {type: printer}}
links: {isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, printer.port]}}`)
	s := Tracer{linkview.Source{Bench: o.Bench, Run: o.Run}}
	ecr := registerOf(s, "lpt1", "ecr")
	last, _ := s.LastWrite("lpt1", ecr, o.Sim.Now())
	if got := o.View("lpt1", o.Sim.Now()).Register(ecr); got == 0x58 || !strings.HasPrefix(last.String(), "Changed by lpt1 itself at ") || last.Line != 3 {
		t.Errorf("at the end ecr is %02X: %v", got, last)
	}
	if fresh, _ := s.LastWrite("lpt1", ecr, last.At); fresh.String() != "Written by pc, line 3." {
		t.Errorf("just after the write: %v", fresh)
	}
}
