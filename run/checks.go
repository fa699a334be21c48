package run

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// maxGotBytes bounds the data that a verdict quotes.
const maxGotBytes = 4096

// Verdict is the record of one check.
type Verdict struct {
	Kind string `json:"kind"`
	That string `json:"that"`
	OK   bool   `json:"ok"`
	// Got is a number in the measure's unit, or the start of the data as text. It is nil if the bench lacks the measure.
	Got  any    `json:"got"`
	Text string `json:"text,omitempty"` // The check's own words.
	Hint string `json:"hint,omitempty"` // What the check suggests, if it has failed.

	Asks string `json:"-"` // The check's own words, or else its conditions in words.
	Why  string `json:"-"` // What came out, in words.
}

// Judge tests what the run has given so far against checks, which may be another bench's.
func (r *Run) Judge(checks []bench.Check) []Verdict {
	verdicts := []Verdict{}
	for _, c := range checks {
		v := r.judge(c)
		if !v.OK {
			v.Hint = c.Hint
		}
		verdicts = append(verdicts, v)
	}
	return verdicts
}

// JudgeLocks tests that an answer has changed only what its exercise lets a reader change.
func JudgeLocks(exercise, answer *bench.Bench) Verdict {
	v := Verdict{Kind: "check", That: "editable", OK: true, Asks: "Nothing that is locked has changed"}
	if err := exercise.Permits(answer); err != nil {
		v.OK, v.Got, v.Why = false, err.Error(), err.Error()
	}
	return v
}

// AllOK reports whether every check has passed.
func AllOK(verdicts []Verdict) bool {
	for _, v := range verdicts {
		if !v.OK {
			return false
		}
	}
	return true
}

// Asks is a check's own words, or else its conditions in words.
func Asks(c bench.Check) string { return cmp.Or(c.Text, describeCheck(c)) }

func (r *Run) judge(c bench.Check) Verdict {
	v := Verdict{Kind: "check", That: c.Measure.String(), Text: c.Text, Asks: Asks(c)}
	m, ok := r.bench.CanJudge(c)
	if !ok {
		v.Why = "the bench has no " + v.That
		return v
	}
	data, number := r.observe(m)
	v.OK, v.Got, v.Why = true, number, "it is "+amount(m, number)
	for _, condition := range c.Conditions {
		if c.ComparesData(condition) {
			v.Got = quotable(data)
			v.OK, v.Why = compareData(m, condition, data)
		} else {
			v.Got, v.Why = number, "it is "+amount(m, number)
			v.OK = compareNumber(condition, number)
		}
		if !v.OK {
			break
		}
	}
	return v
}

// observe gives a measure's number and, if it has any, its data.
func (r *Run) observe(m bench.Measure) (data []byte, number int64) {
	switch m.Quantity {
	case bench.Received:
		data = r.Received(m.Of)
		return data, int64(len(data))
	case bench.Log:
		for _, line := range r.Sim.Journal.Log {
			if line.Part == m.Of {
				data = append(append(data, line.Text...), '\n')
				number++
			}
		}
		return data, number
	case bench.Findings:
		for _, f := range r.Sim.Journal.Findings {
			if f.Link == m.Of && (f.Severity == engine.Warning || f.Severity == engine.Error) {
				number++
			}
		}
		return nil, number
	}
	return nil, r.Measure(m)
}

// Received is the bytes that a part has taken so far, as --out writes them.
func (r *Run) Received(name string) []byte {
	p := r.bench.Part(name)
	if p == nil || p.Type.Products == nil {
		return nil
	}
	view := *r.Views[name]
	view.At = r.Sim.Now()
	for _, product := range p.Type.Products(&view) {
		if product.Bytes != nil {
			return product.Bytes
		}
	}
	return nil
}

func compareNumber(c bench.Condition, got int64) bool {
	switch c.Relation {
	case bench.AtLeast:
		return got >= c.Number
	case bench.AtMost:
		return got <= c.Number
	}
	return got == c.Number
}

func compareData(m bench.Measure, c bench.Condition, got []byte) (ok bool, why string) {
	want, whole := c.Data, "it is "+spell.Quote(string(got))
	if c.Relation == bench.Contains {
		return bytes.Contains(got, want), whole
	}
	if m.Quantity == bench.Log { // The last line's end may be left out.
		got, want = bytes.TrimSuffix(got, []byte("\n")), bytes.TrimSuffix(want, []byte("\n"))
	}
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	switch {
	case same < min(len(got), len(want)):
		return false, fmt.Sprintf("%s; byte %d is 0x%02X, not 0x%02X", whole, same, got[same], want[same])
	case len(got) != len(want):
		return false, fmt.Sprintf("%s; it has %s, not %s", whole, spell.Plural(len(got), "byte"), spell.Count(len(want)))
	}
	return true, whole
}

// quotable is the start of data as text. Data that is not UTF-8 has a letter of Latin-1 for each byte.
func quotable(data []byte) string {
	start := data[:min(len(data), maxGotBytes)]
	if utf8.Valid(data) {
		return strings.ToValidUTF8(string(start), "")
	}
	return strings.Join(spell.Names(start, func(b byte) string { return string(rune(b)) }), "")
}

func amount(m bench.Measure, n int64) string {
	switch {
	case m.Unit == bench.UnitNanoseconds:
		return (engine.Time(n) * engine.Nanosecond).String()
	case m.Quantity == bench.Log:
		return spell.Plural(n, "line")
	}
	return strings.TrimSpace(spell.Count(n) + " " + string(m.Unit))
}

var relationWords = map[bench.Relation]string{
	bench.Equals: "is", bench.EqualsFile: "is the file", bench.Contains: "contains", bench.AtLeast: "is at least", bench.AtMost: "is at most",
}

func describeCheck(c bench.Check) string {
	return c.Measure.String() + " " + strings.Join(spell.Names(c.Conditions, func(on bench.Condition) string {
		switch {
		case on.Relation == bench.EqualsFile:
			return relationWords[on.Relation] + " " + on.Written
		case c.ComparesData(on):
			return relationWords[on.Relation] + " " + spell.Quote(string(on.Data))
		}
		return relationWords[on.Relation] + " " + amount(c.Measure, on.Number)
	}), " and ")
}
