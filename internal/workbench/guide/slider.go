package guide

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
)

// maxStops bounds the positions of a slider. One with more takes longer steps.
const maxStops = 1000

// stops lists the values of a slider, and finds the one nearest to the parameter's own.
func stops(p *bench.Param) (values []string, nearest int) {
	least, hasMin := bench.Magnitude(p.Min)
	most, hasMax := bench.Magnitude(p.Max)
	if !hasMin || !hasMax || least >= most {
		return nil, 0
	}
	unit, unitSize := smallestUnit(p.Min, p.Max, p.Step, p.Value)
	present, _ := bench.Magnitude(p.Value)
	least, most, present = least/unitSize, most/unitSize, present/unitSize
	step, _ := bench.Magnitude(p.Step)
	step /= unitSize
	if step <= 0 {
		step = 1 // With no step given, whole numbers go by ones, and others by a power of ten.
		if strings.Contains(p.Min+p.Max+p.Value, ".") {
			step = math.Pow(10, math.Floor(math.Log10((most-least)/10)))
		}
	}
	for (most-least)/step > maxStops {
		step *= 10
	}
	const slack = 1e-9 // For steps such as 0.1, which a float holds only nearly.
	for i := range int((most-least)/step+slack) + 1 {
		rounded := math.Round((least+float64(i)*step)*1e6) / 1e6
		values = append(values, strconv.FormatFloat(rounded, 'f', -1, 64)+unit)
	}
	return values, min(max(int(math.Round((present-least)/step)), 0), len(values)-1)
}

var numberAtStart = regexp.MustCompile(`^[-+\d._]+\s*`)

// smallestUnit finds the smallest unit that some quantities are written in. Plain numbers have none, of size 1.
func smallestUnit(quantities ...string) (unit string, size float64) {
	for _, quantity := range quantities {
		if _, isWord := bench.Literal(quantity).(string); !isWord || quantity == "" {
			continue
		}
		suffix := numberAtStart.ReplaceAllString(quantity, "")
		one, _ := bench.Magnitude("1" + suffix)
		if one > 0 && (size == 0 || one < size) {
			unit, size = suffix, one
		}
	}
	return unit, cmp.Or(size, 1)
}
