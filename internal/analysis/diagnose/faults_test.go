package diagnose_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/diagnose"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// diagnosis is a warning or an error that a run must draw. The zero value is that it draws none at all.
type diagnosis struct{ rule, part, wire, text string }

func alarming(findings []engine.Finding) []engine.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f engine.Finding) bool { return f.Severity == engine.Note })
}

func (d diagnosis) check(t *testing.T, name string, findings []engine.Finding) {
	t.Helper()
	findings = alarming(findings)
	if d.rule == "" && len(findings) == 0 || slices.ContainsFunc(findings, func(f engine.Finding) bool {
		return f.Rule == d.rule && f.Part == d.part && (d.wire == "" || slices.Contains(f.Wires, d.wire)) && regexp.MustCompile(d.text).MatchString(f.Text)
	}) {
		for _, f := range findings {
			checkCauses(t, name, f)
		}
		return
	}
	t.Errorf("%s: want %+v, and got %d:", name, d, len(findings))
	for _, f := range findings {
		t.Logf("%s, %q, %v: %s", f.Rule, f.Part, f.Wires, f.Text)
	}
}

// checkCauses is that each link of a chain gives the page something to light.
func checkCauses(t *testing.T, name string, f engine.Finding) {
	t.Helper()
	for _, c := range f.Causes {
		if c.Wires == nil && c.Register == "" && c.Line == 0 && !strings.Contains(c.Text, "power") || c.At < 0 || strings.Contains(c.Text, "%!") {
			t.Errorf("%s: %+v points at nothing", name, c)
		}
	}
}

// edit replaces pairs of texts in a bench, outside its comments and notes.
func edit(t *testing.T, source string, pairs ...string) string {
	t.Helper()
	source, _, _ = strings.Cut(regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(source, ""), "\nnotes:")
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(source, pair[0]) {
			t.Fatalf("the bench has no %q", pair[0])
		}
		source = strings.ReplaceAll(source, pair[0], pair[1])
	}
	return source + "\n"
}

// fieldFaults is each one's diagnosis, what its wires alone give, and its fix.
var fieldFaults = map[string]struct {
	diagnosis, captured diagnosis
	broken, fixed       string
}{
	"dma-stalls-on-busy": {
		diagnosis{"stall", "printer", "Busy", `140 bytes to go ← lpt1's FIFO is full ← Busy has been high .* at byte 100 ← printer lost power`},
		diagnosis{"no-peripheral", "", "Busy", `at byte 100 ← .* off or unplugged`}, "- {at: 239us, part: printer, do: power-off}", "",
	},
	"busy-floats-high": {
		diagnosis{"stall", "printer", "PError", `printer has no power, and nothing drives Busy or any other status line`},
		diagnosis{"no-peripheral", "", "PError", `from the start ← .* off or unplugged`}, "- {at: 0, part: printer, do: power-off}", "",
	},
	"ecp-fifo-overrun": {
		diagnosis{"full-ignored", "pc", "", `drops 432 bytes .* first is 0x23 .* full is set in ecr ← pc writes .* without having read`},
		diagnosis{}, "CHECK_FULL = False", "CHECK_FULL = True",
	},
	"epp-timeout-ignored": {
		diagnosis{"timeout-ignored", "pc", "Busy", `pic does not raise Busy .* write of 0x10 is lost .* without reading or clearing`},
		diagnosis{"timeout-ignored", "", "Busy", `write of 0x10 is lost ← the host carries on`}, "CHECK_TIMEOUT = False", "CHECK_TIMEOUT = True",
	},
	"epp-17-stale-wait": {
		diagnosis{"stale-wait", "lpt1", "Busy", `12 of 17 EPP cycles.* EPP 1\.7`},
		diagnosis{"stale-wait", "", "Busy", `12 of 17 EPP cycles.* EPP 1\.7`}, `"1.7"`, `"1.9"`,
	},
	"device-id-bad-length": {
		diagnosis{"device-id", "printer", "nFault", `says 15872 bytes, but the data ends after 62: .* swapped`},
		diagnosis{"device-id", "", "nFault", `swapped`}, "swapped", "correct",
	},
	"device-id-refused": {
		diagnosis{"device-id-refused", "pic", "Select", `has nibble mode, and declines only the Device ID.* bit 2 of pic's NEMR`},
		diagnosis{"device-id-refused", "", "Select", `declines only the Device ID`}, "HAS_ID = False", "HAS_ID = True",
	},
	"data-line-stuck": {
		diagnosis{"data-line", "", "D0", `0x53 \(S\), arrives as 0x52 \(R\) ← D0 \(pin 2\) is stuck low: .* lpt1 drives it high, so every byte loses bit 0`},
		diagnosis{"data-line", "", "D0", `"Rtrnbd .* D0 \(pin 2\) stays low`}, "- {at: 0, link: cable, do: stick-low, wire: D0}", "",
	},
	"eoi-after-last-byte": {
		diagnosis{"stall", "ctl", "EOI", `dmm waits for the end of a command, .* ← ctl asserted EOI 200 ns after the last byte`},
		diagnosis{"late-eoi", "", "EOI", `the talker asserts EOI .* after DAV`}, "after-byte", "with-byte",
	},
	"talker-sends-no-eoi": {
		diagnosis{"stall", "dmm", "EOI", `the reply has arrived and ends in LF, but dmm sends no EOI`},
		diagnosis{"no-eoi", "", "EOI", `ends in LF`}, "EOS = None", "EOS = 0x0A",
	},
	"rfd-holdoff-not-released": {
		diagnosis{"stall", "chip", "NRFD", `RFD holdoff that hdfe starts .* only rhdf releases`},
		diagnosis{"rfd-holdoff", "", "NRFD", `since the END of the last message`}, "RELEASE = False", "RELEASE = True",
	},
	"scan-misses-secondary": {
		diagnosis{"stray-secondary", "card", "", `dmm, at 9\.3, .* ← secondary 3 follows UNT rather than listen 9`},
		diagnosis{"stray-secondary", "", "", `secondary 1 follows UNT rather than listen 9`}, "READDRESS = False", "READDRESS = True",
	},
	"one-dio-line-dead": {
		diagnosis{"data-line", "dmm", "DIO3", `0x2E \(\.\), and it arrives as 0x2A \(\*\) ← dmm never pulls DIO3 low.* worth 4`},
		diagnosis{"data-line", "", "DIO3", `the talker at 22 sends "\+1\*2301.* DIO3 stays high`}, "[DIO3]", "[]",
	},
	"unpowered-device-holds-ndac": {
		diagnosis{"stall", "plotter", "NDAC", `plotter lost power at 5 µs, and yet holds NDAC low`},
		diagnosis{"bus-held", "", "NDAC", `never seen as accepted`}, "- {at: 5us, part: plotter, do: power-off}", "",
	},
	"duplicate-address": {
		diagnosis{"duplicate-address", "dmm2", "DAV", `dmm1 and dmm2 talk at once.* talk address 22`},
		diagnosis{}, "address: 22, volts: 4", "address: 23, volts: 4",
	},
	"srq-never-cleared": {
		diagnosis{"srq-held", "plotter", "SRQ", `keeps polling 22.* plotter holds it low and is never serial-polled at its address, 5`},
		diagnosis{"srq-held", "", "SRQ", `another address`}, "POLLED = [22]", "POLLED = [22, 5]",
	},
}

func TestEachFieldFaultFailsWithItsDiagnosisAndPassesOnceFixed(t *testing.T) {
	names := slices.DeleteFunc(assets.Examples(), func(name string) bool { return !assets.IsFault(name) })
	if len(names) != len(fieldFaults) {
		t.Fatalf("the field faults are %v", names)
	}
	for _, name := range names {
		x, source := fieldFaults[name], example(t, name)
		r := finish(t, benchtest.Parse(t, source))
		x.diagnosis.check(t, name, r.Sim.Journal.Findings)
		if r.Passed() {
			t.Errorf("%s passes as it is written", name)
		}
		x.captured.check(t, name+", captured", captured(r))

		r = finish(t, benchtest.Parse(t, edit(t, source, x.broken, x.fixed)))
		(diagnosis{}).check(t, name+", fixed", r.Sim.Journal.Findings)
		if r.Status != run.Done {
			t.Errorf("%s, fixed, ends %s", name, r.Status)
		}
		diagnosis{}.check(t, name+", fixed and captured", captured(r))
	}
}

// captured is what a review finds in a run's levels alone, as an analyser would have them.
func captured(r *run.Run) []engine.Finding {
	var found []engine.Finding
	for _, link := range r.Links() {
		from, family := link.Nets()[0], gpib.Family
		switch link.(type) {
		case *ieee1284.Cable:
			family = ieee1284.Family
		case *cpu.Link:
			continue
		}
		sim := engine.New(run.TraceBudget)
		replay := family.Capture.NewReplay(sim, bus.Spec{Name: from.Link})
		sim.Run(0, 1)
		replay.Start(bus.Survey{First: []engine.Sample{{Levels: from.At(0)}}}, func(f engine.Finding) {
			if f.Rule == "device-id" {
				sim.Report(f)
			}
		})
		for e, more := (engine.Entry{}), true; more; e, more = from.Ones.After(e.At) {
			sim.Run(e.At, 1)
			levels := from.At(e.At)
			replay.Nets()[0].Show(engine.Levels{Ones: levels.Ones | levels.Unknown})
		}
		end := r.Sim.Now() + 50*engine.Millisecond // The analyser runs on.
		sim.Run(end, 1)
		replay.Flush()
		more := diagnose.New(sim.Trace, nil, []diagnose.Link{{Link: replay, Name: from.Link, Family: family}}).Review(sim.Journal.Findings, end, true)
		found = slices.Concat(found, sim.Journal.Findings, more)
	}
	return found
}

func TestTheWiresOfWorkingExamplesDrawNoDiagnosis(t *testing.T) {
	for _, name := range assets.Examples() {
		if !assets.IsFault(name) && name != "ecp-stream" && name != "ecp-compliance" { // They are long, and one is no protocol.
			diagnosis{}.check(t, name, captured(finish(t, benchtest.Parse(t, example(t, name)))))
		}
	}
}
