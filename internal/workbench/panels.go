package workbench

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/bus"
	"github.com/strobe/strobe/internal/bus/gpib"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/render"
)

// listed bounds the rows of the log and of the transfers, which are shown around the playhead.
const listed = 200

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
}

// Transport describes the playhead and the run.
func (w *Workbench) Transport() Transport {
	at := w.shown()
	unit, name := max(at, engine.Millisecond).Unit()
	t := Transport{
		Clock: render.Decimal(at, unit, len(fmt.Sprint(unit.Nanoseconds()))-1) + " " + name, At: at, Playing: w.playing, Speed: w.speed,
		Status: string(w.run.Status), Narration: w.narration(), Cursor: w.cursor(), Notice: w.notice,
		CanUndo: w.doc.CanUndo() && w.ReadOnly == "", CanRedo: w.doc.CanRedo() && w.ReadOnly == "", Findings: len(w.run.Sim.Journal.Findings),
		Failing: slices.ContainsFunc(w.run.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Severity == engine.Error }),
	}
	switch {
	case w.problem != nil:
		t.Status, t.Findings, t.Failing = "error", 1, true
	case w.run.Status == bench.Running:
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
	switch {
	case w.explanation != "":
		return explain.Line{Label: "Does not fit", Text: w.explanation + ".", Tone: explain.Interrupt}
	case w.gesture == linking && w.dragged:
		return explain.Line{Label: "Link", Text: "Let go on a port that is lit.", Tone: explain.Peripheral}
	case w.problem != nil:
		return explain.Line{Label: "Error", Text: ProblemOf(w.problem).Message, Tone: explain.Interrupt}
	case len(w.bench.Parts) == 0:
		return explain.Line{Label: "Empty", Text: "Drag parts from the palette, or open an example from the title's menu.", Tone: explain.Plain}
	case events > 60:
		return explain.Line{Label: engine.Time(w.rate).Rounded().String() + " a second", Text: s.Traffic(at), Tone: explain.Warning}
	case w.run.Status == bench.Done && at >= s.Activity() && s.Cabled():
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
	Part   string      `json:"part,omitempty"` // Whose script it concerns.
	Future bool        `json:"future,omitempty"`
}

func (w *Workbench) row(at engine.Time, who, text string) Row {
	return Row{At: at, When: (at - at%engine.Nanosecond).String(), Who: who, Text: text, Future: at > w.shown()}
}

// Log lists what the scripts have printed around the playhead.
func (w *Workbench) Log() []Row {
	log := w.run.Sim.Journal.Log
	now := sort.Search(len(log), func(i int) bool { return log[i].At > w.shown() })
	rows := []Row{}
	for _, line := range log[max(now-listed, 0):min(now+listed/2, len(log))] {
		rows = append(rows, w.row(line.At, line.Part, line.Text))
	}
	return rows
}

// Findings lists the run's findings, or why there is no run.
func (w *Workbench) Findings() []Row {
	if w.problem != nil {
		p := ProblemOf(w.problem)
		return []Row{{When: "–", Who: string(engine.Error), Text: p.Message, Tone: string(explain.Interrupt), Part: p.Part}}
	}
	rows := []Row{}
	for _, f := range w.run.Sim.Journal.Findings {
		r := w.row(f.At, string(f.Severity), f.Sentence())
		r.Note, r.Tone, r.Future = f.Notes(), string(explain.FindingLine(f).Tone), false
		if f.Line > 0 {
			r.Part = f.Part
		}
		rows = append(rows, r)
	}
	return inOrder(rows)
}

func inOrder(rows []Row) []Row {
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.At, b.At) })
	return rows
}

// octet is a byte on either kind of cable.
type octet interface {
	Labels() (long, short string)
	Transfer(at engine.Time, link string) bus.Transfer
}

// Transfers lists the bytes on the cables around the playhead.
func (w *Workbench) Transfers() []Row {
	rows := []Row{}
	for _, l := range w.bench.Links {
		var octets *engine.Column
		var read func(uint64) octet
		if c := w.run.Cables[l.Name]; c != nil {
			octets, read = c.Decoder.Octets, func(v uint64) octet { return ieee1284.Octet(v) }
		} else if g := w.run.GPIBs[l.Name]; g != nil {
			octets, read = g.Decoder.Octets, func(v uint64) octet { return gpib.Octet(v) }
		} else {
			continue
		}
		now := octets.Count(w.shown())
		for i := max(now-listed/2, octets.First()); i < min(now+listed/2, octets.Len()); i++ {
			if e := octets.Entry(i); e.Value != 0 {
				o := read(e.Value)
				long, _ := o.Labels()
				r, t := w.row(e.At, l.Name, long), o.Transfer(e.At, l.Name)
				r.Note = t.Mode + " " + cmp.Or(t.Dir, t.What)
				rows = append(rows, r)
			}
		}
	}
	return inOrder(rows)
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
