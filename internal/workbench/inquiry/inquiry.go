// Package inquiry answers the two questions that a user can ask of a run: where a byte went, and why a part waits.
package inquiry

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/transfers"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// Inquiry is the question that the user last asked.
type Inquiry struct {
	Doc       *document.Model
	Selection *selection.Set
	Waves     *waveview.View
	Player    *playback.Player
	Transfers *transfers.List

	state
}

// state is the question and its answer. Each new question replaces all of it.
type state struct {
	followed *follow.ByteRef
	Trail    follow.Trail
	tracedTo engine.Time // How far the run had got when the trail was made.

	question string
	causes   []engine.Cause

	Spotlight Step // The step whose wires, register or line are lit.
}

// ClearSpotlight stops lighting the step that was last visited.
func (q *Inquiry) ClearSpotlight() { q.Spotlight = Step{} }

// Step is one link of an answer, with the moment and the things that it is about.
type Step struct {
	At       engine.Time `json:"at,string"`
	When     string      `json:"when"`
	Text     string      `json:"text"`
	Note     string      `json:"note,omitempty"`
	Tone     string      `json:"tone,omitempty"`
	Future   bool        `json:"future,omitempty"`
	Part     string      `json:"part,omitempty"`
	Register string      `json:"register,omitempty"`
	Line     int         `json:"line,omitempty"`
	Address  *int        `json:"address,omitempty"`
	Link     string      `json:"link,omitempty"`
	Wires    []string    `json:"wires,omitempty"`
}

// Answer is the steps that answer a question.
type Answer struct {
	Title string `json:"title"`
	Steps []Step `json:"steps"`
	Note  string `json:"note,omitempty"`
	Mend  *Mend  `json:"mend,omitempty"`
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

// Visit goes to a step's moment, and lights its wires, register or line.
func (q *Inquiry) Visit(s Step) {
	q.Player.SeekClose(s.At)
	q.Spotlight = s
	if s.Part != "" {
		q.Selection.Select(render.Selection{Part: s.Part})
	} else if s.Link != "" {
		q.Selection.Select(render.Selection{Link: s.Link})
	}
	q.Waves.ShowWires(s.Link, s.Wires)
}

// Dismiss forgets the question.
func (q *Inquiry) Dismiss() { q.state = state{} }

// AskWhy asks what the selected part is waiting for at the playhead.
func (q *Inquiry) AskWhy() error {
	q.Player.Pause()
	causes := q.Doc.Run.Why(q.Selection.Primary.Part, q.Player.Shown())
	switch {
	case q.Selection.Primary.Part == "":
		return errors.New("select the part to ask about")
	case causes == nil:
		return fmt.Errorf("%s is waiting for nothing at %s", q.Selection.Primary.Part, q.Player.Shown().Rounded().String())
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

// FollowByte asks for the whole way of a byte.
func (q *Inquiry) FollowByte(b follow.ByteRef) error {
	trail, ok := q.Selection.Tracer().Follow(b)
	if !ok {
		return errors.New("there is no byte to follow there")
	}
	q.Player.Pause()
	q.state = state{followed: &b, Trail: trail, tracedTo: q.Doc.Run.Sim.Now()}
	return nil
}

// FollowPresent follows the byte that is on a link at the playhead: the chosen row's, the selected one or the first.
func (q *Inquiry) FollowPresent() error {
	link := q.Selection.Primary.Link
	if i := q.Waves.ChosenRow(); i >= 0 && q.Doc.Bench.Link(q.Waves.Rows[i].Owner) != nil {
		link = q.Waves.Rows[i].Owner
	}
	return q.FollowByte(follow.ByteRef{Link: cmp.Or(link, q.Transfers.Link()), At: q.Player.Shown()})
}

var stopTones = map[follow.StopKind]bus.Tone{
	follow.AtScript: bus.ToneHost, follow.InMemory: bus.ToneDMA, follow.ByDMA: bus.ToneDMA, follow.InFIFO: bus.ToneHost,
	follow.InRun: bus.ToneWarning, follow.InPart: bus.TonePeripheral, follow.Dropped: bus.ToneInterrupt,
}

// Answer is the answer to the question, or nil if there is no question.
func (q *Inquiry) Answer() *Answer {
	if len(q.causes) > 0 {
		return &Answer{Title: q.question, Steps: StepsOf(q.causes), Mend: q.mend()}
	}
	if q.followed == nil {
		return nil
	}
	if now := q.Doc.Run.Sim.Now(); q.Trail.Open && now > q.tracedTo {
		if trail, ok := q.Selection.Tracer().Follow(*q.followed); ok {
			q.Trail = trail
		}
		q.tracedTo = now
	}
	a := &Answer{Title: fmt.Sprintf("Following %02X", q.Trail.Stops[0].Byte)}
	if q.Trail.Number > 0 {
		a.Title += ", byte " + spell.Count(q.Trail.Number)
	}
	if q.Trail.Open {
		a.Note = "It has gone no further."
	}
	for _, stop := range q.Trail.Stops {
		s := Step{
			At:     stop.At,
			When:   format.Time(stop.At),
			Text:   stop.Text,
			Note:   stop.Change,
			Tone:   string(stopTones[stop.Kind]),
			Future: stop.At > q.Player.Shown(),
			Part:   stop.Part,
			Line:   stop.Line,
			Link:   stop.Link,
		}
		if stop.Kind == follow.InMemory {
			s.Address = &stop.Address
		}
		if stop.Change != "" {
			s.Tone = string(bus.ToneInterrupt)
		}
		a.Steps = append(a.Steps, s)
	}
	return a
}

// StalledLine is the narration once the playhead has reached a hang.
func (q *Inquiry) StalledLine() (bus.Line, bool) {
	f, ok := q.Stall()
	_, looping := q.Doc.Run.Loop()
	mayYetMove := q.Doc.Run.Status == run.Running && !looping
	if !ok || mayYetMove || q.Player.Shown() < min(f.At, q.Selection.Narrator().Activity()) {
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
