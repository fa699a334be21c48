package firmware_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/pc"
)

func TestGuardedOperationsMeanWhatTheyDid(t *testing.T) {
	benchtest.Pass(t, onePC, "pc", `
two, text, numbers, table = 2, "ab", [3, 1], {"k": 1}
expect([text * two, two * [0], text + text, numbers + numbers, two * two + two, 0.5 * two], ["abab", [0, 0], "abab", [3, 1, 3, 1], 6, 1.0])
expect(["%s-%d" % (text, two), 7 % two, two << two, (1 << 70) << two, (1 << 70) % 9, "{}{x}".format(1, x = 2)], ["ab-2", 1, 8, 1 << 72, 7, "12"])
expect([text[1:], numbers[::-1], list(range(9)[two:4]), b"xyz"[:two], numbers[two - 1], {(two, text): 5}[2, "ab"]], ["b", [1, 3], [2, 3], b"xy", 1, 5])
expect([two in numbers, text in text, "k" in table, two not in range(two), numbers < [two * two], text != text], [False, True, True, True, True, False])
expect([two | 5 + two, two & two, two ^ two, two - two, table | {"j": 2}], [7, 2, 0, 0, {"k": 1, "j": 2}])
a, b = set(numbers), set([1])
expect([a | b, a & b, a ^ b, a - b], [a, b, set([3]), set([3])])

alias, other = numbers, table
numbers += (4,)
table |= {"k": two}
text += text
two *= two
two %= 3
two <<= two
two |= two + 1
two -= two // 2
a -= b
expect([alias, other, text, two, a], [[3, 1, 4], {"k": 2}, "abab", 2, set([3])], "+= and |= work in place")
expect([sorted(numbers, key = lambda n: -n), sorted(["bb", "a"], len), max(numbers, key = lambda n: n % 4), min(5, two)], [[4, 3, 1], ["a", "bb"], 3, 2])
expect([(lambda *p, **k: (p, k))(*numbers, **table), getattr(text, "upper")(), int("ff", 16), zip(text.elems(), range(1 << 40))[3]],
       [((3, 1, 4), {"k": 2}), "ABAB", 255, ("b", 3)])
ring = {}
ring["self"] = ring
expect(ring.get("self").get("other", ring).keys(), ["self"], "a dict may hold itself")`)
}

func TestSumsAndProductsAreExactAtTheEdgesOfTheirShortCuts(t *testing.T) {
	edges := []int64{0, 1, -1, 2047, 2048, math.MaxInt32, math.MinInt32, math.MaxInt32 + 1, math.MinInt32 - 1, math.MaxInt64, math.MinInt64}
	var script strings.Builder
	for _, x := range edges {
		for _, y := range edges {
			sum := new(big.Int).Add(big.NewInt(x), big.NewInt(y))
			product := new(big.Int).Mul(big.NewInt(x), big.NewInt(y))
			fmt.Fprintf(&script, "x, y = %d, %d\nexpect([x + y, x * y], [%d, %d])\n", x, y, sum, product)
		}
	}
	benchtest.Pass(t, onePC, "pc", script.String())
}

func TestAHugeOperationIsRefusedBeforeItIsDone(t *testing.T) {
	const tooLarge, tooLong = "is the most allowed", "this would go through more than"
	// Each is small in memory, and vast to go through.
	const values = `s = "x" * 100000; l = [[s] * 1000] * 1000; t = ((s,) * 1000,) * 1000; n = 1 << 30` + "\n"
	for call, want := range map[string]string{
		`s * n`: tooLarge, `n * [0]`: tooLarge, `s *= n`: tooLarge, `s.join([s] * 1000)`: tooLarge, `s.replace("x", s)`: tooLarge,
		`"%s" % l`: tooLarge, `"{}".format(l)`: tooLarge, `str(l)`: tooLarge, `print(l)`: tooLarge, `l += range(n)`: tooLarge,
		`getattr(l, "extend")(range(n))`: tooLarge, `len(*range(n))`: tooLarge, `int("9" * 2000)`: tooLarge, `while True: n *= n`: tooLarge,

		`l == l`: tooLong, `n in l`: tooLong, `t in {}`: tooLong, `{t: 1}`: tooLong, `{}[t]`: tooLong, `{}.get(t)`: tooLong, `set([t])`: tooLong,
		`l.index(l)`: tooLong, `sorted(l)`: tooLong, `max([1, 2], key = lambda _: l)`: tooLong, `expect(l, l)`: tooLong, `(s * 99).strip(s)`: tooLong,

		`set(range(3000000))`: "than the 2,097,152 allowed", `zip(*[range(1000000)] * 100)`: "than the 2,097,152 allowed",
	} {
		if line, text := failure(t, values+call); line != 3 || !strings.Contains(text, want) {
			t.Errorf("%s: line %d, %q; want line 3 and %q", call, line, text, want)
		}
	}
}

func TestWorkWithinOneStepCountsAgainstASpin(t *testing.T) {
	for _, call := range []string{`"y" in s`, `s == s`, `s.find("y")`, `settle()`} {
		if _, text := failure(t, "s = 'x' * 16000000\nwhile True: "+call); !strings.Contains(text, "no simulated time passed") {
			t.Errorf("%s: %s", call, text)
		}
	}
}

func TestWhatWouldOverwhelmTheCompilerIsRefused(t *testing.T) {
	for script, want := range map[string]string{
		"x = 1" + strings.Repeat(" + x", 1000):                  "more than 1,000 deep",
		"if 0: pass\n" + strings.Repeat("elif 0: pass\n", 1000): "more than 1,000 deep",
		"x = 0x1" + strings.Repeat("0", 1024):                   "more than 4,096 bits",
		strings.Repeat("a = b\n", 100):                          `line 1: unknown name "b"`,
	} {
		if _, err := firmware.Compile(script, parts.Builtin.Dialect(pc.Type)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", script, err, want)
		}
	}
}

func TestOnlyAWaitThatRunsOutIsPublishedAsTimedOut(t *testing.T) {
	o := benchtest.Pass(t, onePC, "pc", "wait_irq(0)\nwait_for(0x300, 1, 1, MS)\nwait_irq(MS)\ndelay(US)")
	c := o.View("pc", 0).Column(firmware.StateColumn)
	var states []string
	for i := range c.Len() {
		states = append(states, c.States[c.Entry(i).Value].Name)
	}
	if got, want := strings.Join(states, ", "), "wait_for(), wait_irq(), timed out, delay(), done"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
