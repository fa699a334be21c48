package capture

import (
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// assumedRate spaces the samples of a file that gives no times.
const assumedRate = 1e6

var errTooLong = fmt.Errorf("the capture lasts over the limit of %d hours", engine.Longest/engine.Hour)

var rateUnits = map[string]int64{
	"": 1, "hz": 1, "k": 1e3, "khz": 1e3, "m": 1e6, "mhz": 1e6, "g": 1e9, "ghz": 1e9, "s": 1, "ks": 1e3, "ms": 1e6, "gs": 1e9,
}

func parseRate(text string) (int64, error) {
	hertz, ok := spell.Quantity(strings.Replace(strings.TrimSuffix(text, "/s"), ",", ".", 1), rateUnits)
	if !ok || hertz < 1 || hertz > int64(engine.Second) {
		return 0, fmt.Errorf("%s is not a sample rate, such as 500kHz or 24MHz", spell.Quote(text))
	}
	return hertz, nil
}

// statedRate finds a rate in the comments that sigrok writes.
var statedRate = regexp.MustCompile(`(?i)(?:sample ?rate["\s:=;,]+|channels at )([0-9]+(?:[.,][0-9]+)?\s*[kMG]?Hz|[0-9]+["\s;,]*$)`)

// noteRate takes the rate that a comment states, unless there is one already.
func (h *header) noteRate(comment string) {
	if m := statedRate.FindStringSubmatch(plainSpaces(comment)); m != nil && h.rate == 0 {
		h.rate, _ = parseRate(strings.TrimRight(m[1], "\" \t;,")) // A comment that makes no sense says nothing.
	}
}

func plainSpaces(text string) string { return strings.Join(strings.Fields(text), " ") }

// needRate assumes a rate, if none is stated, for a file whose samples have only their numbers.
func (h *header) needRate() {
	if h.rate == 0 {
		h.rate, h.untimed = assumedRate, true
	}
}

// scale returns n × numerator / denominator picoseconds, with no overflow on the way.
func scale(n, numerator, denominator uint64) (engine.Time, error) {
	hi, lo := bits.Mul64(n, numerator)
	if hi >= denominator {
		return 0, errTooLong
	}
	ps, _ := bits.Div64(hi, lo, denominator)
	if ps > uint64(engine.Longest) {
		return 0, errTooLong
	}
	return engine.Time(ps), nil
}

func (h *header) sampleTime(n uint64) (engine.Time, error) {
	return scale(n, uint64(engine.Second), uint64(h.rate))
}

// Timing is how well a capture's times are known.
type Timing struct {
	// Period is the time between samples. It is 0 if the times are a simulator's, or too few to tell.
	Period   engine.Time
	Inferred bool // The file does not state the period.
	// Resolution is the most by which the time between two edges can be wrong.
	Resolution engine.Time
}

var simulators = regexp.MustCompile(`(?i)strobe|icarus|verilat|ghdl|nvc|modelsim|questa|vcs|xcelium|xmsim|vivado|xsim`)

// Timing works out how the file was sampled from the header and the first changes.
func (r *Reader) Timing(first []Change) Timing {
	rounding := max(r.tick-engine.Picosecond, 0)
	if r.untimed {
		return Timing{Resolution: engine.Hour}
	}
	if r.rate != 0 {
		period := engine.Second / engine.Time(r.rate)
		if r.tick != 0 && period%r.tick == 0 {
			rounding = 0
		}
		return Timing{Period: period, Resolution: period + rounding}
	}
	period, slack := gridOf(first, max(r.tick, engine.Nanosecond))
	// A simulator's edges lie on a grid too, the round one of its clocks and delays, but are exactly where they seem.
	roundGrid := period < 10*engine.Nanosecond || period%(5*engine.Nanosecond) == 0
	if period == 0 || simulators.MatchString(r.writer) && roundGrid {
		return Timing{Resolution: rounding}
	}
	return Timing{Period: period, Inferred: true, Resolution: period + slack}
}

// gridOf finds the longest period on which all the changes lie: exactly, or at some megahertz and rounded to tick.
func gridOf(changes []Change, tick engine.Time) (period, slack engine.Time) {
	const (
		evidence = 16                      // Fewer gaps share a divisor by chance.
		near     = 20 * engine.Microsecond // Over longer ones a period that was itself rounded drifts.
	)
	var gaps []engine.Time
	for i := 1; i < len(changes); i++ {
		if before := changes[i-1].At; before > 0 && changes[i].At > before {
			gaps = append(gaps, changes[i].At-before)
		}
	}
	if len(gaps) < evidence {
		return 0, 0
	}
	for _, gap := range gaps {
		for gap != 0 {
			period, gap = gap, period%gap
		}
	}
	gaps = slices.DeleteFunc(gaps, func(gap engine.Time) bool { return gap > near })
	for megahertz := engine.Time(1); len(gaps) >= evidence && engine.Microsecond/megahertz > max(period, 4*tick); megahertz++ {
		if !slices.ContainsFunc(gaps, func(gap engine.Time) bool {
			off := gap * megahertz % engine.Microsecond
			return min(off, engine.Microsecond-off) > tick*megahertz || gap+tick < engine.Microsecond/megahertz
		}) {
			return engine.Microsecond / megahertz, tick
		}
	}
	return period, 0
}
