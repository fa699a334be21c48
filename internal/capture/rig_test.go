package capture_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

// recording is a run, and the VCD of all its links.
type recording struct {
	*benchtest.Outcome
	vcd string
}

// record runs a bench until it ends, or its VCD is long enough.
func record(t benchtest.T, b *bench.Bench) recording {
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	defer r.Close()
	var scopes []capture.Scope
	for _, l := range b.Links {
		scopes = append(scopes, capture.Scope{Name: l.Name, Nets: r.Nets(l.Name), Mode: l.Mode})
	}
	var dump bytes.Buffer
	o, vcd := listen(b, r), capture.NewVCD(&dump, "test", scopes)
	for r.Step(engine.Never) && dump.Len() < longestRecording {
	}
	r.Sim.Run(r.Sim.Now(), 1<<20) // The rest of the present instant.
	if err := vcd.Close(r.Sim.Now()); err != nil {
		t.Fatalf("%v", err)
	}
	return recording{o, dump.String()}
}

const longestRecording = 192 << 10

func TestMain(m *testing.M) { benchtest.Main(m) }

var recordings sync.Map

func recordExample(t benchtest.T, name string) recording {
	once, _ := recordings.LoadOrStore(name, sync.OnceValue(func() recording {
		source, _ := assets.Example(name)
		return record(t, benchtest.Parse(t, source))
	}))
	return once.(func() recording)()
}

func listen(b *bench.Bench, r *run.Run) *benchtest.Outcome {
	o := &benchtest.Outcome{Run: r, Bench: b}
	for _, l := range b.Links {
		r.OnTransfer(l.Name, func(x bus.Transfer) { o.Transfers = append(o.Transfers, x) })
	}
	return o
}

func open(file string, o capture.Options) (*capture.Reader, error) {
	return capture.Open("capture", strings.NewReader(file), int64(len(file)), o)
}

func tryDecode(file string, options capture.Options) (*benchtest.Outcome, error) {
	reader, err := open(file, options)
	if err != nil {
		return nil, err
	}
	o := listen(run.Replay(reader, run.Options{}))
	o.Finish()
	return o, o.Capture.Err
}

func decode(t benchtest.T, file string) *benchtest.Outcome {
	t.Helper()
	o, err := tryDecode(file, capture.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return o
}

func payload(o *benchtest.Outcome) (data []byte) {
	for _, x := range o.Transfers {
		data = append(data, x.Byte)
	}
	return data
}

// finding returns the first finding of a rule, or a blank one.
func finding(o *benchtest.Outcome, rule string) engine.Finding {
	if i := slices.IndexFunc(o.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == rule }); i >= 0 {
		return o.Sim.Journal.Findings[i]
	}
	return engine.Finding{}
}

// agree fails unless a capture has its run's transfers, and no fault that the run had not.
func agree(t benchtest.T, what string, got, run *benchtest.Outcome) {
	t.Helper()
	if d, alarms := difference(carried(got, -1), carried(run, -1)), falseAlarms(got, run); d != "" || alarms != nil {
		t.Fatalf("%s: %s\n%s", what, d, strings.Join(alarms, "\n"))
	}
}

// carried returns the transfers after a time, link by link and without their times.
func carried(o *benchtest.Outcome, after engine.Time) (all []bus.Transfer) {
	for _, x := range o.Transfers {
		if x.At > after {
			x.At = 0
			all = append(all, x)
		}
	}
	slices.SortStableFunc(all, func(a, b bus.Transfer) int { return strings.Compare(a.Link, b.Link) })
	return all
}

func difference(got, want []bus.Transfer) string {
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Sprintf("transfer %d is %+v, want %+v", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		return fmt.Sprintf("%d transfers, want %d", len(got), len(want))
	}
	return ""
}

// falseAlarms lists a capture's errors and warnings of rules that its run kept.
func falseAlarms(got, run *benchtest.Outcome) (texts []string) {
	for _, f := range got.Sim.Journal.Findings {
		hang := f.Causes != nil && slices.Contains(run.Rules(), "stall") // The wires' own account of it.
		if f.Severity != engine.Note && f.Rule != "missing-line" && !hang && !slices.Contains(run.Rules(), f.Rule) {
			texts = append(texts, fmt.Sprintf("%v %s %s: %s", f.At, f.Severity, f.Rule, f.Text))
		}
	}
	return texts
}

// retime moves each instant of our own VCD. Those that land together become one.
func retime(vcd string, move func(ns int64) int64) string {
	var out strings.Builder
	for line := range strings.Lines(vcd) {
		if ns, err := strconv.ParseInt(strings.TrimSpace(line[1:]), 10, 64); line[0] == '#' && err == nil {
			line = fmt.Sprintf("#%d\n", move(ns))
		}
		out.WriteString(line)
	}
	return out.String()
}

// without renames wires, so that they mean nothing.
func without(vcd, wires string) string {
	header, body, _ := strings.Cut(vcd, "$enddefinitions")
	return regexp.MustCompile(` (`+wires+`) \$end`).ReplaceAllString(header, " spare $$end") + "$enddefinitions" + body
}

var ourHeader = regexp.MustCompile(`^\$version.*\n(\$timescale.*\n)(\$comment.*\n)*`)

// sampledAt is a VCD as an analyser would see it: sampled, with no Z, no Logic Highs, and nothing said of its rate.
func sampledAt(vcd string, megahertz int64) string {
	vcd = retime(vcd, func(ns int64) int64 { return ((ns*megahertz+999)/1000*1000 + megahertz/2) / megahertz })
	start := ourHeader.FindStringSubmatch(vcd)
	return without(start[1]+strings.NewReplacer("\nz", "\n1", "\nx", "\n0").Replace(vcd[len(start[0]):]), `\w+LogicHigh`)
}

// startingAt is a VCD that begins at a time.
func startingAt(vcd string, at engine.Time) string {
	return retime(vcd, func(ns int64) int64 { return max(ns-at.Nanoseconds(), 0) })
}
