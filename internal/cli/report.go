package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/run"
)

// reporter prints a run as it goes. Findings wait for the end, when repeats have been counted.
type reporter interface {
	log(engine.LogLine)
	transfer(bus.Transfer)
	stats(*run.Run)
	checks([]run.Verdict)
	end(*run.Run)
}

func newReport(out io.Writer, b *bench.Bench, asJSON bool) reporter {
	if asJSON {
		return newJSONReport(out)
	}
	return &textReport{out: out, bench: b}
}

// jsonReport prints JSON Lines.
type jsonReport struct{ out *json.Encoder }

func newJSONReport(w io.Writer) jsonReport {
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	return jsonReport{out}
}

// write leaves errors to the writer beneath, which keeps the first.
func (j jsonReport) write(record any) { _ = j.out.Encode(record) }

type stamp struct {
	Kind string `json:"kind"`
	NS   int64  `json:"ns"`
}

func (j jsonReport) log(l engine.LogLine) {
	j.write(struct {
		stamp
		Part string `json:"part"`
		Text string `json:"text"`
	}{stamp{"log", l.At.Nanoseconds()}, l.Part, l.Text})
}

func (j jsonReport) transfer(t bus.Transfer) {
	j.write(struct {
		stamp
		Link string `json:"link"`
		Mode string `json:"mode"`
		Dir  string `json:"dir,omitempty"`
		What string `json:"what"`
		Byte byte   `json:"byte"`
		End  bool   `json:"end,omitempty"`
	}{stamp{"transfer", t.At.Nanoseconds()}, t.Link, t.Mode, t.Dir, t.What, t.Byte, t.End})
}

type cause struct {
	NS       int64    `json:"ns"`
	Text     string   `json:"text"`
	Part     string   `json:"part,omitempty"`
	Register string   `json:"register,omitempty"`
	Line     int      `json:"line,omitempty"`
	Link     string   `json:"link,omitempty"`
	Wires    []string `json:"wires,omitempty"`
	Guess    bool     `json:"guess,omitempty"`
}

func causesOf(f engine.Finding) (all []cause) {
	for _, c := range f.Causes {
		all = append(all, cause{c.At.Nanoseconds(), c.Text, c.Part, c.Register, c.Line, c.Link, c.Wires, c.Guess})
	}
	return all
}

func (j jsonReport) finding(f engine.Finding) {
	j.write(struct {
		stamp
		Severity engine.Severity `json:"severity"`
		Rule     string          `json:"rule"`
		Link     string          `json:"link,omitempty"`
		Part     string          `json:"part,omitempty"`
		Line     int             `json:"line,omitempty"`
		Wires    []string        `json:"wires,omitempty"`
		Text     string          `json:"text"`
		Advice   string          `json:"advice,omitempty"`
		Source   string          `json:"source,omitempty"`
		Count    int             `json:"count"`
		Expected bool            `json:"expected,omitempty"`
		Causes   []cause         `json:"causes,omitempty"`
	}{stamp{"finding", f.At.Nanoseconds()}, f.Severity, f.Rule, f.Link, f.Part, f.Line, f.Wires, f.Text, f.Advice, f.Source, f.Count, f.Expected, causesOf(f)})
}

func (j jsonReport) end(r *run.Run) {
	for _, f := range findingsByTime(r) {
		j.finding(f)
	}
	j.write(r.Result())
}

// findingsByTime sorts a run's findings by time. A finding about a missed deadline is recorded later than its own time.
func findingsByTime(r *run.Run) []engine.Finding {
	return slices.SortedStableFunc(slices.Values(r.Sim.Journal.Findings), func(a, b engine.Finding) int { return cmp.Compare(a.At, b.At) })
}

// textReport prints for people.
type textReport struct {
	out      io.Writer
	bench    *bench.Bench
	verdicts []run.Verdict
}

// escapeControls keeps a user's text from acting on a terminal, or from looking like a line of the report.
func escapeControls(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\t' {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func (t *textReport) line(at engine.Time, who, text string) {
	printf(t.out, "%14v  %-8s %s\n", at-at%engine.Nanosecond, who, escapeControls(text))
}

func (t *textReport) log(l engine.LogLine) { t.line(l.At, l.Part, l.Text) }

func (t *textReport) transfer(x bus.Transfer) {
	text := fmt.Sprintf("%s %s %02X", strings.TrimSpace(x.Mode+" "+x.Dir), x.What, x.Byte)
	if x.End {
		text += " END"
	}
	t.line(x.At, x.Link, text)
}

func (t *textReport) end(r *run.Run) {
	for _, f := range findingsByTime(r) {
		t.line(f.At, string(f.Severity), t.describe(f))
		if f.Advice != "" {
			printf(t.out, "%14s  %-8s %s\n", "", "", escapeControls(f.Advice))
		}
	}
	now := r.Sim.Now()
	if len(r.Sim.Journal.Log)+len(r.Sim.Journal.Findings) > 0 {
		printf(t.out, "\n")
	}
	if t.bench.Title != "" {
		printf(t.out, "%s\n", escapeControls(t.bench.Title))
	}
	for _, l := range t.bench.Links {
		if carried := r.Link(l.Name).Carried(now); carried != "" {
			printf(t.out, "  %s carried %s\n", l.Name, carried)
		}
	}
	printf(t.out, "%s at %v, with %s", r.Status, now.Rounded(), spell.Plural(len(r.Sim.Journal.Findings), "finding"))
	if hash := r.Result().Hash; hash != "" {
		printf(t.out, "; hash %s", hash)
	}
	printf(t.out, "\n")
	t.printVerdicts()
}

func (t *textReport) describe(f engine.Finding) string {
	text := f.Sentence() + " [" + f.Notes() + "]"
	where := engine.Cause{Part: f.Part, Line: f.Line}
	if len(f.Causes) > 0 { // A chain of causes is reported at the line of its first cause.
		where = f.Causes[0]
	}
	if p := t.bench.Part(where.Part); p != nil && where.Line > 0 {
		file, line, _ := t.bench.Place(p, where.Line, 1)
		return fmt.Sprintf("%s:%d: %s", file, line, text)
	}
	return text
}
