package processor_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/run"
)

// threePorts has a port on each of IRQ 5, 7 and 10. In test mode a port interrupts as soon as serviceIntr is cleared.
const threePorts = `version: 1
until: 200ms
parts:
  pc: {type: pc}
  five: {type: ecp-port, base: 0x278, irq: 5, dma: 1}
  seven: {type: ecp-port}
  ten: {type: ecp-port, base: 0x2A0, irq: 10, dma: 0}
links:
  isa: {ends: [pc.bus, five.bus, seven.bus, ten.bus]}
`

// requestAt100us has IRQ 7 rise a little after 100 µs, whatever the script is doing.
const requestAt100us = "actions:\n  - {at: 100us, part: seven, do: write, value: ecr=0xD0}\n"

const prelude = `
load("interrupts.star", "end_interrupt", "unmask")
ECR = {5: 0x67A, 7: 0x77A, 10: 0x6A2}
seen = []
def request(line):
    outb(ECR[line], 0xD0)
def serve(line, body = lambda: None):
    def handler():
        seen.append(line)
        body()
        seen.append(-line)
        end_interrupt(line)
    outb(ECR[line], 0xD4)
    on_irq(line, handler)
    unmask(line)
`

func runPC(t *testing.T, actions, script string) (*benchtest.Outcome, processor.Usage) {
	t.Helper()
	o := benchtest.PassWithLeftovers(t, threePorts+actions, "pc", prelude+script)
	usage, _ := o.Usage("pc")
	return o, usage
}

func TestHandlersFollowThe8259sPriorities(t *testing.T) {
	for name, script := range map[string]string{
		"a higher line breaks in": `
serve(5); serve(7, lambda: (request(5), work(5 * US))); request(7); delay(50 * US)
expect(seen, [7, 5, -5, -7])`,
		"a lower line waits for the EOI": `
serve(7); serve(5, lambda: (request(7), work(5 * US))); request(5); delay(50 * US)
expect(seen, [5, -5, 7, -7])`,
		"the slave's lines come before 3 to 7, three deep": `
serve(10); serve(5, lambda: (request(10), work(5 * US))); serve(7, lambda: (request(5), work(5 * US))); request(7); delay(90 * US)
expect(seen, [7, 5, 10, -10, -5, -7])`,
		"an early EOI lets a lower line in": `
serve(7); serve(5, lambda: (request(7), end_interrupt(5), work(5 * US))); request(5); delay(50 * US)
expect(seen, [5, 7, -7, -5])`,
		"held requests go in order": `
serve(5); serve(7); serve(10)
expect(allow_irqs(False), True)
request(7); request(5); request(10); delay(9 * US)
expect(seen, [])
allow_irqs(True)
expect(seen, [10, -10, 5, -5, 7, -7])`,
		"set priority makes 7 the highest": `
serve(5); serve(7); outb(0x20, 0xC0 | 6); allow_irqs(False); request(5); request(7); delay(9 * US); allow_irqs(True)
expect(seen, [7, -7, 5, -5])`,
		"a masked line waits": `
serve(7); outb(0x21, 0xFF); request(7); delay(9 * US)
expect(seen, [])
unmask(7)
expect(seen, [7, -7])`,
		"with no EOI a line comes once": `
serve(7); on_irq(7, lambda: seen.append(7)); request(7); delay(9 * US); request(7); delay(9 * US)
expect(seen, [7])`,
		"wait_irq takes only a line with no handler": `
serve(5); serve(7); on_irq(5, None); request(7)
expect(wait_irq(20 * US), None)
request(5)
expect((wait_irq(20 * US), seen), (5, [7, -7]))`,
		"a handler calls the function that the main line is in": `
def slow(ns):
    request(7 if ns > US else 5)
    work(ns)
serve(5); serve(7, lambda: slow(US)); slow(9 * US)
expect(seen, [7, 5, -5, -7])`,
		"a stream of interrupts does not nest": `
serve(7, lambda: len(seen) < 199 and (request(7), delay(2 * US))); request(7); work(9 * US)
expect(seen, [7, -7] * 100)`,
	} {
		t.Run(name, func(t *testing.T) { runPC(t, "", script) })
	}
}

func TestAHandlerBreaksIntoEveryWait(t *testing.T) {
	for _, wait := range []string{
		"delay(200 * US)", "work(200 * US)", "expect(wait_irq(200 * US), None)", "expect(wait_for(0x21, 0xFF, 0, 200 * US), False)",
		"expect([inb(0x21) for _ in range(200)], [0x7F] * 200)", "expect(wait_handler(), True)", "pass",
	} {
		o, usage := runPC(t, requestAt100us, "serve(7, lambda: (print(now() // (10 * US)), inb(0x80)))\n"+wait)
		if o.Log() != "10\n" || usage.Interrupts != 1 {
			t.Errorf("in %s the handler ran %d times, and printed %q", wait, usage.Interrupts, o.Log())
		}
		if got := usage.Latency.Most; got < engine.Microsecond || got > 3*engine.Microsecond {
			t.Errorf("in %s the latency is %v", wait, got)
		}
	}
}

func TestAHandlerMakesWorkEndLaterAndNotADelay(t *testing.T) {
	const timed = "serve(7, lambda: work(30 * US))\nstart = now()\n%s(200 * US)\nprint(now() - start)"
	o, usage := runPC(t, requestAt100us, fmt.Sprintf(timed, "work"))
	// The handler has 1 µs to be taken, its work, and 1 µs for the EOI.
	handler, work := usage.Times[processor.Handler].Nanoseconds(), usage.Times[processor.Work].Nanoseconds()
	if handler/1000 != 32 || work != 200_000 || o.Log() != fmt.Sprintln(work+handler) {
		t.Errorf("%d ns of work and %d of handler took %s", work, handler, o.Log())
	}
	if o, _ := runPC(t, requestAt100us, fmt.Sprintf(timed, "delay")); o.Log() != "200000\n" {
		t.Errorf("the delay took %s", o.Log())
	}
}

func TestLatencyIncludesTheTimeHeldOff(t *testing.T) {
	_, usage := runPC(t, "", "serve(7); allow_irqs(False); request(7); delay(40 * US); allow_irqs(True)")
	if got := usage.Latency.Most; got < 40*engine.Microsecond || got > 42*engine.Microsecond {
		t.Errorf("the latency is %v", got)
	}
}

func TestOnlyARepeatedReadIsPolling(t *testing.T) {
	// The second read repeats the first. The third has a new value, and the fourth a new address.
	_, usage := runPC(t, "", "inb(0x21); inb(0x21); outb(0x21, 0xFE); inb(0x21); inb(0xA1); wait_for(0x21, 0, 0); delay(7 * US); work(3 * US)")
	const us = engine.Microsecond
	want := processor.Times{processor.Polling: 2 * us, processor.IO: 4 * us, processor.Idle: 7 * us, processor.Work: 3 * us}
	if usage.Times != want || usage.Cycles != 6 {
		t.Errorf("got %+v", usage)
	}
}

func TestAnMCURunsAHandlerUntilTheLevelFalls(t *testing.T) {
	benchtest.Pass(t, "version: 1\nparts:\n  mcu: {type: mcu}\n  port: {type: ecp-port}\nlinks:\n  local: {ends: [mcu.bus, port.bus]}\n", "mcu", `
seen = []
def handler():
    seen.append("in")
    work(US)
    if len(seen) == 5:
        outb(0x77A, 0xD4)
    seen.append("out")
outb(0x77A, 0xD4)
on_irq(7, handler)
outb(0x77A, 0xD0)
work(20 * US)
expect(seen, ["in", "out"] * 3)`)
}

func TestAPowerCutInAHandlerForgetsIt(t *testing.T) {
	const cut = "actions:\n  - {at: 50us, part: pc, do: power-off}\n  - {at: 80us, part: pc, do: power-on}\n"
	_, usage := runPC(t, cut, "if now() == 0:\n    serve(7, lambda: work(MS)); request(7)\nwork(20 * US)")
	if usage.Times[processor.Idle] != 30*engine.Microsecond || usage.Times.Total() != 100*engine.Microsecond {
		t.Errorf("got %+v", usage)
	}
}

func TestAMistakeInAHandlerFailsTheScript(t *testing.T) {
	for script, want := range map[string]string{
		"on_irq(7, 3)":       "got int, want a function",
		"on_irq(7, request)": "request has the parameter line",
		"on_irq(2, print)":   "second 8259",
		"wait_handler()":     "call on_irq() first",
		"serve(7, lambda: fail('oops')); request(7); work(MS)":                       "oops",
		"def spin():\n  while True: pass\nserve(7, spin); request(7)":                "while no simulated time passed",
		"serve(7, lambda: (end_interrupt(7), request(7), work(9 * US))); request(7)": "nested 32 deep",
	} {
		o := benchtest.Run(t, threePorts, "pc", prelude+script)
		if findings := o.Sim.Journal.Findings; o.Status != run.Failed || !strings.Contains(findings[0].Text, want) {
			t.Errorf("%q ends %s with %+v", script, o.Status, findings)
		}
	}
}

func TestAHangWithAHandlerIsFollowedToItsCause(t *testing.T) {
	const noEOI = "serve(7); on_irq(7, lambda: None); request(7); delay(9 * US); request(7); delay(9 * US)\n"
	for script, want := range map[string]string{
		"serve(7); outb(0x21, 0xFF); request(7); wait_handler()": "IRQ 7 is masked",
		noEOI + "wait_handler()":                                 "has sent it no EOI",
		noEOI + "while True: work(MS)":                           "has sent it no EOI",
		"serve(7); request(7); wait_irq()":                       "wait_irq() never gets it",
	} {
		o := benchtest.Run(t, threePorts+"patience: 20ms\n", "pc", prelude+script)
		if findings := o.Sim.Journal.Findings; len(findings) != 1 || !strings.Contains(findings[0].Sentence(), want) {
			t.Errorf("%q ends %s with %+v", script, o.Status, findings)
		}
	}
}

func TestTheNarrationTellsOfABreakInAndAReturn(t *testing.T) {
	o, _ := runPC(t, requestAt100us, "serve(7, lambda: work(30 * US))\nwork(MS)")
	mainLine := strings.Count(prelude, "\n") + 2
	view := o.View("pc", o.Sim.Now())
	for column, want := range map[string]string{
		processor.InterruptColumn: fmt.Sprint("set aside at its line ", mainLine),
		processor.ReturnColumn:    fmt.Sprint("returns to line ", mainLine),
	} {
		line := narration.Narrator{Bench: o.Bench, Run: o.Run}.At(view.Column(column).Entry(0).At)
		if !strings.Contains(line.Text, want) {
			t.Errorf("%q lacks %q", line.Text, want)
		}
	}
}
