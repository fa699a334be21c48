package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// logRows bounds the rows of the log, which are shown around the playhead.
const logRows = 200

// Transport is what changes with every frame. Times go as strings, since JavaScript's numbers cannot hold them all.
type Transport struct {
	Clock     string       `json:"clock"`
	At        engine.Time  `json:"at,string"`
	Playing   bool         `json:"playing"`
	Speed     engine.Time  `json:"speed,string"`
	Status    string       `json:"status"`
	Narration explain.Line `json:"narration"`
	Cursor    string       `json:"cursor"`
	Notice    Notice       `json:"notice"`
	CanUndo   bool         `json:"canUndo"`
	CanRedo   bool         `json:"canRedo"`
	Findings  int          `json:"findings"`
	Failing   bool         `json:"failing"` // One of them is an error.
	Stalled   bool         `json:"stalled"` // The run has a hang to explain.
	Read      int          `json:"read"`    // The percentage of a capture, while it is being read.
	Ended     bool         `json:"ended"`
	Cursors   [2]bool      `json:"cursors"`
	Measured  string       `json:"measured"`
	Row       string       `json:"row"`
	Tour      Tour         `json:"tour"`
}

// Transport describes the playhead and the run.
func (w *Workbench) Transport() Transport {
	at := w.shown()
	unit, name := max(at, engine.Millisecond).Unit()
	t := Transport{
		Clock: render.Decimal(at, unit, len(fmt.Sprint(unit.Nanoseconds()))-1) + " " + name, At: at, Playing: w.playing, Speed: w.speed,
		Status: string(w.run.Status), Narration: w.narration(), Cursor: w.pointerShape(), Notice: w.notice,
		CanUndo: w.doc.CanUndo() && w.ReadOnly == "", CanRedo: w.doc.CanRedo() && w.ReadOnly == "", Findings: len(w.run.Sim.Journal.Findings),
		Failing: slices.ContainsFunc(w.run.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Severity == engine.Error }),
		Ended:   w.ended(), Cursors: [2]bool{w.waves.Cursors[0].Set, w.waves.Cursors[1].Set}, Measured: w.measurement(), Row: w.rowReading(), Tour: w.tour(),
	}
	_, t.Stalled = w.stall()
	t.Read = w.share()
	switch {
	case w.problem != nil:
		t.Status, t.Findings, t.Failing = "error", 1, true
	case w.run.Status == run.Running:
		t.Status = "running"
	}
	return t
}

func (w *Workbench) narration() explain.Line {
	s, at := w.story(), w.shown()
	events := 0
	for _, l := range w.bench.Links {
		if edges := explain.Edges(w.run, l.Name); edges != nil {
			events += edges.Count(at) - edges.Count(at-8*w.recent())
		}
	}
	switch hang, hung := w.stalledLine(); {
	case w.explanation != "":
		return explain.Line{Label: "Does not fit", Text: w.explanation + ".", Tone: explain.Interrupt}
	case w.gesture == linking && w.dragged:
		return explain.Line{Label: "Link", Text: "Let go on a port that is lit.", Tone: explain.Peripheral}
	case w.problem != nil:
		return explain.Line{Label: "Error", Text: ProblemOf(w.problem).Message, Tone: explain.Interrupt}
	case len(w.bench.Parts) == 0:
		return explain.Line{Label: "Empty", Text: "Drag parts from the palette, or open one of the examples.", Tone: explain.Plain}
	case hung:
		return hang
	case events > 60:
		return explain.Line{Label: engine.Time(w.rate).Rounded().String() + " a second", Text: s.Traffic(at), Tone: explain.Warning}
	case w.run.Status == run.Done && at >= s.Activity() && s.Cabled():
		return explain.Line{Label: "Done", Text: s.Traffic(at) + " Click the waveforms to look back.", Tone: explain.Peripheral}
	}
	return s.At(at)
}

// Problem is a refusal, with its place if it has one.
type Problem struct {
	Message    string `json:"message"`
	Line       int    `json:"line,omitempty"`
	Column     int    `json:"column,omitempty"`
	Part       string `json:"part,omitempty"`
	ScriptLine int    `json:"scriptLine,omitempty"`
}

// ProblemOf describes an error.
func ProblemOf(err error) Problem {
	if e, ok := errors.AsType[*bench.Error](err); ok {
		return Problem{e.Message, e.Line, e.Column, e.Part, e.ScriptLine}
	}
	return Problem{Message: err.Error()}
}

// Row is one line of a list of moments.
type Row struct {
	At     engine.Time `json:"at,string"`
	When   string      `json:"when"`
	Who    string      `json:"who"`
	Text   string      `json:"text"`
	Note   string      `json:"note,omitempty"`
	Tone   string      `json:"tone,omitempty"`
	Step   *Step       `json:"step,omitempty"`   // What a click on it lights.
	Causes []Step      `json:"causes,omitempty"` // From the symptom to the root.
	Future bool        `json:"future,omitempty"`
}

func (w *Workbench) row(at engine.Time, who, text string) Row {
	return Row{At: at, When: when(at), Who: who, Text: text, Future: at > w.shown()}
}

// Log lists what the scripts have printed around the playhead.
func (w *Workbench) Log() []Row {
	log := w.run.Sim.Journal.Log
	now := sort.Search(len(log), func(i int) bool { return log[i].At > w.shown() })
	rows := []Row{}
	for _, line := range log[max(now-logRows, 0):min(now+logRows/2, len(log))] {
		rows = append(rows, w.row(line.At, line.Part, line.Text))
	}
	return rows
}

// Findings lists the run's findings, or why there is no run.
func (w *Workbench) Findings() []Row {
	if w.problem != nil {
		p := ProblemOf(w.problem)
		return []Row{{When: "–", Who: string(engine.Error), Text: p.Message, Tone: string(explain.Interrupt), Step: &Step{Part: p.Part, Line: p.ScriptLine}}}
	}
	rows := []Row{}
	for _, f := range w.run.Sim.Journal.Findings {
		r := w.row(f.At, string(f.Severity), f.Sentence())
		r.Note, r.Tone, r.Future = f.Notes(), string(explain.FindingLine(f).Tone), false
		r.Step = &Step{At: f.At, Part: f.Part, Line: f.Line, Link: f.Link, Wires: f.Wires}
		if f.Rule == "stall" && f.Causes != nil {
			r.Text = "The run hangs."
		}
		r.Causes = stepsOf(f.Causes)
		rows = append(rows, r)
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.At, b.At) })
	return rows
}

// Person is a peer as the page lists it.
type Person struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Tone     string `json:"tone"`
	CanEdit  bool   `json:"canEdit"`
	Followed bool   `json:"followed"`
}

// People lists the others.
func (w *Workbench) People() []Person {
	people := []Person{}
	for i, p := range w.peers {
		people = append(people, Person{p.ID, p.Name, peerTones[i%len(peerTones)].name, p.CanEdit, p.ID == w.following})
	}
	return people
}
