package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// inquiry is the question that the user last asked of the run: where a byte went, or why a part waits.
type inquiry struct {
	sighting *explain.Sighting
	trail    explain.Trail
	traced   engine.Time // How far the run had got when the trail was made.

	question string
	causes   []engine.Cause

	spotlight Step
}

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
}

// when writes a time to the nanosecond, so that those of a list line up.
func when(t engine.Time) string {
	unit, name := t.Unit()
	return render.Decimal(t, unit, len(fmt.Sprint(unit.Nanoseconds()))-1) + " " + name
}

func stepsOf(causes []engine.Cause) (steps []Step) {
	for _, c := range causes {
		steps = append(steps, Step{At: c.At, When: when(c.At), Text: c.Text, Part: c.Part, Register: c.Register, Line: c.Line, Link: c.Link, Wires: c.Wires})
	}
	if len(steps) > 0 {
		steps[len(steps)-1].Tone = string(explain.Interrupt)
	}
	return steps
}

// Visit goes to a step's moment, and lights its wires, register or line.
func (w *Workbench) Visit(s Step) {
	w.seekClose(s.At)
	w.spotlight = s
	if s.Part != "" {
		w.Select(render.Selection{Part: s.Part})
	} else if s.Link != "" {
		w.Select(render.Selection{Link: s.Link})
	}
	w.showWires(s.Link, s.Wires)
}

// Dismiss forgets the question.
func (w *Workbench) Dismiss() { w.inquiry = inquiry{} }

// AskWhy asks what the selected part is waiting for at the playhead.
func (w *Workbench) AskWhy() error {
	w.Pause()
	causes := w.run.Why(w.selected.Part, w.shown())
	switch {
	case w.selected.Part == "":
		return errors.New("select the part to ask about")
	case causes == nil:
		return fmt.Errorf("%s is waiting for nothing at %s", w.selected.Part, w.shown().Rounded().String())
	}
	w.inquiry = inquiry{question: fmt.Sprintf("Why %s waits at %v", w.selected.Part, w.shown().Rounded()), causes: causes}
	return nil
}

// AskWhyStalled brings up the explanation of the run's stall.
func (w *Workbench) AskWhyStalled() {
	if f, ok := w.stall(); ok {
		w.inquiry = inquiry{question: "Why the run hangs", causes: f.Causes}
	}
}

func (w *Workbench) stall() (engine.Finding, bool) {
	findings := w.run.Sim.Journal.Findings
	if i := slices.IndexFunc(findings, func(f engine.Finding) bool { return f.Rule == "stall" && f.Causes != nil }); i >= 0 {
		return findings[i], true
	}
	return engine.Finding{}, false
}

// FollowByte asks for the whole way of a byte.
func (w *Workbench) FollowByte(b explain.Sighting) error {
	trail, ok := w.story().Follow(b)
	if !ok {
		return errors.New("there is no byte to follow there")
	}
	w.Pause()
	w.inquiry = inquiry{sighting: &b, trail: trail, traced: w.run.Sim.Now()}
	return nil
}

// FollowPresent follows the byte that is on a link at the playhead: the chosen row's, the selected one or the first.
func (w *Workbench) FollowPresent() error {
	link := w.selected.Link
	if i := w.chosenRow(); i >= 0 && w.bench.Link(w.waves.Rows[i].Owner) != nil {
		link = w.waves.Rows[i].Owner
	}
	return w.FollowByte(explain.Sighting{Link: cmp.Or(link, w.tableLink()), At: w.shown()})
}

var stopTones = map[explain.StopKind]explain.Tone{
	explain.AtScript: explain.Host, explain.InMemory: explain.DMA, explain.ByDMA: explain.DMA, explain.InFIFO: explain.Host,
	explain.InRun: explain.Warning, explain.InPart: explain.Peripheral, explain.Dropped: explain.Interrupt,
}

// Answer is that to the question, or nil if there is none.
func (w *Workbench) Answer() *Answer {
	if w.causes != nil {
		return &Answer{Title: w.question, Steps: stepsOf(w.causes)}
	}
	if w.sighting == nil {
		return nil
	}
	if now := w.run.Sim.Now(); w.trail.Open && now > w.traced {
		if trail, ok := w.story().Follow(*w.sighting); ok {
			w.trail = trail
		}
		w.traced = now
	}
	a := &Answer{Title: fmt.Sprintf("Following %02X", w.trail.Stops[0].Byte)}
	if w.trail.Number > 0 {
		a.Title += ", byte " + spell.Count(w.trail.Number)
	}
	if w.trail.Open {
		a.Note = "It has gone no further."
	}
	for _, stop := range w.trail.Stops {
		s := Step{
			At: stop.At, When: when(stop.At), Text: stop.Text, Note: stop.Change, Tone: string(stopTones[stop.Kind]),
			Future: stop.At > w.shown(), Part: stop.Part, Line: stop.Line, Link: stop.Link,
		}
		if stop.Kind == explain.InMemory {
			s.Address = &stop.Address
		}
		if stop.Change != "" {
			s.Tone = string(explain.Interrupt)
		}
		a.Steps = append(a.Steps, s)
	}
	return a
}

// stalledLine is the narration once the playhead has reached a hang.
func (w *Workbench) stalledLine() (explain.Line, bool) {
	f, ok := w.stall()
	if !ok || w.run.Status == run.Running || w.shown() < min(f.At, w.story().Activity()) {
		return explain.Line{}, false
	}
	text := f.Causes[0].Text
	if last := len(f.Causes) - 1; last > 0 {
		text += ", and at the root of it " + f.Causes[last].Text
	}
	return explain.Line{Label: "Stalled", Text: text + ".", Tone: explain.Interrupt}, true
}
