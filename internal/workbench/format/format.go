// Package format writes times and rates for the panels.
package format

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render"
)

// Time writes a time to the nanosecond, so that those of a list line up.
func Time(t engine.Time) string {
	unit, name := t.Unit()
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
