package bridge

import (
	"bufio"
	"errors"
	"fmt"
	"math/bits"
	"path"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/pc"
)

const (
	// maxQTestLine has room for all of memory in hex.
	maxQTestLine = 2*processor.MemorySize + 1<<20
	// maxNotices bounds the bytes of IRQ notices that are queued for the next reply. Past the limit, pulses are left out.
	maxNotices = 1 << 20
)

var qtestProtocol = &protocol{
	name: "qtest", partType: pc.Type.Name, newDevice: newQTest, refusal: "FAIL %v\n",
	readLine: func(in *bufio.Reader) ([]byte, error) {
		return readUntil(in, maxQTestLine, func(b byte) bool { return b == '\n' })
	},
}

// qtest serves a pc by the protocol of QEMU's system/qtest.c.
type qtest struct {
	*scriptProxy
	writePacer

	intercepting         bool
	lines, reportedLines uint16 // The interrupt lines, and what the client knows of them.
	notices              []byte
	inCycle              bool // The last call was a bus cycle, whose end the wires have yet to show.
}

func newQTest(s *scriptProxy) device {
	q := &qtest{scriptProxy: s}
	s.bridge.Run.Views[s.part.Name].Bus.Requests.Watch(func(_ engine.Time, l engine.Levels) {
		q.lines = uint16(engine.Levels{Ones: l.Ones &^ l.Unknown}.Field(cpu.IRQs))
		if len(q.notices) < maxNotices {
			q.notify()
		}
	})
	return q
}

func (q *qtest) powerOn() {}

func (q *qtest) leave() { q.intercepting, q.notices = false, nil }

func (q *qtest) notify() {
	for changed := q.lines ^ q.reportedLines; changed != 0 && q.intercepting; changed &= changed - 1 {
		line := bits.TrailingZeros16(changed)
		q.notices = fmt.Appendf(q.notices, "IRQ %s %d\n", [2]string{"lower", "raise"}[q.lines>>line&1], line)
	}
	q.reportedLines = q.lines
}

// qtestCommand is one kind of request. Its run function returns the text that follows OK in the reply.
type qtestCommand struct {
	usage string // The names of the arguments. The last may be optional, in brackets.
	run   func(q *qtest, a *arguments) string
}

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
}

// errShortData is the one refusal that QEMU starts with ERR.
var errShortData = errors.New("invalid argument size")

func (q *qtest) answer(line []byte) (reply []byte, hangUp bool) {
	result, err := q.run(string(line))
	q.notify()
	reply, q.notices = q.notices, nil
	switch {
	case errors.Is(err, errShortData):
		return fmt.Appendf(reply, "ERR %v\n", err), false
	case err != nil:
		return fmt.Appendf(reply, q.protocol.refusal, err), false
	}
	return fmt.Appendf(reply, "OK%s\n", result), false
}

func (q *qtest) run(line string) (string, error) {
	const maxWords = 5 // One more than any request has.
	words := make([]string, 0, maxWords)
	for word := range strings.FieldsSeq(line) {
		words = append(words, word)
		if len(words) == maxWords {
			break
		}
	}
	if len(words) == 0 {
		words = []string{""}
	}
	c, ok := qtestCommands[words[0]]
	if !ok {
		return "", fmt.Errorf("Unknown command '%s'", strings.ReplaceAll(spell.Quote(words[0]), `"`, "")) //nolint:staticcheck // QEMU's words.
	}
	a := arguments{words: words[1:], names: strings.Fields(c.usage)}
	required := len(a.names) - strings.Count(c.usage, "[")
	if len(a.words) < required || len(a.words) > len(a.names) {
		return "", fmt.Errorf("the form is: %s", strings.TrimSpace(words[0]+" "+c.usage))
	}
	result := c.run(q, &a)
	return result, a.err
}

// arguments is the words of a request, and the first reason to refuse it.
type arguments struct {
	words, names []string
	err          error
}

func (a *arguments) fail(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

// number reads word i as C does, or gives 0.
func (a *arguments) number(i int, most uint64) uint64 {
	digits, base := strings.TrimPrefix(a.words[i], "+"), 10
	if len(digits) > 1 && digits[0] == '0' {
		digits, base = digits[1:], 8
		if digits[0]|0x20 == 'x' {
			digits, base = digits[1:], 16
		}
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err != nil || n > most {
		a.fail("%s: %s is not a number from 0 to %#x", strings.Trim(a.names[i], "[]"), spell.Quote(a.words[i]), most)
		return 0
	}
	return n
}

// largest is the largest value of so many bytes.
func largest(size int) uint64 { return ^uint64(0) >> (64 - 8*size) }

func portIn(name string) qtestCommand {
	return qtestCommand{"PORT", func(q *qtest, a *arguments) string {
		port := a.number(0, 0xFFFF)
		if a.err != nil {
			return ""
		}
		q.inCycle = true
		return fmt.Sprintf(" 0x%04x", q.call("%s(0x%X)", name, port))
	}}
}

func portOut(name string, size int) qtestCommand {
	return qtestCommand{"PORT VALUE", func(q *qtest, a *arguments) string {
		port := a.number(0, 0xFFFF)
		value := a.number(1, largest(size))
		if a.err == nil {
			q.inCycle = true
			q.call("%s(0x%X, 0x%02X)", name, port, value)
		}
		return ""
	}}
}

// endCycle lets the wires show the end of a bus cycle, and comes before any call that takes script steps but no time.
// Otherwise a replay could use up its slice of steps there, which settles the wires too, and so get another hash.
func (q *qtest) endCycle() {
	if q.inCycle {
		q.inCycle = false
		q.call("settle()")
	}
}

func (q *qtest) clockStep(a *arguments) string {
	now := q.bridge.now()
	if len(a.words) > 0 {
		ns := a.number(0, uint64(engine.Longest.Nanoseconds()))
		if ns == 0 {
			a.fail("could not advance clock")
		}
		return q.advance(a, now+engine.Time(ns)*engine.Nanosecond)
	}
	q.endCycle()
	next := q.bridge.Run.Sim.Next()
	if next == engine.Never {
		a.fail("cannot advance clock to the next deadline because there is no pending deadline")
	}
	return q.advance(a, max(next, now+1))
}

func (q *qtest) clockSet(a *arguments) string {
	now := q.bridge.now()
	ns := int64(a.number(0, uint64(engine.Longest.Nanoseconds())))
	if ns < now.Nanoseconds() {
		a.fail("the clock cannot go back from %d", now.Nanoseconds())
	}
	return q.advance(a, engine.Time(ns)*engine.Nanosecond)
}

func (q *qtest) advance(a *arguments, to engine.Time) string {
	if to > LastTime {
		a.fail("the clock cannot pass %d", LastTime.Nanoseconds())
	}
	if a.err == nil && to > q.bridge.now() {
		q.inCycle = false
		q.delayTo(to)
	}
	return fmt.Sprint(" ", q.bridge.now().Nanoseconds())
}

func (q *qtest) intercept(a *arguments) string {
	if path.Base(a.words[0]) != "ioapic" {
		a.fail("Unknown device")
	} else {
		q.intercepting = true
	}
	return ""
}
