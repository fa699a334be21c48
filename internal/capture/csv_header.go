package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

const (
	maxTitleRows = 200
	maxColumns   = 1024
)

var (
	channelList = regexp.MustCompile(`(?i)channels \(\d+/\d+\):(.*)`)
	sigrokTitle = regexp.MustCompile(`libsigrok[0-9A-Za-z]* [0-9.]*`)
	timeHeading = regexp.MustCompile(`^(?:(?:timestamp|time|zeit|temps|t\b|t_)[\s_]*[\[(]?\s*(\pL*)\s*[\])]?|(\pL*seconds|samples?)(?:[\s_]?(?:number|index|#))?)$`)
)

// timeUnits gives each unit in picoseconds. Zero stands for a sample.
var timeUnits = map[string]float64{
	"s": 1e12, "sec": 1e12, "seconds": 1e12, "ms": 1e9, "milliseconds": 1e9, "us": 1e6, "µs": 1e6, "μs": 1e6, "microseconds": 1e6,
	"ns": 1e3, "nanoseconds": 1e3, "ps": 1, "picoseconds": 1, "sample": 0, "samples": 0,
}

// openCSV reads up to the first row of samples. What comes before it is titles and comments, and last the headings.
func openCSV(t *scanner, h *header) (format, error) {
	c := &csvBody{scanner: t, header: h, timeColumn: -1}
	var titles [][]byte
	var listed []string // By sigrok's comment.
	for range maxTitleRows {
		row, err := t.row()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if c.findSeparator(row) {
			c.pending = row
			if err := c.readHeadings(titles, listed); err != nil {
				return nil, err
			}
			return c, nil
		}
		title := string(row[:min(len(row), 64<<10)])
		h.noteRate(title)
		if h.writer == "" {
			h.writer = sigrokTitle.FindString(title)
		}
		if m := channelList.FindStringSubmatch(strings.ReplaceAll(title, "\u00A0", " ")); m != nil {
			listed = strings.FieldsFunc(m[1], func(r rune) bool { return strings.ContainsRune(",;\t|\"", r) })
			listed = slices.DeleteFunc(spell.Names(listed, strings.TrimSpace), func(name string) bool { return name == "" })
		} else if !isBlank(row) && !strings.HasPrefix(title, "META ") {
			titles = append(titles, []byte(title))
		}
	}
	return nil, fmt.Errorf("it holds no samples: it is no VCD, and has no row of 0s and 1s up to line %d; %s", t.line, supportedFormats)
}

// findSeparator reports whether a row holds samples, and if so keeps what separates them. A comma is tried last,
// since it may be a decimal one.
func (c *csvBody) findSeparator(row []byte) bool {
	for _, c.separator = range []byte("\t;|, ") {
		if countsUp(c.split(row)) {
			return false
		}
		levels, others := 0, 0
		for i, cell := range c.split(row) {
			_, isNumber := parseNumber(cell)
			mayBeDate := i == 0 && len(cell) > 0 && isDigit(cell[0])
			if _, isLevel := parseLevel(cell); isLevel {
				levels++
			} else if !isNumber && len(cell) > 0 && !mayBeDate {
				others++
			}
		}
		if levels >= 2 && levels > 2*others {
			return true
		}
	}
	return false
}

// countsUp reports whether a row ends in consecutive numbers, as the headings of channels with no names do.
func countsUp(cells [][]byte) bool {
	const enough = 4
	if len(cells) < enough {
		return false
	}
	previous := 0
	for _, cell := range cells[1:] {
		n, err := strconv.Atoi(string(cell))
		if err != nil || n > maxColumns {
			return false
		}
		skips := previous > 0 && n > previous+1
		if skips || n < previous {
			return false
		}
		previous = n
	}
	return previous >= enough-1
}

// unitsRow matches a row under the headings that holds only their units.
var unitsRow = regexp.MustCompile(`(?i)^(?:[\[(]?(?:[mnpuµμ]?s|sec|v|bit|-|)[\])]?,)+$`)

// headings names the columns from the nearest title that has a cell for each, or else from sigrok's list.
func (c *csvBody) headings(titles [][]byte, listed []string) (names []string) {
	first := slices.Clone(c.split(c.pending))
	var units []string
	for _, title := range slices.Backward(titles) {
		cells := spell.Names(c.split(bytes.TrimLeft(title, "#")), func(cell []byte) string {
			return plainSpaces(strings.ToValidUTF8(string(cell), "µ")) // No other letter of a heading comes from a code page.
		})
		isComment := title[0] == ';' && c.separator != ';'
		tooFewCells := len(cells) < max(2, len(first)-2, len(listed))
		switch {
		case isComment || tooFewCells:
		case unitsRow.MatchString(strings.Join(cells, ",") + ","):
			units = cells
		case units != nil && strings.EqualFold(cells[0], "time") && units[0] != "-":
			cells[0] += " " + units[0]
			return cells
		default:
			return cells
		}
	}
	_, isLevel := parseLevel(first[0])
	hasUnlistedColumn := listed != nil && len(first) > len(listed)
	startsWithTime := listed == nil && (!isLevel || bytes.ContainsAny(first[0], ".,"))
	if hasUnlistedColumn || startsWithTime {
		names = []string{"time"}
	}
	return append(names, slices.Repeat([]string{sigrokHeading}, len(first)-len(names))...)
}

// sigrokHeading heads a column that is named only in sigrok's list. With no list, it goes by its number.
const sigrokHeading = "logic"

// readHeadings finds the column of times, if there is one, and takes the others as channels.
func (c *csvBody) readHeadings(titles [][]byte, listed []string) error {
	c.names = c.headings(titles, listed)
	c.signals = len(c.names)
	if c.signals > maxColumns {
		return c.errorf("the table is over the limit of %s columns", spell.Count(maxColumns))
	}
	number := 0
	for i, name := range c.names {
		m := timeHeading.FindStringSubmatch(strings.ToLower(name))
		if m != nil && !strings.ContainsAny(name, "[(") {
			if _, known := timeUnits[m[1]]; !known && m[1] != "" { // As in "Timer" and "T_clk".
				m = nil
			}
		}
		switch {
		case m == nil:
			if strings.EqualFold(name, sigrokHeading) {
				c.names[i] = strconv.Itoa(number)
				if number < len(listed) {
					c.names[i] = listed[number]
				}
			}
			number++
			if name != "" {
				c.channels = append(c.channels, channel{name: c.names[i], signal: i})
			}
		case c.timeColumn >= 0 && name == c.names[c.timeColumn]:
			return c.errorf("each channel has its own column of times; export one row for each change of any channel")
		case c.timeColumn < 0 || c.unit == 0:
			if err := c.setTimeColumn(i, m[1]+m[2]); err != nil {
				return err
			}
		}
	}
	if c.unit == 0 {
		c.needRate()
	}
	return nil
}

// setTimeColumn takes a column as the times.
func (c *csvBody) setTimeColumn(column int, unit string) error {
	picoseconds, known := timeUnits[unit]
	if !known && unit != "" {
		return c.errorf("%s has no unit of time that is known, such as s or ns", spell.Quote(c.names[column]))
	}
	c.timeColumn, c.unit, c.step = column, picoseconds, 1
	whole := false // The first time is a count, and not "0.000".
	if cells := c.split(c.pending); column < len(cells) {
		n, _ := parseNumber(cells[column])
		whole = n >= 1 && n == math.Trunc(n) || string(cells[column]) == "0"
	}
	countedBySigrok := c.writer != "" && c.rate != 0 && whole
	if step := c.wholeStep(column); !known && step > 0 && !countedBySigrok {
		c.guessUnit(step)
		return nil
	}
	if !countedBySigrok || known && picoseconds == 0 {
		if !known {
			c.unit = timeUnits["s"]
		}
		return nil
	}
	// sigrok counts in the longest unit that a sample fills, and need not name it.
	perSecond := int64(1)
	for perSecond < c.rate {
		perSecond *= 1000
	}
	sigrokUnit := float64(int64(engine.Second) / perSecond)
	if !known {
		c.unit = sigrokUnit
	}
	// Up to version 0.5 sigrok adds up a period that it has rounded down, so 24 MHz comes out 1.6% fast.
	if c.unit == sigrokUnit && oldSigrok.MatchString(c.writer) {
		c.unit, c.step = 0, float64(perSecond/c.rate)
	}
	return nil
}

// wholeStep is the first step of a column whose first times are all whole numbers, or else 0.
func (c *csvBody) wholeStep(column int) (step int64) {
	const looked = 8
	rows := append([][]byte{c.pending}, bytes.FieldsFunc(c.ahead()[:min(len(c.ahead()), 4096)], func(r rune) bool { return r == '\n' || r == '\r' })...)
	var before int64
	for i, row := range rows[:min(len(rows)-1, looked)] {
		cells := c.split(row)
		if column >= len(cells) || len(cells) > len(c.names) {
			return 0
		}
		n, err := strconv.ParseInt(string(cells[column]), 10, 64)
		if err != nil {
			return 0
		}
		if i > 0 && step == 0 {
			step = n - before
		}
		before = n
	}
	return step
}

// guessUnit chooses a unit for whole times that have none. No analyser counts those in seconds.
func (c *csvBody) guessUnit(step int64) {
	if c.rate != 0 {
		c.unit, c.step = 0, float64(step)
		return
	}
	unit := "nanoseconds"
	if step < 10 {
		unit = "microseconds"
	}
	c.unit = timeUnits[unit]
	c.notes = append(c.notes, "the times have no unit, and are taken for "+unit+"; if that is wrong, give the sample rate, or put the unit in the heading, as in Time [ms]")
}

var oldSigrok = regexp.MustCompile(` 0\.[0-5]\b`)
