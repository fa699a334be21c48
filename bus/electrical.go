package bus

import (
	"fmt"
	"iter"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// PowerColumn names the column in which each part records whether it has power.
const PowerColumn = "power"

// Setting declares one key of a cable's electrical settings: a choice, or a quantity with a unit.
type Setting struct {
	Name, Doc string
	// Advanced is true of a key that the inspector offers only once the bench has it.
	Advanced bool
	// Choices lists the values of a choice. The first is the default.
	Choices []string
	// Units gives the multiplier of each of a quantity's units, by its name in lower case. Min and Max bound the value
	// once it is multiplied, and Range says them in words.
	Units    map[string]int64
	Min, Max int64
	Range    string
}

// Parse reads a value. A choice is returned as its index.
func (s Setting) Parse(text string) (int64, error) {
	if s.Choices != nil {
		i, err := spell.Find("choice", text, s.Choices)
		return int64(i), err
	}
	number := text
	if s.Units["%"] != 0 {
		number = strings.TrimSuffix(text, "%")
	}
	value, ok := spell.Quantity(number, s.Units)
	if !ok || value < s.Min || value > s.Max {
		return 0, fmt.Errorf("%s is not %s", spell.Quote(text), s.Range)
	}
	return value, nil
}

// VoltsRoom is the height under a cable with electrical settings that is kept for the plot of its voltages.
const VoltsRoom = 112

// Scope computes the voltages on a cable's wires from the recorded edges. Voltages are in microvolts.
type Scope struct {
	// Trace yields the corners of a wire's waveform, from one at or before a time to one at or after another.
	// Between corners that are more than a nanosecond apart the voltages are steady.
	Trace func(wire uint64, from, to engine.Time) iter.Seq[VoltSample]
	// Low and High are the receivers' thresholds.
	Low, High int64
}

// VoltSample is a wire's voltage at the leading end of its cable, and then at the other.
type VoltSample struct {
	At    engine.Time
	Volts [2]int64
}
