package multimeter

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/parts/part"
)

const lowerCase = "abcdefghijklmnopqrstuvwxyz"

// spellings lists, in capitals, every way to write a pattern.
func spellings(pattern string) (all []string) {
	at := strings.IndexAny(pattern, "["+lowerCase)
	if at < 0 {
		return []string{pattern}
	}
	head, rest := pattern[:at], strings.TrimLeft(pattern[at:], lowerCase)
	optional := strings.ToUpper(pattern[at : len(pattern)-len(rest)])
	if pattern[at] == '[' {
		optional, rest, _ = strings.Cut(pattern[at+1:], "]")
	}
	return append(spellings(head+rest), spellings(head+optional+rest)...)
}

func matches(word, pattern string) bool {
	return slices.Contains(spellings(pattern), strings.ToUpper(word))
}

var (
	withUnit    = regexp.MustCompile(`^([-+.\d]+(?:E[-+]?\d+)?)\s*(MA|[UMK])?(V|A|S|HZ|OHM)?$`)
	multipliers = map[string]float64{"": 1, "U": 1e-6, "M": 1e-3, "K": 1e3, "MA": 1e6}
)

func parseNumber(arg string) (float64, error) {
	m := withUnit.FindStringSubmatch(strings.ToUpper(arg))
	if m == nil {
		return strconv.ParseFloat(arg, 64)
	}
	multiplier := m[2]
	switch m[2] + m[3] { // IEEE 488.2's exceptions.
	case "MA":
		multiplier = "M"
	case "MOHM", "MHZ":
		multiplier = "MA"
	}
	v, err := strconv.ParseFloat(m[1], 64)
	return v * multipliers[multiplier], err
}

// number reads a parameter from least to most, or queues the error.
func (m *meter) number(arg string, least, most float64) (v float64, ok bool) {
	v, err := parseNumber(arg)
	switch {
	case matches(arg, "MINimum"):
		return least, true
	case matches(arg, "MAXimum"):
		return most, true
	case err != nil || math.IsNaN(v):
		m.fail(errDataType)
	case v < least || v > most:
		m.fail(errOutOfRange)
	default:
		return v, true
	}
	return 0, false
}

// choose reads one of some words, and returns its short form.
func (m *meter) choose(arg string, patterns ...string) (word string, ok bool) {
	for _, pattern := range patterns {
		if matches(arg, pattern) {
			return spellings(pattern)[0], true
		}
	}
	m.fail(errIllegalValue)
	return "", false
}

func (m *meter) boolean(arg string) (on, ok bool) {
	word, ok := m.choose(arg, "ON", "1", "OFF", "0")
	return word == "ON" || word == "1", ok
}

// text reads a string in either kind of quotes, in which a doubled quote is one.
func (m *meter) text(arg string) (text string, ok bool) {
	quote := arg[:1]
	isQuote := quote == `"` || quote == "'"
	if len(arg) < 2 || !isQuote || !strings.HasSuffix(arg, quote) {
		m.fail(errDataType)
		return "", false
	}
	return strings.ReplaceAll(arg[1:len(arg)-1], quote+quote, quote), true
}

func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// limitsQuery is a query that also takes MIN and MAX.
func limitsQuery(pattern string, answer func(*meter) (v, least, most float64)) command {
	return command{pattern: pattern, most: 1, run: func(m *meter, args []string) {
		v, least, most := answer(m)
		if len(args) > 0 {
			word, ok := m.choose(args[0], "MINimum", "MAXimum")
			if !ok {
				return
			}
			v = map[string]float64{"MIN": least, "MAX": most}[word]
		}
		m.answers = append(m.answers, scientific(v))
	}}
}

// numeric is a command that sets a number, and its query.
func numeric(pattern string, least, most float64, get func(*meter) float64, set func(*meter, float64)) []command {
	return []command{
		limitsQuery(pattern+"?", func(m *meter) (_, _, _ float64) { return get(m), least, most }),
		setter(pattern, func(m *meter, arg string) {
			if v, ok := m.number(arg, least, most); ok {
				set(m, v)
			}
		}),
	}
}

// storedNumber is a numeric command that does no more than keep its number.
func storedNumber(pattern string, least, most float64, field func(*meter) *float64) []command {
	return numeric(pattern, least, most, func(m *meter) float64 { return *field(m) }, func(m *meter, v float64) { *field(m) = v })
}

// toggle is a command that takes ON or OFF, and its query.
func toggle(pattern string, field func(*meter) *bool) []command {
	return []command{
		query(pattern+"?", func(m *meter) any { return part.Flag(*field(m)) }),
		setter(pattern, func(m *meter, arg string) {
			if on, ok := m.boolean(arg); ok {
				*field(m) = on
			}
		}),
	}
}

func scientific(v float64) string { return fmt.Sprintf("%+.8E", v) }
