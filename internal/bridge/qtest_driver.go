package bridge

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/run"
)

// This file serves the requests that Strobe adds to QEMU's: a script's waits, DMA and interrupts, for the C client.

const lastDMAChannel = 7

// What a wait replies in place of its result.
const (
	replyTimeout = "timeout"
	replyStalled = "stalled" // The wait had no timeout, and nothing will end it.
	replyDone    = "done"    // Likewise, but it is background firmware whose hosts have finished.
)

func (q *qtest) explainInterrupt() engine.Finding { return q.bridge.Run.ExplainInterrupt(q.part.Name) }

// withTime ends a reply with the time in nanoseconds.
func (q *qtest) withTime(result any) string {
	return fmt.Sprint(" ", result, " ", q.bridge.now().Nanoseconds())
}

func (q *qtest) clock(*arguments) string {
	q.hangs.usedClock()
	return fmt.Sprint(" ", q.bridge.now().Nanoseconds())
}

// timeoutArgument reads word i as a time that the clock has room for. Without that word it gives [engine.Never].
func (q *qtest) timeoutArgument(a *arguments, i int) engine.Time {
	if i >= len(a.words) {
		return engine.Never
	}
	return a.duration(i, q.bridge.now())
}

// wait serves a wait. try makes the script's call with a timeout in nanoseconds, and returns nil if that runs out.
func (q *qtest) wait(timeout engine.Time, explain explainer, try func(ns int64) any) string {
	br := q.bridge
	q.endCycle()
	q.hangs.beforeWait()
	from := br.now()
	slice := timeout
	if timeout == engine.Never {
		slice = min(max(br.patience, shortestWait), engine.Second)
	}
	for {
		result := try(slice.Nanoseconds())
		q.inCycle = true
		silence := br.now() - max(from, lastActivity(br.Run))
		mayYetEnd := silence < br.patience || br.Run.HasActionsLeft()
		switch {
		case result != nil:
			q.hangs.recovered()
			return q.withTime(result)
		case timeout < shortestWait:
			q.hangs.slept(explain)
			return q.withTime(replyTimeout)
		case timeout != engine.Never:
			q.hangs.timedOut(from)
			return q.withTime(replyTimeout)
		case mayYetEnd && br.now() < LastTime:
			continue
		case q.hangs.stalled(explain):
			return q.withTime(replyStalled)
		default:
			return q.withTime(replyDone)
		}
	}
}

func (q *qtest) waitFor(a *arguments) string {
	poll := run.Poll{Address: uint16(a.number(0, 0xFFFF)), Mask: uint8(a.number(1, 0xFF)), Value: uint8(a.number(2, 0xFF))}
	timeout := q.timeoutArgument(a, 3)
	if a.err != nil {
		return ""
	}
	explain := func() engine.Finding { return q.bridge.Run.ExplainPoll(q.part.Name, poll) }
	return q.wait(timeout, explain, func(ns int64) any {
		rest := fmt.Sprintf(", 0x%02X, 0x%02X, %d", poll.Mask, poll.Value, ns)
		matched := q.callAt(busAddress{address: poll.Address}, "wait_for", rest)
		if matched == true {
			return 1
		}
		return nil
	})
}

func (q *qtest) waitIRQ(a *arguments) string {
	timeout := q.timeoutArgument(a, 0)
	if a.err != nil {
		return ""
	}
	return q.wait(timeout, q.explainInterrupt, func(ns int64) any { return q.call("wait_irq(%d)", ns) })
}

// sleep is wait_irq for a client that expects no interrupt in particular, so that its timeout is no failure.
func (q *qtest) sleep(a *arguments) string {
	ns := a.duration(0, q.bridge.now()).Nanoseconds()
	if a.err != nil {
		return ""
	}
	q.endCycle()
	line := q.call("wait_irq(%d)", ns)
	q.inCycle = true
	if line == nil {
		q.hangs.slept(q.explainInterrupt)
		return q.withTime(replyTimeout)
	}
	q.hangs.recovered()
	return q.withTime(line)
}

func (q *qtest) notifyOfInterrupts(*arguments) string {
	q.notifying = true
	return ""
}

func (q *qtest) hasInterrupt() bool {
	core := q.bridge.Run.Script(q.part.Name).Host.(*processor.Core)
	return core.Board().Interrupting(processor.AllLines)
}

func (q *qtest) ackIRQ(a *arguments) string {
	if !q.isFirmware() {
		a.fail("only an mcu has an acknowledge cycle")
		return ""
	}
	return fmt.Sprintf(" 0x%02x", q.busCall("ack_irq()", nil))
}

// busCall makes a call that takes one bus cycle.
func (q *qtest) busCall(text string, explain explainer) any {
	q.inCycle = true
	return q.hangs.watch(text, explain, func() any { return q.call("%s", text) })
}

func (q *qtest) dma(a *arguments) string {
	channel, direction := a.number(0, lastDMAChannel), a.words[1]
	address, n := a.number(2, processor.MemorySize-1), a.number(3, processor.MemorySize)
	if direction != "in" && direction != "out" {
		a.fail("the direction is in or out")
	}
	if a.err != nil {
		return ""
	}
	q.endCycle()
	q.hangs.endLoop()
	text := fmt.Sprintf("dma(%d, %q, 0x%X, %d)", channel, direction, address, n)
	// The processor knows which blocks it can move. It refuses a bad one before any cycle, so that needs no record.
	if _, err := q.script.Call(text); err != nil {
		a.fail("%s", strings.TrimPrefix(err.Error(), "dma: "))
		return ""
	}
	q.record(text)
	q.inCycle = true
	return ""
}

func (q *qtest) dmaLeft(a *arguments) string {
	channel := a.number(0, lastDMAChannel)
	if a.err != nil {
		return ""
	}
	return fmt.Sprint(" ", q.busCall(fmt.Sprintf("dma_left(%d)", channel), q.explainWait))
}
