package bridge

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/fuzztest"
)

// The replies are those of QEMU's system/qtest.c.
func TestQTestPortsAndClock(t *testing.T) {
	expectReplies(t, printerBench, []exchange{
		{"clock_step 1", "OK 10000001\n"},
		{"inb 0x37a", "OK 0x000c\n"},
		{"outb 888 0101\r", "OK\n"},
		{"inb 01570", "OK 0x0041\n"},
		{"inw 0X1000", "OK 0xffff\n"},
		{"inl 0x1000", "OK 0xffffffff\n"},
		{"outw 0x1000 0xffff", "OK\n"},
		{"outl 0x1000 0xffffffff", "OK\n"},
		{"writeb 0 1", "OK\n"},
		{"clock_step 999", "OK 10008000\n"}, // Seven cycles of 1 µs, and none for memory.
		{"clock_set 10008000", "OK 10008000\n"},
		{"clock_set 3600000000000", "OK 3600000000000\n"}, // Past until, and past patience.
		{"clock_set 5", "FAIL the clock cannot go back from 3600000000000\n"},
		{"clock_step 0", "FAIL could not advance clock\n"},
		{"clock_step", "FAIL cannot advance clock to the next deadline because there is no pending deadline\n"},
		{"clock_step 864000000000000", "FAIL the clock cannot pass 860400000000000\n"},
		{"endianness", "OK little\n"},
	})
}

func TestABareClockStepGoesToTheNextTimer(t *testing.T) {
	expectReplies(t, printerBench+"actions: [{at: 12.5ms, part: printer, do: paper-out}]", []exchange{
		{"inb 0x378", "OK 0x0000\n"},
		{"clock_step", "OK 12500000\n"},
	})
}

func TestQTestMemory(t *testing.T) {
	expectReplies(t, printerBench, []exchange{
		{"writeq 0x100 0x8877665544332211", "OK\n"},
		{"readb 0x100", "OK 0x0000000000000011\n"},
		{"readw 0x101", "OK 0x0000000000003322\n"},
		{"readl 0x104", "OK 0x0000000088776655\n"},
		{"writew 0x100 0xbbaa", "OK\n"},
		{"writel 0x103 0", "OK\n"},
		{"readq 0x100", "OK 0x880000000033bbaa\n"},
		{"memset 0x100 3 0xe9", "OK\n"},
		{"write 0x101 1 0x225c", "OK\n"},
		{"read 0x100 4", "OK 0xe922e900\n"},
		{"write 0x100 3 0x0a", "OK\n"},
		{"b64read 0x100 3", "OK CgAA\n"},
		{"b64write 0xfffffd 3 w6lj", "OK\n"},
		{"read 0xfffffd 3", "OK 0xc3a963\n"},
		{"write 0 1 0x", "ERR invalid argument size\n"},
		{"write 0 9000 0x" + strings.Repeat("07", 8192) + "08", "OK\n"},
		{"read 0 8194", "OK 0x" + strings.Repeat("07", 8192) + "0800\n"},
	})
}

func TestAMalformedQTestLineIsRefusedAndTakesNoTime(t *testing.T) {
	expectReplies(t, printerBench, []exchange{
		{"", "FAIL Unknown command ''\n"},
		{"INB 0", "FAIL Unknown command 'INB'\n"},
		{"\x00\xff", `FAIL Unknown command '\x00\xff'` + "\n"},
		{"inb", "FAIL the form is: inb PORT\n"},
		{"outb 1 2 3 4 5 6 7", "FAIL the form is: outb PORT VALUE\n"},
		{"inb 0x10000", `FAIL PORT: "0x10000" is not a number from 0 to 0xffff` + "\n"},
		{"inb 08", `FAIL PORT: "08" is not a number from 0 to 0xffff` + "\n"},
		{"outb 0 256", `FAIL VALUE: "256" is not a number from 0 to 0xff` + "\n"},
		{"clock_step -1", `FAIL NS: "-1" is not a number from 0 to 0x311cdad160000` + "\n"},
		{"readw 0xffffff", "FAIL 2 bytes from 0xffffff run past the end of the 16 MiB of memory\n"},
		{"read 0 0xffffffffff", `FAIL SIZE: "0xffffffffff" is not a number from 0 to 0x1000000` + "\n"},
		{"write 0 2 0x1g", "FAIL the data is not 0x and pairs of hex digits\n"},
		{"write 0 2 1234", "FAIL the data is not 0x and pairs of hex digits\n"},
		{"b64write 0 2 !!!!", "FAIL the data is not base64\n"},
		{"irq_intercept_in uart", "FAIL Unknown device\n"},
		{strings.Repeat("x", 34<<20), "FAIL the line is too long: the limit is 33 MiB\n"},
		{"clock_step 1", "OK 10000001\n"},
	})
}

// A client programs the 8237 as Linux does, and is told of the terminal count's interrupt.
func TestAClientPrintsByDMAAndHearsTheInterrupt(t *testing.T) {
	br, replies := serveBatch(t, printerBench, `irq_intercept_in ioapic
irq_intercept_in ioapic
write 0x12000 5 0x48656c6c6f
outb 0x77a 0x54
outb 0x0c 0
outb 0x0b 0x4b
outb 0x82 1
outb 0x06 0
outb 0x06 0x20
outb 0x07 4
outb 0x07 0
outb 0x77a 0x58
outb 0x0a 3
clock_step 1000000
`)
	if want := `^(OK\n){13}(IRQ (raise|lower) 7\n){1,2}OK \d+\n$`; !regexp.MustCompile(want).MatchString(replies) || !strings.Contains(replies, "raise") {
		t.Errorf("replies %q, want %q", replies, want)
	}
	if got := printed(br.Run); got != "Hello" {
		t.Errorf("printed %q", got)
	}
	replay(t, br)
}

// The last strobe is still in the port's FIFO when the client leaves, long after the cable last changed.
func TestTheBenchSettlesWhenItsClientLeaves(t *testing.T) {
	br, _ := serveBatch(t, printerBench, "clock_step 500000000\noutb 0x77a 0x54\noutb 0x778 0x41\noutb 0x778 0x42\n")
	if got := printed(br.Run); got != "AB" || br.Run.Status != "done" {
		t.Errorf("printed %q, and ended %s", got, br.Run.Status)
	}
}

// Work that takes a script steps but no time can end its slice between two cycles, at a different point in a replay.
func TestMemoryBetweenCyclesReplays(t *testing.T) {
	var requests strings.Builder
	for n := 19_900; n < 20_020; n += 3 {
		size := strconv.Itoa(n)
		requests.WriteString("outb 0x378 1\nmemset 0 " + size + " 1\noutb 0x378 2\nread 0 " + size + "\n")
	}
	br, _ := serveBatch(t, printerBench, requests.String())
	replay(t, br)
}

func FuzzQTest(f *testing.F) {
	f.Add("outb 0x378 0x41\noutb 0x37a 0x0d\ninb 0x379\nclock_step\noutw 0x77a 0xffff\ninl 0x778\nclock_set 20000000\n")
	f.Add("write 0 3 0xff0a\nb64write 1 2 QUI=\nmemset 2 40 7\nreadq 0\nb64read 0 5\nread 1 0\nwritew 0xfffffe 1\n")
	f.Add("irq_intercept_in ioapic\noutb 0x77a 0x50\noutb 0x0b 0x5b\noutb 0x0a 3\nendianness\n\n\r\nclock_step 010 1\n")
	reply := regexp.MustCompile(`^(OK|OK [ -~]*|(FAIL|ERR) [^\r\n]+)\n$`)
	long := regexp.MustCompile(`[0-9a-fA-F]{6}`)
	fuzztest.LimitMinimizing(f)
	f.Fuzz(func(t *testing.T, requests string) {
		if len(long.FindAllString(requests, 4)) > 3 {
			return // Hours of simulated time, or all of memory, are rightly slow.
		}
		br, replies := serveBatch(t, printerBench, requests)
		answered := 0
		for line := range strings.Lines(replies) {
			if reply.MatchString(line) {
				answered++
			} else if !strings.HasPrefix(line, "IRQ ") {
				t.Errorf("%q is no reply", line)
			}
		}
		if asked := strings.Count(requests, "\n"); answered != asked {
			t.Errorf("%d replies to %d requests", answered, asked)
		}
		replay(t, br)
	})
}
