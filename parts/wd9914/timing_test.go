package wd9914_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Each row is a line of the timing tables, at both ends of the clock's range. From the end of the marked write, the
// edges follow in order, and the last comes from lo clocks to hi clocks plus extra nanoseconds after the one before.
func TestTiming(t *testing.T) {
	const (
		data    = "c_talks()\noutb(D, 0x20)\noutb(C, 0x10)\nmark('t', C, 7, 0x01)"
		second  = "c_talks()\naux(C, 0x97)\nput(C, 2)\ninb(D + 7)\nmark('t', C, 7, 1)"
		poll    = "outb(D + 6, 1)\nmark('t', C, 3, 0x8E)"
		endPoll = "aux(C, 0x8E)\ndelay(2 * US)\noutb(C, 0x10)\nforget()\nmark('t', C, 3, 0x0E)"
		tca     = "aux(C, 0x0B)\noutb(C, 0x10)\nforget()\nmark('t', C, 3, 0x0C)"
		tcs     = "d_talks()\nput(D, 1)\noutb(C, 0x10)\nmark('t', C, 3, 0x0D)"
		held    = "outb(D + 1, 0x80)\ncmd(0x29, 0x08)\nmark('t', D, 3, 0x01)"
	)
	rows := []struct {
		name, script, edges string
		lo, hi, extra       int
	}{
		{"td1", data, "c.DAV=0", 12, 12, 310},
		{"td1-std1", "aux(C, 0x95)\n" + data, "c.DAV=0", 8, 8, 310},
		{"td1-std1-cleared", "aux(C, 0x95, 0x15)\n" + data, "c.DAV=0", 12, 12, 310},
		{"td1-vstd1", second, "c.DAV=0", 4, 4, 310},
		{"td1-vstd1-first", "aux(C, 0x97)\n" + data, "c.DAV=0", 12, 12, 310},
		{"td1-vstd1-command", "aux(C, 0x97)\ncmd(0x3F)\nmark('t', C, 7, 0x3F)", "c.DAV=0", 12, 12, 310},
		{"td2", "mark('t', C, 7, 0x20)", "c.DIO6=0", 0, 0, 140},
		{"td3", data, "c.NDAC=1 c.INT*=0", 0, 0, 300},
		{"td4", data, "c.NDAC=1 c.ACCRQ*=0", 0, 0, 300},
		{"td5", data, "c.NDAC=1 c.DAV=1", 0, 0, 160},
		{"td6", data, "d.DAV=0 d.INT*=0", 2, 2, 415},
		{"td7", data, "d.DAV=0 d.ACCRQ*=0", 2, 2, 290},
		{"td8", data, "d.DAV=0 d.NDAC=1", 3, 3, 445},
		{"td9", "c_talks()\nput(C, 1)\ninb(D + 7)\nprint('t')", "d.NRFD=1", 0, 0, 220},
		{"td10", "outb(D + 1, 0x08)\nmark('t', C, 7, 0x14)", "d.DAV=0 d.INT*=0", 2, 2, 415},
		{"td10-UNC", "outb(D + 1, 0x20)\nmark('t', C, 7, 0x15)", "d.DAV=0 d.INT*=0", 5, 5, 415},
		{"td11", "mark('t', C, 7, 0x3F)", "d.DAV=0 d.NDAC=1", 7, 7, 415},
		{"td12", held, "d.NDAC=1", 0, 0, 230},
		{"td13", "mark('t', C, 7, 0x3F)", "d.DAV=0 d.DAV=1 d.NRFD=1", 0, 0, 180},
		{"td14", tca, "d.ATN=0 d.NDAC=0", 0, 0, 195},
		{"td15", poll, "d.EOI=0 d.TE=1", 0, 0, 125},
		{"td16", poll, "d.EOI=0 d.DIO1=0", 0, 0, 140},
		{"td17", endPoll, "d.EOI=1 d.TE=0", 0, 0, 125},
		{"td18", "c_talks()\nput(C, 1)\ntake()\nmark('t', C, 3, 0x0B)", "d.ATN=1 d.NRFD=0", 0, 0, 140},
		{"td19", "outb(D + 1, 1)\nmark('t', C, 3, 0x8F)", "d.IFC=0 d.INT*=0", 16, 30, 0},
		{"td20", tca, "c.ATN=0", 8, 10, 220},
		{"td21", tca, "c.INT*=0", 18, 22, 415},
		{"td22", tcs, "c.ATN=0", 8, 10, 220},
		{"td23", tcs, "c.INT*=0", 18, 22, 415},
		{"td24", poll, "c.EOI=0", 0, 0, 230},
		{"td25", endPoll, "c.EOI=1", 0, 0, 230},
		{"td26", endPoll, "c.INT*=0", 8, 10, 415},
		{"td27", "mark('t', C, 3, 0x0B)", "c.ATN=1", 0, 0, 210},
		{"tdGR/RQ", "c_talks()\ndma(1, 'out', 0, 1)\nprint('t')", "c.ACCGR*=0 c.ACCRQ*=1", 0, 0, 100},
		{"shdw", "cmd(0x49)\naux(C, 0x96, 0x89, 0x0B)\nmark('t', D, 7, 1)", "c.DAV=0 c.NDAC=1", 0, 3, 0},
		{"fget-pulse", "mark('t', D, 3, 0x06)", "d.TR=1 d.TR=0", 5, 5, 0},
		{"fget-set", "aux(D, 0x86)\ndelay(MS)\nmark('t', D, 3, 0x06)", "d.TR=0", 0, 0, 230},
		{"GET-masked", "cmd(0x29)\nmark('t', C, 7, 0x08)", "d.TR=1 d.TR=0", 5, 5, 0},
		{"GET-held", held, "d.TR=0", 0, 0, 230},
		{"CONT", "mark('t', C, 3, 0x12)", "c.CONT*=1", 0, 0, 230},
	}
	for _, period := range []int{200, 2000} {
		clock := fmt.Sprintf("clock: %d", 1_000_000_000/period)
		for _, row := range rows {
			t.Run(fmt.Sprintf("%s/%dns", row.name, period), func(t *testing.T) {
				o := runScript(t, trio(clock, clock), fmt.Sprintf("PACE[0] = %d\nup()\n%s", period, row.script))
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
		polled = "up()\noutb(D + 6, 1)\naux(C, 0x8E)\ndelay(2 * US)\naux(C, 0x0E)"
		sent   = "up()\nc_talks()\nmark('t', C, 7, 0x0F)"
	)
	for settings, want := range map[string]uint64{"": 0xFF, "pe: high": 0xFF, "pe: low": 0x0F} {
		o := runScript(t, trio(settings, ""), sent)
		for _, tap := range o.GPIBs["gpib"].Net.Taps() {
			if driven, _ := tap.Meant(marked(t, o, "t") + engine.Microsecond); tap.Part == "c" && driven&0xFF != want {
				t.Errorf("with {%s} it drives the data lines %#x, want %#x", settings, driven&0xFF, want)
			}
		}
	}
	runScript(t, trio("pe: low", ""), "aux(C, 0x95)\n"+sent, "short-t1")
	runScript(t, trio("pe: low, clock: 2 MHz", ""), "PACE[0] = 500\naux(C, 0x95)\n"+sent)
	runScript(t, trio("", "pe: low"), polled)
	runScript(t, trio("", "pe: high"), polled, "push-pull-poll")
	runScript(t, trio("", "pe: high"), "start(E, 3)\noutb(E + 6, 2)\n"+polled, "push-pull-poll", "contention")
	runScript(t, trio("sc: low", ""), "start(C, 0)\naux(C, 0x90)\nlines(REN, 0)", "not-system-controller")
	runScript(t, trio("", "sc: high"), "start(D, 9)\nstart(C, 0)\naux(C, 0x8F)\ndelay(100 * US)\nexpect([inb(D + 1), inb(D + 3) & IFC], [0, 0])")
	runScript(t, trio("transceiver: SN75161", ""), "up()\naux(C, 0x90)\nlines(REN, REN)\naux(C, 0x12)\nlines(REN, 0)")
	runScript(t, trio("", ""), "up()\naux(C, 0x98)\nlines(SRQ, 0, 'CONT* turns SRQ inward')\naux(C, 0x12)\nlines(SRQ, SRQ)")
}

// Pin Description, on RESET*.
func TestPowerOnResets(t *testing.T) {
	runScript(t, trio("", "")+"actions:\n  - {at: 1ms, part: d, do: power-off}\n  - {at: 1100us, part: d, do: power-on}\n", `
up()
outb(D + 5, 0x7F)
outb(D + 6, 0xFF)
aux(D, 0x83)
delay(2 * MS)
lines(NDAC | SRQ, 0, "swrst is set")
start(D, 9)
expect(spoll(), 0)
aux(C, 0x8E)
delay(2 * US)
expect(inb(C + 6), 0)`)
}
