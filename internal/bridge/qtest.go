package bridge

import (
	"errors"
	"fmt"
	"math/bits"
	"path"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/mcu"
	"github.com/strobe/strobe/parts/pc"
	"github.com/strobe/strobe/run"
)

const (
	// maxQTestLine has room for all of memory in hex.
	maxQTestLine = 2*processor.MemorySize + 1<<20
	// maxNotices bounds the bytes of IRQ notices that are queued for the next reply. Past the limit, pulses are left out.
	maxNotices = 1 << 20

	// The ports at which a pc polls for an interrupt.
	master8259, slave8259 = 0x20, 0xA0
)

var qtestProtocol = &protocol{
	name: "qtest", partTypes: []string{pc.Type.Name, mcu.Type.Name}, newDevice: newQTest, refusal: "FAIL %v\n", recoversBySending: true,
	readLine: linesOfAtMost(maxQTestLine),
}

// qtest serves a pc or an mcu by the protocol of QEMU's system/qtest.c.
type qtest struct {
	*scriptProxy
	writePacer

	intercepting         bool   // The client is told of each change of an interrupt line.
	notifying            bool   // The client is told whenever the processor has an interrupt to take.
	raised               bool   // A line has risen since the last write to a port.
	lines, reportedLines uint16 // The interrupt lines, and what the client knows of them.
	notices              []byte
	inCycle              bool // The last call was a bus cycle, whose end the wires have yet to show.
}

func newQTest(s *scriptProxy) device {
	q := &qtest{scriptProxy: s}
	s.bridge.Run.Views[s.part.Name].Bus.Requests.Watch(func(_ engine.Time, l engine.Levels) {
		before := q.lines
		q.lines = uint16(engine.Levels{Ones: l.Ones &^ l.Unknown}.Field(cpu.IRQs))
		if q.lines&^before != 0 {
			q.raised = true
			q.hangs.interrupted()
		}
		if len(q.notices) < maxNotices {
			q.queueIRQNotices()
		}
	})
	return q
}

func (q *qtest) powerOn() {}

func (q *qtest) leave() { q.intercepting, q.notifying, q.notices = false, false, nil }

// queueIRQNotices tells an intercepting client, before its next reply, of the lines that have changed.
func (q *qtest) queueIRQNotices() {
	for changed := q.lines ^ q.reportedLines; changed != 0 && q.intercepting; changed &= changed - 1 {
		line := bits.TrailingZeros16(changed)
		q.notices = fmt.Appendf(q.notices, "IRQ %s %d\n", [2]string{"lower", "raise"}[q.lines>>line&1], line)
	}
	q.reportedLines = q.lines
}

type qtestCommand = command[*qtest]

var qtestCommands = map[string]qtestCommand{
	"inb": portIn("inb"), "inw": portIn("inw"), "inl": portIn("inl"),
	"outb": portOut("outb", 1), "outw": portOut("outw", 2), "outl": portOut("outl", 4),
	"readb": readWord(1), "readw": readWord(2), "readl": readWord(4), "readq": readWord(8),
	"writeb": writeWord(1), "writew": writeWord(2), "writel": writeWord(4), "writeq": writeWord(8),
	"read": {"ADDR SIZE", (*qtest).readHex}, "b64read": {"ADDR SIZE", (*qtest).readBase64},
	"write": {"ADDR SIZE 0xHEX", (*qtest).writeHex}, "b64write": {"ADDR SIZE BASE64", (*qtest).writeBase64},
	"memset":           {"ADDR SIZE BYTE", (*qtest).memset},
	"clock_step":       {"[NS]", (*qtest).clockStep},
	"clock_set":        {"NS", (*qtest).clockSet},
	"irq_intercept_in": {"PATH", (*qtest).intercept},
	"endianness":       {"", func(*qtest, *arguments) string { return " little" }},

	"clock":      {"", (*qtest).clock},
	"wait_for":   {"PORT MASK VALUE [NS]", (*qtest).waitFor},
	"wait_irq":   {"[NS]", (*qtest).waitIRQ},
	"sleep":      {"NS", (*qtest).sleep},
	"irq_notify": {"", (*qtest).notifyOfInterrupts},
	"ack_irq":    {"", (*qtest).ackIRQ},
	"dma":        {"CHANNEL DIRECTION ADDR SIZE", (*qtest).dma},
	"dma_left":   {"CHANNEL", (*qtest).dmaLeft},
}

// errShortData is the one refusal that QEMU starts with ERR.
var errShortData = errors.New("invalid argument size")

func (q *qtest) answer(line []byte) (reply []byte, hangUp bool) {
	result, err := runCommand(qtestCommands, q, string(line))
	q.queueIRQNotices()
	if q.notifying && q.hasInterrupt() {
		q.notices = append(q.notices, "INTR\n"...)
	}
	reply, q.notices = q.notices, nil
	switch {
	case errors.Is(err, errShortData):
		return fmt.Appendf(reply, "ERR %v\n", err), false
	case err != nil:
		return fmt.Appendf(reply, q.protocol.refusal, err), false
	}
	return fmt.Appendf(reply, "OK%s\n", result), false
}

// maxValue is the largest number that fits in size bytes.
func maxValue(size int) uint64 { return ^uint64(0) >> (64 - 8*size) }

func portIn(name string) qtestCommand {
	return qtestCommand{"PORT", func(q *qtest, a *arguments) string {
		port := a.number(0, 0xFFFF)
		if a.err != nil {
			return ""
		}
		return fmt.Sprintf(" 0x%04x", q.cycle(busAddress{address: uint16(port)}, name, ""))
	}}
}

func portOut(name string, size int) qtestCommand {
	return qtestCommand{"PORT VALUE", func(q *qtest, a *arguments) string {
		port := a.number(0, 0xFFFF)
		value := a.number(1, maxValue(size))
		if a.err == nil {
			q.raised = false
			q.cycle(busAddress{address: uint16(port), writing: true}, name, fmt.Sprintf(", 0x%02X", value))
		}
		return ""
	}}
}

// cycle runs a bus cycle, which may be a turn of a polling loop.
func (q *qtest) cycle(at busAddress, function, otherArguments string) any {
	var explain explainer
	isAn8259 := !q.isFirmware() && (at.address == master8259 || at.address == slave8259)
	switch {
	case at.writing:
	case isAn8259:
		explain = q.explainInterrupt
	default:
		explain = func() engine.Finding { return q.bridge.Run.ExplainPoll(q.part.Name, run.Poll{Address: at.address}) }
	}
	q.inCycle = true
	return q.hangs.watch(fmt.Sprint(function, at.address, otherArguments), explain, func() any { return q.callAt(at, function, otherArguments) })
}

// awaitsInterrupt reports whether a client that lets time pass is likely to be waiting for an interrupt.
func (q *qtest) awaitsInterrupt() bool { return q.intercepting && !q.raised }

// endCycle lets the wires show the end of a bus cycle, and comes before any call that takes script steps but no time.
// Otherwise a replay could use up its slice of steps there, which settles the wires too, and so get another hash.
func (q *qtest) endCycle() {
	if q.inCycle {
		q.inCycle = false
		q.call("settle()")
	}
}

func (q *qtest) intercept(a *arguments) string {
	if path.Base(a.words[0]) != "ioapic" {
		a.fail("Unknown device")
	} else {
		q.intercepting = true
	}
	return ""
}
