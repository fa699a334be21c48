package panels

import (
	"cmp"
	"slices"
	"sort"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/inquiry"
)

// This file lists the log and the findings.

// logRows bounds the rows of the log, which are shown around the playhead.
const logRows = 200

// Row is one line of a list of moments.
type Row struct {
	At     engine.Time    `json:"at,string"`
	When   string         `json:"when"`
	Who    string         `json:"who"`
	Text   string         `json:"text"`
	Note   string         `json:"note,omitempty"`
	Tone   string         `json:"tone,omitempty"`
	Advice string         `json:"advice,omitempty"` // What to try.
	Step   *inquiry.Step  `json:"step,omitempty"`   // What a click on it lights.
	Causes []inquiry.Step `json:"causes,omitempty"` // From the symptom to the root.
	Future bool           `json:"future,omitempty"`
}

func (pn *Panels) row(at engine.Time, who, text string) Row {
	return Row{At: at, When: format.Time(at), Who: who, Text: text, Future: at > pn.Player.Shown()}
}

// Log lists what the scripts have printed around the playhead.
func (pn *Panels) Log() []Row {
	log := pn.Doc.Run.Sim.Journal.Log
	now := sort.Search(len(log), func(i int) bool { return log[i].At > pn.Player.Shown() })
	rows := []Row{}
	for _, line := range log[max(now-logRows, 0):min(now+logRows/2, len(log))] {
		rows = append(rows, pn.row(line.At, line.Part, line.Text))
	}
	return rows
}

// Findings lists the run's findings, or why there is no run.
func (pn *Panels) Findings() []Row {
	if pn.Doc.Problem != nil {
		p := document.ProblemOf(pn.Doc.Problem)
		place := &inquiry.Step{Part: p.Part, Line: p.ScriptLine}
		return []Row{{When: "–", Who: string(engine.Error), Text: p.Message, Tone: string(bus.ToneInterrupt), Step: place}}
	}
	rows := []Row{}
	for _, f := range pn.Doc.Run.Sim.Journal.Findings {
		r := pn.row(f.At, string(f.Severity), f.Sentence())
		r.Note, r.Tone, r.Future = f.Notes(), string(narration.FindingLine(f).Tone), false
		r.Step = &inquiry.Step{At: f.At, Part: f.Part, Line: f.Line, Link: f.Link, Wires: f.Wires}
		if inquiry.IsExplainedStall(f) {
			r.Text = "The run hangs."
		}
		r.Causes, r.Advice = inquiry.StepsOf(f.Causes), f.Advice
		rows = append(rows, r)
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.At, b.At) })
	return rows
}
