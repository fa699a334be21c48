package run_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/run"
)

func byMethod(method string) string {
	source, _ := assets.Example("polling-interrupts-dma")
	return strings.Replace(source, "default: interrupts", "default: "+method, 1)
}

// vcdCount is what a reader of a processor bus's VCD can count.
type vcdCount struct{ cycles, dmaNS int64 }

// countVCD counts the strobes that fall while AEN is low, and adds up the time for which AEN is high.
func countVCD(text string) (count vcdCount) {
	names, levels := map[string]string{}, map[string]byte{}
	var now int64
	for line := range strings.Lines(text) {
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case words[0] == "$var":
			names[words[3]] = words[4]
		case line[0] == '#':
			before := now
			_, _ = fmt.Sscan(line[1:], &now)
			if levels["AEN"] == '1' {
				count.dmaNS += now - before
			}
		case line[0] != '$':
			name := names[words[0][1:]]
			if (name == "nRD" || name == "nWR") && line[0] == '0' && levels["AEN"] != '1' {
				count.cycles++
			}
			levels[name] = line[0]
		}
	}
	return count
}

func TestThreeMethodsAgreeWithTheVCDAndComeInOrder(t *testing.T) {
	stats := map[string]*run.ProcessorStats{}
	for _, method := range []string{"polling", "interrupts", "dma"} {
		r := start(t, byMethod(method), run.Options{})
		var text bytes.Buffer
		vcd := r.RecordVCD(&text, "test", []*bench.Link{benchtest.Parse(t, byMethod(method)).Link("isa")})
		end := r.Finish()
		if err := vcd.Close(r.Sim.Now()); err != nil || !r.Passed() {
			t.Fatalf("%s: %v, %+v", method, err, r.Sim.Journal.Findings)
		}
		pc, cable := r.Stats()[0].ProcessorStats, r.Stats()[1].LinkStats
		stats[method] = pc
		want := countVCD(text.String())
		dmaInHandlers := want.dmaNS - pc.DMANS
		if pc.Cycles != want.cycles || dmaInHandlers < 0 || dmaInHandlers > pc.HandlerNS {
			t.Errorf("%s: %+v, and the VCD has %+v", method, pc, want)
		}
		// The script's last cycle makes the cable's last edge, and ends within a microsecond of it.
		sum := pc.PollingNS + pc.IONS + pc.HandlerNS + pc.DMANS + pc.WorkNS + pc.IdleNS
		if lastEdge := end.NS - run.Quiet.Nanoseconds(); sum < lastEdge || sum > lastEdge+1000 {
			t.Errorf("%s: the times add up to %d ns, and the last edge is at %d", method, sum, lastEdge)
		}
		if cable.PayloadBytes != 4096 || cable.WireBytes != 4096 || cable.BytesPerSecond/1000 != 100 {
			t.Errorf("%s: %+v", method, cable)
		}
	}
	polling, interrupts, dma := stats["polling"], stats["interrupts"], stats["dma"]
	if polling.Cycles < 5*interrupts.Cycles || interrupts.Cycles < 5*dma.Cycles {
		t.Errorf("the cycles are %d, %d and %d", polling.Cycles, interrupts.Cycles, dma.Cycles)
	}
	if polling.WorkNS >= interrupts.WorkNS || interrupts.WorkNS >= dma.WorkNS {
		t.Errorf("the work done is %d, %d and %d ns", polling.WorkNS, interrupts.WorkNS, dma.WorkNS)
	}
	if polling.Interrupts != 0 || interrupts.Interrupts != 4096/8 || dma.Interrupts != 1 {
		t.Errorf("the interrupts are %d, %d and %d", polling.Interrupts, interrupts.Interrupts, dma.Interrupts)
	}
}

func TestDMAMakesWorkEndLaterByTheTimeItHoldsTheBus(t *testing.T) {
	const script = `
load("ieee1284.star", "ECP", "negotiate", "open_port")
negotiate(open_port(), ECP)
dma(3, "out", 0, 200)
outb(0x77A, 0x7C)
outb(0x77A, 0x78)
start = now()
work(5 * MS)
print(now() - start)`
	o := benchtest.Pass(t, byMethod("dma"), "pc", script)
	pc := o.Stats()[0]
	if pc.WorkNS != 5_000_000 || pc.DMANS < 200*1250 || o.Log() != fmt.Sprintln(pc.WorkNS+pc.DMANS) {
		t.Errorf("the work took %s with %+v", o.Log(), pc.ProcessorStats)
	}
}

func TestStatsHoldWhenTheTraceIsDropped(t *testing.T) {
	source, _ := assets.Example("ecp-rle-dma")
	whole, cut := start(t, source, run.Options{}), start(t, source, run.Options{TraceBudget: 4096})
	whole.Finish()
	cut.Finish()
	want, _ := json.Marshal(whole.Stats())
	got, _ := json.Marshal(cut.Stats())
	if cut.Sim.Trace.Horizon() == 0 || !bytes.Equal(got, want) {
		t.Errorf("with a trace from %v:\n%s\nwant\n%s", cut.Sim.Trace.Horizon(), got, want)
	}
}

func TestTheTraceOfActivitiesAddsUpToTheStats(t *testing.T) {
	for _, method := range []string{"polling", "interrupts", "dma"} {
		o := benchtest.Pass(t, byMethod(method))
		usage, _ := o.Usage("pc")
		column, end := o.Views["pc"].Column(processor.ActivityColumn), usage.Times.Total()
		for _, pieces := range []engine.Time{1, 3, 97} {
			var sum processor.Times
			for i := range pieces {
				for a, spent := range processor.TimesBetween(column, end*i/pieces, end*(i+1)/pieces) {
					sum[a] += spent
				}
			}
			if sum != usage.Times {
				t.Errorf("%s in %d pieces: %v, want %v", method, int(pieces), sum, usage.Times)
			}
		}
	}
}

func TestALinksMeasuresAgreeWithItsTransfers(t *testing.T) {
	for _, name := range []string{"ecp-rle-dma", "ecp-reverse", "nibble-mode", "gpib-query"} {
		source, _ := assets.Example(name)
		o := benchtest.Run(t, source)
		var payload, wire, copies int64
		var first, last engine.Time
		for _, x := range o.Transfers {
			switch x.What {
			case "count":
				copies = int64(x.Byte)
			case "data":
				payload, copies = payload+copies+1, 0
			default:
				continue
			}
			if wire == 0 {
				first = x.At
			}
			wire, last = wire+1, x.At
		}
		rate := int64(float64(payload)*float64(engine.Second)/float64(last-first) + 0.5)
		for quantity, want := range map[string]int64{"payload_bytes": payload, "wire_bytes": wire, "bytes_per_second": rate} {
			m, err := o.Bench.FindMeasure(o.Transfers[0].Link + "." + quantity)
			if got := o.Measure(m); err != nil || got != want {
				t.Errorf("%s: %s is %d (%v), want %d", name, m, got, err, want)
			}
		}
	}
}
