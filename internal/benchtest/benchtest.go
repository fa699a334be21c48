// Package benchtest parses, assembles and runs benches for tests, and fails the test at the first error.
package benchtest

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/run"
)

// T is what benchtest needs of a test; both testing and rapid have it.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Outcome is a finished run.
type Outcome struct {
	*run.Run
	Bench     *bench.Bench
	Transfers []bus.Transfer
}

// Example is the text of a built-in example.
func Example(t T, name string) string {
	t.Helper()
	source, ok := assets.Example(name)
	if !ok {
		t.Fatalf("there is no example %s", name)
	}
	return source
}

// ReadFiles joins the texts of the files that match some patterns. At least one must.
func ReadFiles(t T, patterns ...string) (text string) {
	t.Helper()
	for _, pattern := range patterns {
		names, _ := filepath.Glob(pattern)
		for _, name := range names {
			data, err := os.ReadFile(name)
			if err != nil {
				t.Fatalf("%v", err)
			}
			text += string(data)
		}
	}
	if text == "" {
		t.Fatalf("nothing matches %v", patterns)
	}
	return text
}

// Parse reads a bench, and gives its parts scripts, as pairs of name and text.
func Parse(t T, source string, scripts ...string) *bench.Bench {
	t.Helper()
	b, err := bench.Parse(source)
	for pair := range slices.Chunk(scripts, 2) {
		if err == nil {
			b, _, err = b.Apply(bench.Splice(pair[0], b.Part(pair[0]).Script(), pair[1]))
		}
	}
	if err != nil {
		t.Fatalf("the bench is not valid: %v", err)
	}
	return b
}

// Run runs a bench to its end, however it ends. See [Parse] for scripts.
func Run(t T, source string, scripts ...string) *Outcome {
	t.Helper()
	o := &Outcome{Bench: Parse(t, source, scripts...)}
	var err error
	o.Run, err = run.Start(o.Bench, run.Options{})
	if err != nil {
		t.Fatalf("the bench does not start: %v", err)
	}
	defer o.Close()
	for _, l := range o.Bench.Links {
		o.OnTransfer(l.Name, func(x bus.Transfer) { o.Transfers = append(o.Transfers, x) })
	}
	o.Finish()
	return o
}

// Pass runs a bench, which must end done and with no finding.
func Pass(t T, source string, scripts ...string) *Outcome {
	t.Helper()
	o := Run(t, source, scripts...)
	if o.Status != run.Done || len(o.Sim.Journal.Findings) > 0 {
		o.fail(t)
	}
	return o
}

// PassWithLeftovers is [Pass] for a test that stops midway, or that provokes an instrument's errors.
func PassWithLeftovers(t T, source string, scripts ...string) *Outcome {
	t.Helper()
	o := Run(t, source, scripts...)
	if o.Status != run.Done || len(o.Rules()) > 0 {
		o.fail(t)
	}
	return o
}

func (o *Outcome) fail(t T) {
	t.Helper()
	t.Fatalf("the run ended %s at %v\nfindings: %+v\nlog: %s", o.Status, o.Sim.Now(), o.Sim.Journal.Findings, o.Log())
}

// IsLeftover reports whether a rule is about what a run leaves unfinished, or an instrument's error. A test of one
// register or one command stops wherever it has seen enough, so these are no news to it.
func IsLeftover(rule string) bool {
	return slices.Contains([]string{"unsent-bytes", "unread-bytes", "unread-reply", "abandoned", "unfinished", "srq-unserved", "device-error"}, rule)
}

// Log is what the scripts printed.
func (o *Outcome) Log() string {
	var log strings.Builder
	for _, line := range o.Sim.Journal.Log {
		log.WriteString(line.Text + "\n")
	}
	return log.String()
}

// Rules lists the rules of the findings, in order, but for those that are [IsLeftover].
func (o *Outcome) Rules() (rules []string) {
	for _, f := range o.Sim.Journal.Findings {
		if !IsLeftover(f.Rule) {
			rules = append(rules, f.Rule)
		}
	}
	return rules
}

// Printed returns the bytes that a printer took.
func (o *Outcome) Printed(name string) []byte {
	v := o.View(name, o.Sim.Now())
	return v.Type.Products(v)[0].Bytes
}

// Main runs a package's tests with rapid's seed fixed, so that a failure repeats. Flags still override it.
func Main(m interface{ Run() int }) {
	for name, value := range map[string]string{"rapid.seed": "488", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}
