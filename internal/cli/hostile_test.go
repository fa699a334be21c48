//go:build linux && !race

package cli

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/strobe/strobe/parts"
)

var slowHostile = flag.Bool("hostile", false, "also try the hostile benches that take seconds to refuse")

const cappedEnv = "STROBE_TEST_CAPPED"

// runCapped runs the bench on standard input in a child process, which the system ends if it passes a cap.
func runCapped(t *testing.T, memoryCap string) {
	var mebibytes uint64
	if _, err := fmt.Sscan(memoryCap, &mebibytes); err != nil {
		t.Fatal(err)
	}
	for resource, limit := range map[int]uint64{syscall.RLIMIT_DATA: mebibytes << 20, syscall.RLIMIT_CPU: 60} {
		if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
			t.Fatal(err)
		}
	}
	_, _ = fmt.Println("exit", Execute(t.Context(), parts.Builtin, []string{"run", "-"}, os.Stdin, os.Stdout, os.Stdout))
}

// numbered repeats a format n times, which is given i and i+1.
func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

// pinsOnOneCable is a bench of two pins parts with scripts, one at each end of a cable.
func pinsOnOneCable(host, peripheral string) string {
	return fmt.Sprintf(`version: 1
parts:
  a: {type: pins, script: %q}
  b: {type: pins, connector: peripheral, script: %q}
links: {cable: {ends: [a.port, b.port], length: 0}}
`, host, peripheral)
}

func TestHostileBenchesAreRefusedWithinCaps(t *testing.T) {
	if limit := os.Getenv(cappedEnv); limit != "" {
		runCapped(t, limit)
		return
	}
	for _, row := range []struct {
		name, source, want string
		status             int
		slow               bool
	}{
		{"an endless loop", withScript("while True: pass"), "while no simulated time passed", 1, false},
		{"an endless loop that lets a little time pass", withScript("while True:\n  mem_read(0, 9)\n  s = 'x' * 99999\n  [s in s for _ in range(99)]\n  delay(1)"), "needs a longer delay()", 1, false},
		{"an endless loop of short delays", withScript("while True: delay(1)"), "needs a longer delay()", 1, true},
		{"an endless search", withScript("x = [0] * 16000000\nwhile True: 1 in x"), "while no simulated time passed", 1, true},
		{"an endless hash", withScript("t = ()\nfor _ in range(200): t = (t, t)\nset([t])"), "tuples nested over 100 deep", 1, false},
		{"a huge allocation", withScript("x = [0] * 1000000000"), "is the most allowed", 1, false},
		{"a text that doubles", withScript("s = 'x'\nwhile True: s += s"), "is the most allowed", 1, false},
		{"memory that grows and grows", withScript("x = []\nwhile True:\n  x.append('x' * 16000000)\n  delay(MS)"), "has grown past 1536 MiB", 1, true},
		{"a flood of long prints", withScript("s = 'x' * 9000000\nwhile True:\n  print(s)\n  delay(MS)"), "has printed more than", 1, false},
		{"a flood of prints", withScript("while True:\n  print()\n  delay(US)"), "has printed more than", 1, true},
		{
			"a flood of findings", pinsOnOneCable("for i in range(200000):\n  drive('Busy', i % 2)\n  delay(US)", "drive('Busy', 1)"),
			"[contention; IEEE 1284, clause 5; 100,000 times]", 1, false,
		},
		{
			"an oscillation",
			pinsOnOneCable("while True:\n  drive('nStrobe', 1 - sense('Busy'))\n  wait_pin('Busy', 1 - sense('Busy'))", "for i in range(1 << 30):\n  drive('Busy', i % 2)\n  sense('Busy')"),
			"keeps changing while no time passes", 1, false,
		},
		{"aliases", "version: 1\na0: &a0 x\n" + numbered("a%[2]d: &a%[2]d [*a%[1]d, *a%[1]d, *a%[1]d, *a%[1]d]\n", 15), "once its aliases are expanded", 2, false},
		{"an alias of itself", "version: 1\nparts: &a {x: *a}", "nested more than 16 deep", 2, false},
		{"ten thousand parts", "version: 1\nparts:\n" + numbered("  p%[2]d: {type: printer}\n", 10_000), "limit of 128 parts", 2, false},
		{"a vast position", "version: 1\nparts: {p: {type: pc, pos: {" + numbered("%d: %d,", 70_000) + "}}}", "must be two numbers", 2, false},
		{"a million brackets", "version: " + strings.Repeat("[", 1_000_000), "exceeded max depth", 2, false},
	} {
		if row.slow && !*slowHostile {
			continue
		}
		t.Run(row.name, func(t *testing.T) {
			mebibytes := 1024
			if row.slow {
				mebibytes = 3072
			}
			child := exec.Command(os.Args[0], "-test.run=^TestHostileBenchesAreRefusedWithinCaps$")
			child.Stdin = strings.NewReader(row.source)
			out := outputOf(t, child, fmt.Sprint(cappedEnv, "=", mebibytes))
			if !strings.Contains(out, row.want) || !strings.Contains(out, fmt.Sprintln("exit", row.status)) {
				t.Errorf("want %q and exit %d, got\n%s", row.want, row.status, out[max(len(out)-1000, 0):])
			}
		})
	}
}
