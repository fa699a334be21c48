// Package inquiry answers the two questions that a user can ask of a run: where a byte went, and why a part waits.
package inquiry

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/transfers"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/render"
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

// Answer is the answer to the question, or nil if there is no question.
func (q *Inquiry) Answer() *Answer {
	if len(q.causes) > 0 {
		return &Answer{Title: q.question, Steps: StepsOf(q.causes), Mend: q.mend()}
	}
	if q.followed == nil {
		return nil
	}
	return q.trailAnswer()
}
