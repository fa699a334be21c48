package bridge

import (
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

func stallOf(r *run.Run) (engine.Finding, bool) {
	i := slices.IndexFunc(r.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == "stall" })
	if i < 0 {
		return engine.Finding{}, false
	}
	return r.Sim.Journal.Findings[i], true
}

// root names what a stall is blamed on. The words of its last step are cut before any time or line.
func root(f engine.Finding) string {
	words := f.Causes[len(f.Causes)-1].Text
	for _, tail := range []string{" at ", " since ", " ("} {
		words, _, _ = strings.Cut(words, tail)
	}
	return fmt.Sprint(f.Part, f.Link, f.Wires, words)
}

func TestAFaultHasOneRootThroughABridgeAndInAScript(t *testing.T) {
	const (
		pollBusy  = "inb 0x379\nclock_step 100000\n"
		waitBusy  = "wait_for(0x379, 0x80, 0x80)"
		startDMA  = "outb 0x77a 0x54\ndma 3 out 0 100\noutb 0x77a 0x58\n"
		scriptDMA = "outb(0x77A, 0x54); dma(3, 'out', 0, 100); outb(0x77A, 0x58); wait_irq()"
		off       = "actions: [{at: 1ms, part: printer, do: power-off}]\n"
		meterOff  = "actions: [{at: 1ms, part: dmm, do: power-off}]\n"
	)
	onPC := strings.Replace(printerBench, `"not even Starlark"`, "SCRIPT", 1)
	onGPIB := strings.Replace(meterBench, "gpib-controller", "gpib-controller, script: SCRIPT", 1)
	for name, c := range map[string]struct{ bench, script, requests string }{
		"no power":         {onPC + off, waitBusy, strings.Repeat(pollBusy, 20)},
		"a tight loop":     {onPC + off, waitBusy, strings.Repeat("inb 0x379\n", 200) + "outb 0x37a 12\n"},
		"no paper":         {onPC + "actions: [{at: 1ms, part: printer, do: paper-out}]\n", waitBusy, strings.Repeat(pollBusy, 20)},
		"a stuck wire":     {onPC + "actions: [{at: 1ms, link: cable, do: stick-high, wire: Busy}]\n", waitBusy, strings.Repeat(pollBusy, 20)},
		"a wrong address":  {onPC, "wait_for(0x279, 0x80, 0)", strings.Repeat("inb 0x279\n", 200)},
		"wait_for":         {onPC + off, waitBusy, "wait_for 0x379 0x80 0x80 5000000\n"},
		"a masked line":    {onPC, scriptDMA, startDMA + "wait_irq\n"},
		"polling the 8259": {onPC, scriptDMA, startDMA + strings.Repeat("outb 0x20 0x0c\ninb 0x20\nclock_step 1000000\n", 30)},
		"sleeping for an IRQ": {
			onPC + off, "outb(0x21, 0x7B); " + scriptDMA,
			"irq_intercept_in ioapic\noutb 0x21 0x7b\n" + startDMA + strings.Repeat("clock_step 1000000\n", 30),
		},
		"a wrong command":    {onGPIB, "write(22, 'ID?'); read(22)", "++addr 22\nID?\n++read eoi\n"},
		"nothing asked":      {onGPIB, "read(22)", "++addr 22\n++read eoi\n"},
		"no such talker":     {onGPIB, "read(9)", "++addr 9\n++read eoi\n"},
		"a meter that's off": {onGPIB + meterOff, "read(22)", "++addr 22\n++read eoi\n"},
		"no SRQ":             {onGPIB, "write(22, '*CLS'); wait_srq()", "++addr 22\n*CLS\n" + strings.Repeat("++srq\n", 30)},
	} {
		t.Run(name, func(t *testing.T) {
			source := strings.Replace(c.bench, "SCRIPT", `"delay(10 * MS); `+c.script+`"`, 1) + "patience: 20ms\n"
			want, ok := stallOf(benchtest.Run(t, source).Run)
			if !ok {
				t.Fatal("the script does not stall")
			}
			br, _ := serveBatch(t, source, c.requests)
			got, ok := stallOf(br.Run)
			if !ok || root(got) != root(want) || got.Severity != engine.Warning {
				t.Errorf("through the bridge: %s\nin a script: %s\n%+v", got.Text, want.Text, got)
			}
			replay(t, br)
		})
	}
}

func TestAWaitThatIsGotOverIsNoHang(t *testing.T) {
	poll := strings.Repeat("inb 0x379\nclock_step 100000\n", 100)
	for name, c := range map[string]struct{ bench, requests string }{
		"the paper comes":        {printerBench + "actions: [{at: 1ms, part: printer, do: power-off}, {at: 19.8ms, part: printer, do: power-on}]\n", poll},
		"a fallback prints":      {printerBench, poll + "outb 0x378 65\noutb 0x37a 13\noutb 0x37a 12\nclock_step 50000\n"},
		"a few reads":            {printerBench, strings.Repeat("inb 0x379\n", 20)},
		"plain sleeping":         {printerBench, strings.Repeat("clock_step 1000000\n", 200)},
		"a later query succeeds": {meterBench, "++addr 9\n++read eoi\n++addr 22\n*IDN?\n++read\n"},
	} {
		br, _ := serveBatch(t, c.bench, c.requests)
		if f, ok := stallOf(br.Run); ok {
			t.Errorf("%s: %s", name, f.Text)
		}
	}
}

func TestAHangIsAnnouncedWhileTheClientIsStillThere(t *testing.T) {
	hangs, l := make(chan engine.Finding, 1), listen(t)
	source := printerBench + "actions: [{at: 1ms, part: printer, do: power-off}]\npatience: 5ms\n"
	br := start(t, source, Options{QTest: l, Strict: true, OnHang: func(f engine.Finding) { hangs <- f }})
	interrupt := serve(t, br)
	client := dial(t, l)
	client.send(strings.Repeat("inb 0x379\nclock_step 100000\n", 100) + "endianness")
	if f := <-hangs; f.Part != "printer" {
		t.Errorf("the hang is %s", f.Text)
	}
	_ = client.Conn.(*net.TCPConn).CloseWrite()
	interrupt()
	if br.Run.Passed() {
		t.Error("a strict bridge passed")
	}
}

func TestTheWallClockJudgesOnlyAClientThatIgnoresSimulatedTime(t *testing.T) {
	const turns = 300
	for turn, wantHang := range map[string]bool{"inb 0x379\n": true, "inb 0x379\nclock_step 50000\n": false, "inb 0x379\nclock\n": false} {
		synctest.Test(t, func(t *testing.T) {
			requests, client := io.Pipe()
			go func() {
				for range turns {
					_, _ = io.WriteString(client, turn)
					time.Sleep(2 * announceAfter / turns)
				}
				_ = client.Close()
			}()
			announced := false
			o := Options{Once: true, QTest: newBatchListener(requests), OnHang: func(engine.Finding) { announced = true }}
			start(t, printerBench, o).Serve(t.Context())
			if announced != wantHang {
				t.Errorf("for a slow loop of %q, announced is %v", turn, announced)
			}
		})
	}
}
