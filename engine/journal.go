package engine

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// Limits of the journal. Past them, later lines are dropped with one warning.
const (
	MaxLogLines  = 100_000
	MaxLogBytes  = 16 << 20
	maxLineBytes = 64 << 10
)

// Severity says how much a finding matters.
type Severity string

// Severities. An error fails the run.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// Finding is something wrong or worth knowing in a run.
type Finding struct {
	At       Time
	Severity Severity
	Rule     string
	Link     string
	Part     string // The part at fault, where that is known.
	Wires    []string
	Text     string
	Source   string // The document and clause.
	Line     int    // Of the part's script, or 0.
	Count    int    // How often it has happened; At and Text are the first time's.
	Expected bool   // The bench lists the finding under expect, so it became a note.
	// Advice says what to try, in a sentence. It may be empty.
	Advice string
	// Topic keeps apart findings that would otherwise be counted as repeats, such as two errors of one instrument.
	Topic string
	// Causes, if the finding is explained, leads from the symptom down to the root.
	Causes []Cause
}

// Cause is one step of an explanation, with the moment and the things that it is about.
type Cause struct {
	At       Time   // When it came to be true.
	Seen     Time   // When it was found to be so.
	Text     string // A clause, such as "lpt1's FIFO is full".
	Part     string
	Register string // Of Part.
	Line     int    // Of Part's script.
	Link     string
	Wires    []string // Of Link.
	Guess    bool     // The step is likely and not proved, which Text also says.
}

// Chain writes an explanation in one line, from the symptom to the root.
func Chain(causes []Cause) string {
	return strings.Join(spell.Names(causes, func(c Cause) string { return c.Text }), " ← ")
}

// Sentence is the finding's text, prefixed with the part at fault. A script error or an explanation already names the
// part, and gets no prefix.
func (f Finding) Sentence() string {
	if f.Part == "" || f.Line > 0 || f.Causes != nil {
		return f.Text
	}
	return f.Part + ": " + f.Text
}

// Notes lists the finding's rule, source and count, and whether it was expected.
func (f Finding) Notes() string {
	notes := f.Rule
	if f.Source != "" {
		notes += "; " + f.Source
	}
	if f.Count > 1 {
		notes += "; " + spell.Plural(f.Count, "time")
	}
	if f.Expected {
		notes += "; expected"
	}
	return notes
}

// LogLine is one line that a script printed.
type LogLine struct {
	At   Time
	Part string
	Text string
}

// Journal holds a run's log and findings. OnLog, if set, is called with each line as it is printed.
type Journal struct {
	Log      []LogLine
	Findings []Finding
	OnLog    func(LogLine)
	Expects  func(Finding) bool // If set, Expects picks the findings that become notes.
	Amend    func(*Finding)     // If set, Amend can add to each new finding.

	logBytes int
	seen     map[findingKey]int
}

type findingKey struct{ rule, link, part, source, topic string }

// Report records a finding, at the present instant unless f.At is set. A repeat only raises the first one's count.
func (s *Sim) Report(f Finding) {
	j := &s.Journal
	key := findingKey{f.Rule, f.Link, f.Part, f.Source, f.Topic}
	if i, ok := j.seen[key]; ok {
		j.Findings[i].Count++
		return
	}
	if j.seen == nil {
		j.seen = map[findingKey]int{}
	}
	f.At, f.Count, f.Text = cmp.Or(f.At, s.now), 1, shorten(f.Text)
	if j.Amend != nil {
		j.Amend(&f)
	}
	if j.Expects != nil && j.Expects(f) {
		f.Severity, f.Expected = Note, true
	}
	j.seen[key] = len(j.Findings)
	j.Findings = append(j.Findings, f)
}

var logFull = fmt.Sprintf("the log is full at %d lines or %d MiB; later lines are left out", MaxLogLines, MaxLogBytes>>20)

func (s *Sim) log(part, text string) {
	j := &s.Journal
	if len(j.Log) == MaxLogLines || j.logBytes >= MaxLogBytes {
		s.Report(Finding{Severity: Warning, Rule: "log", Part: part, Text: logFull})
		return
	}
	line := LogLine{At: s.now, Part: part, Text: shorten(text)}
	j.logBytes += len(line.Text)
	j.Log = append(j.Log, line)
	if j.OnLog != nil {
		j.OnLog(line)
	}
}

func shorten(text string) string {
	if len(text) > maxLineBytes {
		return strings.ToValidUTF8(text[:maxLineBytes], "") + "…"
	}
	return text
}
