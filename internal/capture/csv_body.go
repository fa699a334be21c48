package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// csvBody reads a table with a column for each channel, and a row for each sample or each change.
type csvBody struct {
	*scanner
	*header
	separator byte
	names     []string
	cells     [][]byte
	pending   []byte // The first row, which was read to find the headings.
	previous  []byte
	rows      uint64

	timeColumn int     // The column of times, or -1.
	unit       float64 // The time column's unit, in picoseconds. If the unit is 0, the column goes up by step for each sample.
	step       float64
	zero       float64   // What the column reads at time zero.
	date       time.Time // The first, if the column holds dates.
}

// split cuts a row into cells, without their space and quotes and without empty ones at the end. It does the work of
// encoding/csv with no copy, since a row is one sample, and with no trouble from a title's stray quote.
func (c *csvBody) split(row []byte) [][]byte {
	cells, from, quoted := c.cells[:0], 0, false
	for i := 0; i <= len(row); i++ {
		if i < len(row) && row[i] == '"' {
			quoted = !quoted
		}
		if i == len(row) || row[i] == c.separator && !quoted {
			if cell := trimCell(row[from:i]); len(cell) > 0 || c.separator != ' ' {
				cells = append(cells, cell)
			}
			from = i + 1
		}
	}
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	c.cells = cells
	return cells
}

func trimCell(cell []byte) []byte {
	if len(cell) > 0 && isDigit(cell[0]) && isDigit(cell[len(cell)-1]) { // The usual cell needs no search.
		return cell
	}
	return bytes.Trim(cell, " \t\"'\u00A0")
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isBlank(row []byte) bool { return len(bytes.Trim(row, " \t,;|\"\x1A")) == 0 }

func parseNumber(cell []byte) (float64, bool) {
	if bytes.IndexByte(cell, ',') >= 0 || bytes.HasPrefix(cell, []byte("−")) {
		cell = bytes.Replace(bytes.Replace(cell, []byte(","), []byte("."), 1), []byte("−"), []byte("-"), 1)
	}
	n, err := strconv.ParseFloat(string(cell), 64)
	return n, err == nil && !math.IsNaN(n) && !math.IsInf(n, 0)
}

var levelWords = map[string]level{"false": low, "true": high, "low": low, "high": high}

func parseLevel(cell []byte) (level, bool) {
	if len(cell) == 1 {
		l, ok := levelOf(cell[0])
		return l, ok && cell[0] != '-'
	}
	if n, ok := parseNumber(cell); ok {
		return level(n), n == 0 || n == 1
	}
	l, ok := levelWords[strings.ToLower(string(cell))]
	return l, ok
}

func (c *csvBody) read(b *board) error {
	for stop := c.offset() + sliceBytes/4; c.offset() < stop && !b.full(); {
		row, err := c.pending, error(nil)
		c.pending = nil
		if row == nil {
			row, err = c.row()
		}
		if errors.Is(err, io.EOF) {
			return c.end(b, err)
		}
		if err != nil {
			return err
		}
		err = c.sample(b, row)
		if err == nil || c.isRemark(row) {
			continue
		}
		isShortLastRow := c.ended && len(bytes.TrimSpace(c.ahead())) == 0 && len(c.cells) < len(c.names)
		if c.endedMidToken || isShortLastRow {
			return c.end(b, c.cutOffInLine())
		}
		return c.errorf("%v", err)
	}
	return nil
}

// isRemark reports whether a row that is no sample is harmless: blank, a comment, the headings again, or words alone.
func (c *csvBody) isRemark(row []byte) bool {
	for i, cell := range c.split(row) {
		_, isLevel := parseLevel(cell)
		if isLevel || i == c.timeColumn && bytes.IndexAny(cell, "0123456789-") == 0 {
			return false
		}
	}
	return true
}

// end gives the last sample its length.
func (c *csvBody) end(b *board, err error) error {
	if c.timeColumn < 0 {
		at, _ := c.sampleTime(c.rows)
		b.advance(max(at, b.now))
	}
	return err
}

// sample puts one row on the board.
func (c *csvBody) sample(b *board, row []byte) error {
	if c.timeColumn < 0 && c.rows > 0 && bytes.Equal(row, c.previous) {
		c.rows++
		return nil
	}
	cells := c.split(row)
	oneCellTooMany := c.timeColumn == 0 && c.separator == ',' && len(cells) == len(c.names)+1
	if oneCellTooMany && len(cells[1]) > 1 { // The time has a decimal comma, unquoted.
		cells[1] = bytes.Join(cells[:2], []byte("."))
		cells = cells[1:]
	}
	if len(cells) > len(c.names) || len(cells) <= c.timeColumn {
		return fmt.Errorf("the row has %s, and the headings %d", spell.Plural(len(cells), "cell"), len(c.names))
	}
	for i, name := range c.names {
		switch {
		case b.routes[i] == nil || b.lenient:
		case i >= len(cells):
			return fmt.Errorf("the row has %s, so none for %s", spell.Plural(len(cells), "cell"), spell.Quote(name))
		default:
			if _, ok := parseLevel(cells[i]); !ok {
				return fmt.Errorf("%s is %s, and must be 0 or 1", spell.Quote(name), spell.Quote(string(cells[i])))
			}
		}
	}
	at, err := c.timeOf(cells)
	if err != nil {
		return err
	}
	if at < b.now {
		return fmt.Errorf("the time goes back from %v to %v", b.now, at)
	}
	b.now = at
	for i, cell := range cells {
		if b.routes[i] != nil {
			l, isLevel := parseLevel(cell)
			if !isLevel {
				l = unknown
			}
			b.set(i, l)
		}
	}
	b.advance(at)
	c.previous = append(c.previous[:0], row...)
	c.rows++
	return nil
}

// timeOf keeps the file's own times, unless they start before zero, as around a trigger, or are the time of day.
func (c *csvBody) timeOf(cells [][]byte) (engine.Time, error) {
	if c.timeColumn < 0 {
		return c.sampleTime(c.rows)
	}
	cell := cells[c.timeColumn]
	n, ok := parseNumber(cell)
	if !ok {
		date, err := time.Parse(time.RFC3339Nano, string(cell))
		if err != nil {
			return 0, fmt.Errorf("%s is not a time", spell.Quote(string(cell)))
		}
		if c.rows == 0 {
			c.date, c.unit = date, timeUnits["ns"]
		}
		n = float64(date.Sub(c.date))
	}
	countsSamples := c.unit == 0 && c.writer != ""
	if c.rows == 0 && (n < 0 || countsSamples) {
		c.zero = n
	}
	n -= c.zero
	switch {
	case n < 0:
		return 0, fmt.Errorf("the time goes back to %s", cell)
	case max(n*c.unit, n) > float64(engine.Longest):
		return 0, errTooLong
	case c.unit == 0:
		return c.sampleTime(uint64(math.Round(n / c.step)))
	}
	return engine.Time(math.Round(n * c.unit)), nil
}
