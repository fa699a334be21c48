package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

var errSkipped = errors.New("no test may skip in CI")

// event is one line of `go test -json`. See `go doc cmd/test2json`.
type event struct {
	Action, Package, Test, Output string
}

// report prints what `go test` would print without -v, and collects the skips.
type report struct {
	out            io.Writer
	running        map[string]map[string][]string // The output of unfinished tests, by package and then by test.
	passed, failed int
	skipped        []string // Each is a test's name and its reason.
}

// writeReport turns the events of `go test -json` into a report for people.
func writeReport(out io.Writer, events io.Reader, failOnSkip bool) error {
	r := report{out: out, running: map[string]map[string][]string{}}
	lines := bufio.NewReader(events)
	for {
		line, err := lines.ReadBytes('\n')
		var e event
		if json.Unmarshal(line, &e) == nil {
			r.add(e)
		} else {
			r.print(string(line))
		}
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
	}
	r.print(fmt.Sprintf("\n%d passed, %d failed, %d skipped\n", r.passed, r.failed, len(r.skipped)))
	r.print(r.skipped...)
	if failOnSkip && len(r.skipped) > 0 {
		return errSkipped
	}
	return nil
}

func (r *report) print(lines ...string) { _, _ = io.WriteString(r.out, strings.Join(lines, "")) }

func (r *report) add(e event) {
	if e.Test == "" {
		r.addPackageEvent(e)
		return
	}
	if r.running[e.Package] == nil {
		r.running[e.Package] = map[string][]string{}
	}
	output := r.running[e.Package]
	switch e.Action {
	case "output":
		if !strings.HasPrefix(e.Output, "=== ") && !strings.HasPrefix(e.Output, "--- SKIP") {
			output[e.Test] = append(output[e.Test], e.Output)
		}
		return
	case "pass":
		r.passed++
	case "fail":
		r.failed++
		r.print(output[e.Test]...)
	case "skip":
		r.skipped = append(r.skipped, fmt.Sprintf("SKIP %s %s\n%s", e.Package, e.Test, strings.Join(output[e.Test], "")))
	default:
		return
	}
	delete(output, e.Test)
}

func (r *report) addPackageEvent(e event) {
	if e.Action == "fail" {
		// A timeout or a crash leaves tests unfinished, and their output holds the cause.
		unfinished := r.running[e.Package]
		for _, test := range slices.Sorted(maps.Keys(unfinished)) {
			r.print(unfinished[test]...)
		}
	}
	if e.Output != "PASS\n" && !strings.HasSuffix(e.Output, "[no test files]\n") {
		r.print(e.Output)
	}
}
