// Package simtime is simulated time, in integer picoseconds. Most code reaches it through the aliases in engine.
package simtime

import (
	"fmt"
	"math"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// Time is an instant or a duration, in picoseconds.
type Time int64

// Units of time.
const (
	Picosecond  Time = 1
	Nanosecond       = 1000 * Picosecond
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
	Hour             = 3600 * Second

	// Longest bounds every time that a user gives, so that sums of them cannot overflow.
	Longest = 240 * Hour
	// Never is later than any event.
	Never Time = math.MaxInt64
)

var timeUnits = map[string]int64{
	"ps": 1, "ns": 1e3, "us": 1e6, "µs": 1e6, "μs": 1e6, "ms": 1e9,
	"s": 1e12, "sec": 1e12, "min": 60e12, "h": 3600e12,
}

// Parse reads a time as people write it: "2ms", "2 ms", "1.5µs", "0".
func Parse(text string) (Time, error) {
	ps, ok := spell.Quantity(text, timeUnits)
	if !ok || Time(ps) > Longest {
		return 0, fmt.Errorf("%s is not a time from 0 to 240h; write a number and its unit, such as 250ns, 20us, 2ms or 1s",
			spell.Quote(text))
	}
	return Time(ps), nil
}

// Nanoseconds rounds down.
func (t Time) Nanoseconds() int64 { return int64(t / Nanosecond) }

// Unit returns the largest unit that is no longer than t, and its name.
func (t Time) Unit() (Time, string) {
	switch {
	case t >= Second:
		return Second, "s"
	case t >= Millisecond:
		return Millisecond, "ms"
	case t >= Microsecond:
		return Microsecond, "µs"
	}
	return Nanosecond, "ns"
}

// String writes t exactly, in the unit that suits it: "5.41238 ms". [Parse] reads it back.
func (t Time) String() string {
	unit, name := t.Unit()
	fraction := strings.TrimRight(fmt.Sprint(int64(unit + t%unit))[1:], "0")
	if fraction == "" {
		return fmt.Sprintf("%d %s", t/unit, name)
	}
	return fmt.Sprintf("%d.%s %s", t/unit, fraction, name)
}

// Rounded cuts t to three decimals of its unit, for prose.
func (t Time) Rounded() Time {
	unit, _ := t.Unit()
	return t - t%(unit/1000)
}

// Clock is a free-running clock's period. A clock never ticks: a chip computes the edge that it needs.
type Clock Time

// ClockOf returns the clock of a frequency in hertz.
func ClockOf(hertz int64) Clock { return Clock(int64(Second) / hertz) }

// Cycles is the length of n periods.
func (c Clock) Cycles(n int) Time { return Time(c) * Time(n) }

// EdgeAfter is the nth edge after t.
func (c Clock) EdgeAfter(t Time, n int) Time { return t - t%Time(c) + c.Cycles(n) }
