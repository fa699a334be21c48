package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
)

// The layout of a plot, in pixels.
const (
	chartWidth, chartHeight = 440, 260
	leftMargin, rightMargin = 64, 24
	topMargin, bottomMargin = 36, 48
	legendLine              = 18
	legendWidth             = 230
	chartsInARow            = 2
	maxXLabels              = 8
	maxLegendLines          = 24
)

// lineColours stay distinct for readers who are colour-blind (Okabe and Ito).
var lineColours = []string{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"}

// Varying lists the measures that differ between rows, or every measure if none does.
func (p *Plan) Varying(rows []Row) []bench.Measure {
	varying := slices.DeleteFunc(p.Bench.Measures(), func(m bench.Measure) bool {
		return !slices.ContainsFunc(rows, func(row Row) bool { return row.Measures[m.String()] != rows[0].Measures[m.String()] })
	})
	if len(varying) == 0 {
		return p.Bench.Measures()
	}
	return varying
}

// line is the rows that differ only along the plot's x axis.
type line struct {
	name string
	rows []Row
}

// plot is what the charts of one picture share.
type plot struct {
	strings.Builder
	width, height int // Of one chart.
	axis          Axis
	axisIndex     int
	axisLabel     string
	title         func(bench.Measure) string
	places        []float64 // Of each of the axis's values, from 0 to 1.
	lines         []line
}

// SVG draws a chart for each measure against the axis with the most values. Each combination of the other axes is a
// line. A run that did not pass has a hollow point. The rows may be only the first of the plan's.
func (p *Plan) SVG(rows []Row, measures []bench.Measure) string {
	pl := &plot{width: chartWidth, height: chartHeight, title: bench.Measure.String}
	for i, axis := range p.Axes {
		if len(axis.Values) >= len(pl.axis.Values) {
			pl.axis, pl.axisIndex = axis, i
		}
	}
	pl.axisLabel = pl.axis.Name
	return pl.draw(rows, measures)
}

// Chart is [Plan.SVG] for one measure against the last axis, with a chart of a given size under its legend.
// The title and the axis are in words, where SVG has the names that the CSV has.
func (p *Plan) Chart(rows []Row, measure bench.Measure, width, height int) string {
	last := len(p.Axes) - 1
	pl := &plot{width: width, height: height, axis: p.Axes[last], axisIndex: last, axisLabel: p.Axes[last].Name}
	if param, err := p.Bench.FindParam(pl.axis.Name); err == nil {
		pl.axisLabel = cmp.Or(param.Label, param.Name)
	}
	pl.title = func(m bench.Measure) string { return fittingTitle(m, pl.axisLabel, width-leftMargin) }
	return pl.draw(rows, []bench.Measure{measure})
}

func (pl *plot) draw(rows []Row, measures []bench.Measure) string {
	pl.places = places(pl.axis.Values)
	pl.group(rows)
	legend := pl.legend(rows)
	legendColumns := max((pl.width-leftMargin)/legendWidth, 1)
	top := legendLine * ((len(legend)+legendColumns-1)/legendColumns + 1)
	width := pl.width * min(max(len(measures), 1), chartsInARow)
	height := top + pl.height*((len(measures)+chartsInARow-1)/chartsInARow)
	pl.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Inter, sans-serif" font-size="11" fill="#222">`, width, height)
	pl.printf(`<rect width="%d" height="%d" fill="#fff"/>`, width, height)
	for i, entry := range legend {
		x, y := leftMargin+i%legendColumns*legendWidth, legendLine*(i/legendColumns+1)
		pl.printf(`<circle cx="%d" cy="%d" r="4" %s/><text x="%d" y="%d">%s</text>`, x+4, y, entry.paint, x+14, y+4, escape(entry.text))
	}
	for i, m := range measures {
		pl.printf(`<g transform="translate(%d %d)">`, i%chartsInARow*pl.width, top+i/chartsInARow*pl.height)
		pl.chart(m, rows)
		pl.printf(`</g>`)
	}
	pl.printf(`</svg>`)
	return pl.String()
}

func (pl *plot) printf(format string, args ...any) { _, _ = fmt.Fprintf(pl, format+"\n", args...) } // A builder cannot fail.

var markupEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;")

func escape(text string) string {
	return markupEscaper.Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}

// places spaces numbers by their size, and anything else evenly.
func places(values []string) []float64 {
	at, even := make([]float64, len(values)), make([]float64, len(values))
	allNumbers := true
	for i, value := range values {
		even[i] = (float64(i) + 0.5) / float64(len(values))
		size, isNumber := bench.Magnitude(value)
		at[i] = size
		allNumbers = allNumbers && isNumber
	}
	least, most := slices.Min(at), slices.Max(at)
	if least == most || !allNumbers {
		return even
	}
	for i := range at {
		at[i] = (at[i] - least) / (most - least)
	}
	return at
}

func (pl *plot) place(row Row) float64 {
	return pl.places[slices.Index(pl.axis.Values, row.Assignments[pl.axisIndex].Value)]
}

func (pl *plot) group(rows []Row) {
	for _, row := range rows {
		name := Describe(slices.Delete(slices.Clone(row.Assignments), pl.axisIndex, pl.axisIndex+1))
		i := slices.IndexFunc(pl.lines, func(l line) bool { return l.name == name })
		if i < 0 {
			i = len(pl.lines)
			pl.lines = append(pl.lines, line{name: name})
		}
		pl.lines[i].rows = append(pl.lines[i].rows, row)
	}
	for _, l := range pl.lines {
		slices.SortStableFunc(l.rows, func(a, b Row) int { return cmp.Compare(pl.place(a), pl.place(b)) })
	}
}

type legendEntry struct{ paint, text string }

func pointPaint(colour string, passed bool) string {
	if passed {
		return fmt.Sprintf(`fill="%s"`, colour)
	}
	return fmt.Sprintf(`fill="#fff" stroke="%s"`, colour)
}

func (pl *plot) legend(rows []Row) (entries []legendEntry) {
	for i, l := range pl.lines {
		if i == maxLegendLines {
			entries = append(entries, legendEntry{`fill="none"`, fmt.Sprintf("and %d more", len(pl.lines)-i)})
			break
		}
		if l.name != "" {
			entries = append(entries, legendEntry{pointPaint(lineColours[i%len(lineColours)], true), l.name})
		}
	}
	if slices.ContainsFunc(rows, func(row Row) bool { return !row.Passed }) {
		entries = append(entries, legendEntry{pointPaint("#222", false), "the run or one of its checks failed"})
	}
	return entries
}

func (pl *plot) chart(m bench.Measure, rows []Row) {
	right, bottom := pl.width-rightMargin, pl.height-bottomMargin
	var most int64
	for _, row := range rows {
		most = max(most, row.Measures[m.String()])
	}
	step := tickStep(most)
	ceiling := max((most+step-1)/step, 1) * step
	x := func(place float64) float64 { return leftMargin + place*float64(right-leftMargin) }
	y := func(value int64) float64 {
		return float64(bottom) - float64(value)/float64(ceiling)*float64(bottom-topMargin)
	}

	pl.printf(`<text x="%d" y="20" font-size="13" font-weight="600">%s</text>`, leftMargin, escape(pl.title(m)))
	for value := int64(0); value <= ceiling; value += step {
		pl.printf(`<path d="M%d %.1fH%d" stroke="#ddd"/><text x="%d" y="%.1f" text-anchor="end">%s</text>`,
			leftMargin, y(value), right, leftMargin-6, y(value)+4, Amount(m.Unit, value))
	}
	var labelled []float64
	for i, value := range pl.axis.Values {
		crowded := slices.ContainsFunc(labelled, func(other float64) bool { return math.Abs(other-pl.places[i]) < 1.0/(maxXLabels+1) })
		if !crowded {
			labelled = append(labelled, pl.places[i])
			pl.printf(`<text x="%.1f" y="%d" text-anchor="middle">%s</text>`, x(pl.places[i]), bottom+16, escape(value))
		}
	}
	pl.printf(`<text x="%.1f" y="%d" text-anchor="middle" fill="#666">%s</text>`, x(0.5), bottom+34, escape(pl.axisLabel))
	for i, l := range pl.lines {
		colour := lineColours[i%len(lineColours)]
		var points []string
		for _, row := range l.rows {
			points = append(points, fmt.Sprintf("%.1f,%.1f", x(pl.place(row)), y(row.Measures[m.String()])))
		}
		pl.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/>`, strings.Join(points, " "), colour)
		for _, row := range l.rows {
			value := row.Measures[m.String()]
			pl.printf(`<circle cx="%.1f" cy="%.1f" r="3" %s><title>%s: %s</title></circle>`,
				x(pl.place(row)), y(value), pointPaint(colour, row.Passed), escape(Describe(row.Assignments)), Amount(m.Unit, value))
		}
	}
}

// tickStep is the least of 1, 2 or 5 times a power of ten that is about a fifth of most, or more.
func tickStep(most int64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if most/5 <= step {
				return step
			}
		}
	}
}

var unitsByThousands = map[bench.Unit][]string{
	bench.UnitNanoseconds:    {" ns", " µs", " ms", " s"},
	bench.UnitBytes:          {" B", " kB", " MB", " GB"},
	bench.UnitBytesPerSecond: {" B/s", " kB/s", " MB/s", " GB/s"},
}

// Amount writes a measure's value. A count is exact, and any other has up to four digits and its unit.
func Amount(unit bench.Unit, value int64) string {
	units := unitsByThousands[unit]
	if units == nil || value == 0 {
		return spell.Count(value)
	}
	size := float64(value)
	for size >= 1000 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return strconv.FormatFloat(size, 'g', 4, 64) + units[0]
}
