// Package format writes times and rates for the panels.
package format

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render"
)

// Time writes a time to the nanosecond, so that those of a list line up.
func Time(t engine.Time) string { return inUnitOf(t, t) }

// Clock is [Time] in milliseconds at the least, so that a running clock keeps its unit.
func Clock(t engine.Time) string { return inUnitOf(t, max(t, engine.Millisecond)) }

// inUnitOf writes t to the nanosecond, in the unit that suits another time.
func inUnitOf(t, other engine.Time) string {
	unit, name := other.Unit()
	return render.Decimal(t, unit, len(fmt.Sprint(unit.Nanoseconds()))-1) + " " + name
}

// Rate writes a rate to three figures: "1.25 MHz".
func Rate(n float64, unit string) string {
	prefix := 0
	for ; n >= 999.5 && prefix < 4; prefix++ {
		n /= 1000
	}
	return fmt.Sprintf("%.3g %s%s", n, strings.TrimSpace(" kMGT"[prefix:prefix+1]), unit)
}
