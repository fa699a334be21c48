package wd9914_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// Each row is a line of the timing tables, at both ends of the clock's range. From the end of the marked write, the
// edges follow in order, and the last comes from lo clocks to hi clocks plus extra nanoseconds after the one before.
func TestTiming(t *testing.T) {
	const (
		data    = "c_talks()\noutb(D + INT_MASK_0, INT_BI)\noutb(C + INT_MASK_0, INT_BO)\nmark('t', C, DATA_OUT, 0x01)"
		second  = "c_talks()\naux(C, SET | VSTD1)\nput(C, 2)\ninb(D + DATA_IN)\nmark('t', C, DATA_OUT, 1)"
		poll    = "outb(D + PARALLEL_POLL, 1)\nmark('t', C, AUXILIARY_CMD, SET | RPP)"
		endPoll = "aux(C, SET | RPP)\ndelay(2 * US)\noutb(C + INT_MASK_0, INT_BO)\nclear_interrupts()\nmark('t', C, AUXILIARY_CMD, CLEAR | RPP)"
		tca     = "aux(C, GTS)\noutb(C + INT_MASK_0, INT_BO)\nclear_interrupts()\nmark('t', C, AUXILIARY_CMD, TCA)"
		tcs     = "d_talks()\nput(D, 1)\noutb(C + INT_MASK_0, INT_BO)\nmark('t', C, AUXILIARY_CMD, TCS)"
		held    = "outb(D + INT_MASK_1, INT_GET)\ncmd(LISTEN + 9, GET)\nmark('t', D, AUXILIARY_CMD, DACR)"
	)
	rows := []struct {
		name, script, edges string
		lo, hi, extra       int
	}{
		{"td1", data, "c.DAV=0", 12, 12, 310},
		{"td1-std1", "aux(C, SET | STD1)\n" + data, "c.DAV=0", 8, 8, 310},
		{"td1-std1-cleared", "aux(C, SET | STD1, CLEAR | STD1)\n" + data, "c.DAV=0", 12, 12, 310},
		{"td1-vstd1", second, "c.DAV=0", 4, 4, 310},
		{"td1-vstd1-first", "aux(C, SET | VSTD1)\n" + data, "c.DAV=0", 12, 12, 310},
		{"td1-vstd1-command", "aux(C, SET | VSTD1)\ncmd(UNL)\nmark('t', C, DATA_OUT, UNL)", "c.DAV=0", 12, 12, 310},
		{"td2", "mark('t', C, DATA_OUT, 0x20)", "c.DIO6=0", 0, 0, 140},
		{"td3", data, "c.NDAC=1 c.INT*=0", 0, 0, 300},
		{"td4", data, "c.NDAC=1 c.ACCRQ*=0", 0, 0, 300},
		{"td5", data, "c.NDAC=1 c.DAV=1", 0, 0, 160},
		{"td6", data, "d.DAV=0 d.INT*=0", 2, 2, 415},
		{"td7", data, "d.DAV=0 d.ACCRQ*=0", 2, 2, 290},
		{"td8", data, "d.DAV=0 d.NDAC=1", 3, 3, 445},
		{"td9", "c_talks()\nput(C, 1)\ninb(D + DATA_IN)\nprint('t')", "d.NRFD=1", 0, 0, 220},
		{"td10", "outb(D + INT_MASK_1, INT_DCAS)\nmark('t', C, DATA_OUT, DCL)", "d.DAV=0 d.INT*=0", 2, 2, 415},
		{"td10-UNC", "outb(D + INT_MASK_1, INT_UNC)\nmark('t', C, DATA_OUT, PPU)", "d.DAV=0 d.INT*=0", 5, 5, 415},
		{"td11", "mark('t', C, DATA_OUT, UNL)", "d.DAV=0 d.NDAC=1", 7, 7, 415},
		{"td12", held, "d.NDAC=1", 0, 0, 230},
		{"td13", "mark('t', C, DATA_OUT, UNL)", "d.DAV=0 d.DAV=1 d.NRFD=1", 0, 0, 180},
		{"td14", tca, "d.ATN=0 d.NDAC=0", 0, 0, 195},
		{"td15", poll, "d.EOI=0 d.TE=1", 0, 0, 125},
		{"td16", poll, "d.EOI=0 d.DIO1=0", 0, 0, 140},
		{"td17", endPoll, "d.EOI=1 d.TE=0", 0, 0, 125},
		{"td18", "c_talks()\nput(C, 1)\ntake_control()\nmark('t', C, AUXILIARY_CMD, GTS)", "d.ATN=1 d.NRFD=0", 0, 0, 140},
		{"td19", "outb(D + INT_MASK_1, INT_IFC)\nmark('t', C, AUXILIARY_CMD, SET | SIC)", "d.IFC=0 d.INT*=0", 16, 30, 0},
		{"td20", tca, "c.ATN=0", 8, 10, 220},
		{"td21", tca, "c.INT*=0", 18, 22, 415},
		{"td22", tcs, "c.ATN=0", 8, 10, 220},
		{"td23", tcs, "c.INT*=0", 18, 22, 415},
		{"td24", poll, "c.EOI=0", 0, 0, 230},
		{"td25", endPoll, "c.EOI=1", 0, 0, 230},
		{"td26", endPoll, "c.INT*=0", 8, 10, 415},
		{"td27", "mark('t', C, AUXILIARY_CMD, GTS)", "c.ATN=1", 0, 0, 210},
		{"tdGR/RQ", "c_talks()\ndma(1, 'out', 0, 1)\nprint('t')", "c.ACCGR*=0 c.ACCRQ*=1", 0, 0, 100},
		{"shdw", "cmd(TALK + 9)\naux(C, SET | SHDW, SET | LON, GTS)\nmark('t', D, DATA_OUT, 1)", "c.DAV=0 c.NDAC=1", 0, 3, 0},
		{"fget-pulse", "mark('t', D, AUXILIARY_CMD, CLEAR | FGET)", "d.TR=1 d.TR=0", 5, 5, 0},
		{"fget-set", "aux(D, SET | FGET)\ndelay(MS)\nmark('t', D, AUXILIARY_CMD, CLEAR | FGET)", "d.TR=0", 0, 0, 230},
		{"GET-masked", "cmd(LISTEN + 9)\nmark('t', C, DATA_OUT, GET)", "d.TR=1 d.TR=0", 5, 5, 0},
		{"GET-held", held, "d.TR=0", 0, 0, 230},
		{"CONT", "mark('t', C, AUXILIARY_CMD, RLC)", "c.CONT*=1", 0, 0, 230},
	}
	for _, period := range []int{200, 2000} {
		clock := fmt.Sprintf("clock: %d", 1_000_000_000/period)
		for _, row := range rows {
			t.Run(fmt.Sprintf("%s/%dns", row.name, period), func(t *testing.T) {
				o := runScript(t, threeChips(clock, clock), fmt.Sprintf("PACE[0] = %d\nstart_bus()\n%s", period, row.script))
				var before engine.Time
				at := marked(t, o, "t")
				for e := range strings.FieldsSeq(row.edges) {
					chip, want, _ := strings.Cut(e, ".")
					before, at = at, edge(t, o, chip, want, at)
					if at == before && !changesAt(o.View(chip, at), want) {
						t.Fatalf("%s holds already", e)
					}
				}
				if got := int((at - before).Nanoseconds()); got < row.lo*period || got > row.hi*period+row.extra {
					t.Errorf("%s takes %d ns, want %d to %d", row.edges, got, row.lo*period, row.hi*period+row.extra)
				}
			})
		}
	}
}

func changesAt(view *part.View, want string) bool {
	name, level, _ := strings.Cut(want, "=")
	v := *view
	v.At -= 5 * engine.Nanosecond
	return v.Pin(pinNamed(name)) != level[0]
}

// Transceiver Connections.
func TestTransceivers(t *testing.T) {
	const (
		polled = "start_bus()\noutb(D + PARALLEL_POLL, 1)\naux(C, SET | RPP)\ndelay(2 * US)\naux(C, CLEAR | RPP)"
		sent   = "start_bus()\nc_talks()\nmark('t', C, DATA_OUT, 0x0F)"
	)
	for settings, want := range map[string]uint64{"": 0xFF, "pe: high": 0xFF, "pe: low": 0x0F} {
		o := runScript(t, threeChips(settings, ""), sent)
		for _, tap := range o.Nets("gpib")[0].Taps() {
			if driven, _ := tap.Meant(marked(t, o, "t") + engine.Microsecond); tap.Part == "c" && driven&0xFF != want {
				t.Errorf("with {%s} it drives the data lines %#x, want %#x", settings, driven&0xFF, want)
			}
		}
	}
	runScript(t, threeChips("pe: low", ""), "aux(C, SET | STD1)\n"+sent, "short-t1", "t1-open-collector")
	runScript(t, threeChips("pe: low, clock: 2 MHz", ""), "PACE[0] = 500\naux(C, SET | STD1)\n"+sent)
	runScript(t, threeChips("", "pe: low"), polled)
	runScript(t, threeChips("", "pe: high"), polled, "push-pull-poll")
	runScript(t, threeChips("", "pe: high"), "start(E, 3)\noutb(E + PARALLEL_POLL, 2)\n"+polled, "push-pull-poll", "contention")
	runScript(t, threeChips("sc: low", ""), "start(C, 0)\naux(C, SET | SRE)\nexpect_lines(REN, 0)", "not-system-controller")
	runScript(t, threeChips("", "sc: high"), "start(D, 9)\nstart(C, 0)\naux(C, SET | SIC)\ndelay(100 * US)\nexpect([inb(D + INT_STATUS_1), inb(D + BUS_STATUS) & IFC], [0, 0])")
	runScript(t, threeChips("transceiver: SN75161", ""), "start_bus()\naux(C, SET | SRE)\nexpect_lines(REN, REN)\naux(C, RLC)\nexpect_lines(REN, 0)")
	runScript(t, threeChips("", ""), "start_bus()\naux(C, SET | RSV2)\nexpect_lines(SRQ, 0, 'CONT* turns SRQ inward')\naux(C, RLC)\nexpect_lines(SRQ, SRQ)")
}

// Pin Description, on RESET*.
func TestPowerOnResets(t *testing.T) {
	runScript(t, threeChips("", "")+"actions:\n  - {at: 1ms, part: d, do: power-off}\n  - {at: 1100us, part: d, do: power-on}\n", `
start_bus()
outb(D + SERIAL_POLL, 0x7F)
outb(D + PARALLEL_POLL, 0xFF)
aux(D, SET | HDFA)
delay(2 * MS)
expect_lines(NDAC | SRQ, 0, "swrst is set")
start(D, 9)
expect(spoll(), 0)
aux(C, SET | RPP)
delay(2 * US)
expect(inb(C + CMD_PASS_THRU), 0)`)
}

func TestStreamsWithoutAllocatingAndThenRests(t *testing.T) {
	const length = 20_000
	r, err := run.Start(benchtest.Parse(t, threeChips("", ""), "mcu", prelude+`
start_bus()
c_talks()
dma(2, "in", 0, 20000)
dma(1, "out", 0x10000, 20000)
delay(200 * MS)
expect(dma_left(2), 0)`), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	runTo := func(at engine.Time) (mallocs, events uint64) {
		for r.Sim.Now() < at && r.Step(at) {
		}
		var m runtime.MemStats
		runtime.ReadMemStats(&m)
		return m.Mallocs, r.Sim.Events()
	}
	before, _ := runTo(engine.Millisecond)
	after, busy := runTo(100 * engine.Millisecond)
	_, rested := runTo(190 * engine.Millisecond)
	t.Logf("%d allocations and %d events for %d bytes", after-before, busy, length)
	if after-before > length/8 { // The trace allocates for each 4,096 entries of a column.
		t.Errorf("%d allocations for %d bytes", after-before, length)
	}
	if rested-busy > 2 { // The run looks for its own end.
		t.Errorf("%d events while the chips are idle", rested-busy)
	}
	if result := r.Finish(); result.Status != run.Done {
		t.Errorf("the run ends %s with %+v", result.Status, r.Sim.Journal.Findings)
	}
}
