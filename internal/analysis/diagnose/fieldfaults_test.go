package diagnose_test

import (
	"slices"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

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

func TestTheWiresOfWorkingExamplesDrawNoDiagnosis(t *testing.T) {
	for _, name := range assets.Examples() {
		if !assets.IsFault(name) && name != "ecp-stream" && name != "ecp-compliance" { // They are long, and one is no protocol.
			diagnosis{}.check(t, name, captured(finish(t, benchtest.Parse(t, example(t, name)))))
		}
	}
}
