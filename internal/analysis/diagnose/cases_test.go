package diagnose_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// testdataFaults gives each bench in testdata its cause. Those named -fixed are left out, and must draw no finding.
var testdataFaults = map[string]diagnosis{
	"ack-inverted":                {"stall", "dev", "nAck", `rests with nAck low .* should rest high$`},
	"direction-in-mode-000":       {"contention", "lpt1", "D0", `lpt1 should not be driving, .* mode 000, which ignores that bit$`},
	"dma-enable-forgotten":        {"stall", "chip", "", `DMAEn is clear in chip's PCCR \(mcu last wrote 0x53 to PCCR, on line 4\)$`},
	"dma-never-enabled":           {"unsent-bytes", "lpt1", "", `256 bytes, and none .* dmaEn is clear in lpt1's ecr`},
	"early-fault-in-long-run":     {"data-line", "", "D2", `D2 \(pin 4\) is stuck low`},
	"epp-device-ignores-nwrite":   {"contention", "dev", "D1", `^dev and lpt1 drive .* dev should not be driving, since nWrite`},
	"hand-written-poll":           {"stall", "printer", "Busy", `keeps reading .* printer is out of paper$`},
	"job-starts-with-printer-off": {"lost-bytes", "dev", "", `strobes 6 bytes into nothing.* dev has no power until 5.5 ms$`},
	"lf-opens-next-read":          {"short-read", "ctl", "", `ended that read on the CR of CR LF`},
	"nrfd-released-before-ndac":   {"no-listener", "drive", "NDAC", `out of step: .* releases NRFD 3 µs before it asserts NDAC`},
	"polls-the-wrong-register":    {"stall", "mcu", "", `chip has no register to read at 0x0`},
	"query-interrupted":           {"device-error", "dmm", "", `-410, Query INTERRUPTED: 1 byte .* caused by "SYST:ERR\?"`},
	"reply-without-eoi":           {"stall", "dev", "EOI", `ends in ;, but dev sends no EOI with it, and after 4 bytes`},
	"service-never-ended":         {"unfinished", "chip", "", `never ended: .* IntEn .* PIR .* EOSRR`},
	"stale-timer-not-set":         {"stall", "chip", "", `SDTPR is 0, .*\(mcu never writes SDTPR\)$`},
	"unknown-query":               {"stall", "dmm", "", `error -113, Undefined header, caused by "ID\?"`},
	"unrelated-stuck-wire":        {"stall", "ctl", "DAV", `ctl has never sent it a query$`},
}

func readCase(t *testing.T, name string) string {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", name+".yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestEachKindOfFaultGetsItsCause(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.yaml")
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".yaml")
		want, faulty := testdataFaults[name]
		if faulty == strings.HasSuffix(name, "-fixed") {
			t.Fatalf("%s has no cause listed", name)
		}
		// A poll is judged sooner, and a long run is scaled down with its trace.
		source, options := readCase(t, name), run.Options{}
		switch {
		case name == "early-fault-in-long-run":
			source, options.TraceBudget = edit(t, source, "range(100)", "range(2)"), 1<<20
		case name == "hand-written-poll":
			source += "until: 3ms\npatience: 1ms\n"
		case !strings.Contains(source, "patience:"):
			source += "patience: 20ms\n"
		}
		r, err := run.Start(benchtest.Parse(t, source), options)
		if err != nil {
			t.Fatal(err)
		}
		r.Finish()
		r.Close()
		want.check(t, name, r.Sim.Journal.Findings)
		if !faulty && len(r.Sim.Journal.Findings) > 0 || options.TraceBudget > 0 && r.Sim.Trace.Horizon() < 2*engine.Millisecond {
			t.Errorf("%s has the horizon %v, and %+v", name, r.Sim.Trace.Horizon(), r.Sim.Journal.Findings)
		}
	}
}

func TestVariationsOnTheTestdataFaults(t *testing.T) {
	acceptor := "drive('NDAC', 0)\nwhile True:\n  get()"
	checkCases(t, []faultCase{
		{"a write to the wrong base", onCable("outb(0x378, 65)", printer, ""), diagnosis{"no-device", "cpu", "", `0x378 is lost ← nothing answers there; port is at 0x278$`}},
		{"a probe of the wrong base", onCable("outb(0x378, 65)\ninb(0x378)", printer, ""), diagnosis{}},
		{"no EOI to the 8259", onCable(byDMA+"wait_irq()", printer, ""), diagnosis{"unfinished", "cpu", "", `IRQ 5 is left in service`}},
		{
			"two settings forgotten", onCable(strings.Replace(byDMA, "0x58", "0x14", 1), printer, ""), diagnosis{"unsent-bytes", "port", "", `mode 000, .*; also, dmaEn is clear`},
		},
		{
			"an nAck that is looked for too late", onCable("outb(0x278, 65)\noutb(0x27A, 0x0D)\noutb(0x27A, 0x0C)\ndelay(50 * US)\nwait_for(0x279, 0x40, 0)", printer, ""),
			diagnosis{"stall", "cpu", "nAck", `cpu has missed that pulse \(a likely cause`},
		},
		{
			"a power cut of no length", onCable(library+"negotiate(port, BYTE)\ndelay(MS)\noutb(0x27A, 0x04)\nwait_for(0x279, 0x40, 0)", printer, "{at: 500us, part: device, do: power-off}, {at: 500.2us, part: device, do: power-on}"),
			diagnosis{"stall", "device", "", `had no power for 200 ns from 500 µs`},
		},
		{"a reply that is never read", onGPIB("", controller(ask), meter), diagnosis{"unread-reply", "a", "", `b still has 16 bytes`}},
		{
			"a read that stops early, from pins", onGPIB("", controller("read(12, eos = 0x2C)"), device("until_talker(12)", `say("1,", False)`, `drive("DIO", 0x32 ^ 0xFF)`, `wait_pin("NRFD", 1)`)),
			diagnosis{"short-read", "a", "NRFD", `b still has 0x32 \(2\) on offer .* after 2 bytes, before END$`},
		},
		{
			"a request that nobody serves", onGPIB("", controller(`write(7, "*SRE 16;*OPC?\n")`), meter), diagnosis{"srq-unserved", "a", "SRQ", `b has requested service .* a has not serial-polled`},
		},
		{
			"a slow reply that is given up", onGPIB("", controller(ask, "read(7, 5 * MS)"), "{type: multimeter, address: 7, speed: 1000}"), diagnosis{"abandoned", "a", "", `loses the \d bytes that had come`},
		},
		{"a listener that is absent", onGPIB("", controller(`write(8, "x")`), meter), diagnosis{"no-listener", "a", "", `no device has that address: b is at 7$`}},
		{"a listener that has no power", onGPIB("{at: 0, part: b, do: power-off}", controller(ask), meter), diagnosis{"no-listener", "b", "", `b has no power$`}},
		{
			"a listener behind a broken NDAC", onGPIB(act("15us", "bus", "break", "NDAC"), controller(ask), meter), diagnosis{"no-listener", "", "NDAC", `NDAC is broken or stuck high: it stays high while b pulls it low$`},
		},
		{"a listener that is late", onGPIB("", controller(`command("???")`), device("delay(5 * US)", acceptor)), diagnosis{"no-listener", "b", "", `b is there, but late`}},
		{
			"a parallel poll that is read after it has ended", "version: 1\nparts: {chip: {type: wd9914}, dmm: {type: multimeter}, mcu: " + scripted("type: mcu",
				`load("wd9914.star", "aux", "command", "open_controller")`, "chip = open_controller()", "command(chip, [0x3F, 0x36, 0x05, 0x60])",
				"aux(chip, 0x0E, True)", "delay(5 * US)", "aux(chip, 0x0E)", "delay(5 * US)", "inb(6)",
			) + "}\nlinks: {local: {ends: [mcu.bus, chip.bus]}, gpib: {ends: [chip.port, dmm.port]}}",
			diagnosis{"late-sample", "chip", "", `the answer, 0x01, has gone`},
		},
	})
}

func TestALoopIsExplainedOncePatienceHasPassed(t *testing.T) {
	r, err := run.Start(benchtest.Parse(t, readCase(t, "hand-written-poll")+"patience: 2ms\n"), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	f, looping := r.Loop()
	for !looping && r.Step(10*engine.Millisecond) {
		f, looping = r.Loop()
	}
	if !looping || f.At < 2*engine.Millisecond || f.At > 5*engine.Millisecond || !strings.HasSuffix(f.Text, "printer is out of paper") {
		t.Fatalf("at %v the loop is %+v", r.Sim.Now(), f)
	}
	// A program behind a bridge makes the same reads, and gets the same root.
	for _, poll := range []run.Poll{{Address: 0x379}, {Address: 0x379, Mask: 0x80, Value: 0x80}} {
		if got := r.ExplainPoll("pc", poll); got.Part != "printer" || !strings.HasSuffix(got.Text, "printer is out of paper") {
			t.Errorf("%+v is explained as %+v", poll, got)
		}
	}
	r.StopNow()
	if got, _ := findingOf(r, "stall"); r.Status != run.Until || got.Text != f.Text {
		t.Errorf("once stopped, the run is %s with %+v", r.Status, got)
	}
}

func TestOnlyANearMissIsCalledAMisspelling(t *testing.T) {
	for rule, misspelt := range map[string]bool{"erratum-2": false, "erratm-2": true, "a-rule-of-my-own": false} {
		r := finish(t, benchtest.Parse(t, "version: 1\nparts: {pic: {type: w91284pic}}\nexpect: ["+rule+"]\n"))
		if f, _ := findingOf(r, "expect"); !strings.Contains(f.Text, rule) || strings.Contains(f.Text, "misspelt") != misspelt {
			t.Errorf("%s: %s", rule, f.Text)
		}
	}
}

func TestAShortTimeoutIsHonouredUnlessThatBreaksAHandshake(t *testing.T) {
	const slow = "{type: multimeter, address: 7, speed: 5000}" // It is ready for a byte every 200 µs.
	lingers := device(`drive("NDAC", 0)`, "while True:", `  wait_pin("DAV", 0)`, `  drive("NRFD", 0)`, "  delay(200 * US)", `  drive("NDAC", 1)`,
		`  wait_pin("DAV", 1)`, `  drive("NDAC", 0)`, `  drive("NRFD", 1)`)
	for _, row := range []struct{ timeout, listener, result, rule string }{
		{"10 * US", slow, "False", "abandoned"},
		{"50 * US", slow, "False", "abandoned"},
		{"250 * US", slow, "True", ""},
		{"0", meter, "True", ""},
		{"10 * US", lingers, "True", "short-timeout"},
	} {
		o := benchtest.Run(t, onGPIB("", controller("delay(US)", `print(write(7, "*CLS\n", timeout = `+row.timeout+`))`), row.listener))
		_, found := findingOf(o.Run, row.rule)
		if !strings.HasPrefix(o.Log(), row.result) || !o.Passed() || found != (len(o.Sim.Journal.Findings) > 0) || !found && row.rule != "" {
			t.Errorf("with %s, write gives %s and %+v", row.timeout, o.Log(), o.Sim.Journal.Findings)
		}
	}
}

func TestAScriptThatSleepsIsNotSaidToBeAsking(t *testing.T) {
	r := finish(t, benchtest.Parse(t, cableBench(ecpSender, "{type: w91284pic}", "outb(2, 0x51)\nfor _ in range(3):\n  dma_left(1)\n  delay(MS)")))
	if text := engine.Chain(r.Why("pc", 1500*engine.Microsecond)); !strings.HasSuffix(text, "mcu sleeps in delay() on line 4") {
		t.Error(text)
	}
}
