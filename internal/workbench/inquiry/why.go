package inquiry

import (
	"errors"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/run"
)

// This file asks why a part waits, or why the run hangs.

// AskWhy asks what the selected part is waiting for at the playhead.
func (q *Inquiry) AskWhy() error {
	q.Player.Pause()
	causes := q.Doc.Run.Why(q.Selection.Primary.Part, q.Player.Shown())
	switch {
	case q.Selection.Primary.Part == "":
		return errors.New("select the part to ask about")
	case causes == nil:
		return fmt.Errorf("%s is waiting for nothing at %v", q.Selection.Primary.Part, q.Player.Shown().Rounded())
	}
	q.state = state{question: fmt.Sprintf("Why %s waits at %v", q.Selection.Primary.Part, q.Player.Shown().Rounded()), causes: causes}
	return nil
}

// AskWhyStalled brings up the explanation of the run's stall.
func (q *Inquiry) AskWhyStalled() {
	if f, ok := q.Stall(); ok {
		q.state = state{question: "Why the run hangs", causes: f.Causes}
	}
}

// StopAtLoop ends a run whose script keeps polling, and brings up the explanation.
func (q *Inquiry) StopAtLoop() {
	if _, looping := q.Doc.Run.Loop(); looping {
		q.Doc.Run.StopNow()
		q.AskWhyStalled()
	}
}

// IsExplainedStall reports whether a finding is a hang with its chain of causes.
func IsExplainedStall(f engine.Finding) bool { return f.Rule == explain.Stall && f.Causes != nil }

// Stall is the finding that explains the run's hang, or the loop that it is still in, if there is one.
func (q *Inquiry) Stall() (engine.Finding, bool) {
	findings := q.Doc.Run.Sim.Journal.Findings
	if i := slices.IndexFunc(findings, IsExplainedStall); i >= 0 {
		return findings[i], true
	}
	return q.Doc.Run.Loop()
}

// StalledLine is the narration once the playhead has reached a hang.
func (q *Inquiry) StalledLine() (bus.Line, bool) {
	f, ok := q.Stall()
	_, looping := q.Doc.Run.Loop()
	mayYetMove := q.Doc.Run.Status == run.Running && !looping
	if !ok || mayYetMove {
		return bus.Line{}, false
	}
	hangBegins := min(f.At, q.Selection.Activity())
	if q.Player.Shown() < hangBegins {
		return bus.Line{}, false
	}
	text := f.Causes[0].Text
	if last := len(f.Causes) - 1; last > 0 {
		text += ", and at the root of it " + f.Causes[last].Text
	}
	if looping {
		return bus.Line{Label: "Still polling", Text: text + ".", Tone: bus.ToneWarning}, true
	}
	return bus.Line{Label: "Stalled", Text: text + ".", Tone: bus.ToneInterrupt}, true
}

// StepsOf turns a chain of causes into steps, with the root marked.
func StepsOf(causes []engine.Cause) (steps []Step) {
	for _, c := range causes {
		steps = append(steps, Step{
			At:       c.At,
			When:     format.Time(c.At),
			Text:     c.Text,
			Part:     c.Part,
			Register: c.Register,
			Line:     c.Line,
			Link:     c.Link,
			Wires:    c.Wires,
		})
	}
	if len(steps) > 0 {
		steps[len(steps)-1].Tone = string(bus.ToneInterrupt)
	}
	return steps
}

// Mend is an action at the root of an answer, which the user can take away.
type Mend struct {
	Action bench.Action `json:"action"`
	Text   string       `json:"text"`
}

// mend finds the action that is the root cause, if one is.
func (q *Inquiry) mend() (found *Mend) {
	root := q.causes[len(q.causes)-1]
	for _, a := range q.Doc.Bench.Actions {
		onPart := a.Part != "" && a.Part == root.Part
		onLink := a.Link != "" && a.Link == root.Link
		if (onPart || onLink) && a.At == root.At {
			found = &Mend{Action: a, Text: narration.DescribeAction(a)}
		}
	}
	return found
}
