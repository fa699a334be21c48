package workbench

import (
	"cmp"
	"errors"
	"math"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render"
)

// travelTime is the seconds that the playhead takes from one note to the next.
const travelTime = 1.4

// guide is the tour of a bench's notes.
type guide struct {
	note     int     // The one being shown, from 1, or 0.
	travel   float64 // The seconds left on the way there.
	setOut   engine.Time
	fromSpan engine.Time
}

// Tour is how the tour stands.
type Tour struct {
	Notes int    `json:"notes"`
	Note  int    `json:"note"`
	Text  string `json:"text,omitempty"`
}

func (w *Workbench) tour() Tour {
	t := Tour{Notes: len(w.bench.Notes)}
	if w.note > 0 && w.note <= t.Notes {
		t.Note, t.Text = w.note, w.bench.Notes[w.note-1].Text
	}
	return t
}

// ShowNote goes to the nth note, from 1. Any other number ends the tour.
func (w *Workbench) ShowNote(n int) {
	w.guide = guide{}
	w.Fit()
	if n < 1 || n > len(w.bench.Notes) {
		return
	}
	note := w.bench.Notes[n-1]
	w.Pause()
	w.Dismiss()
	w.guide = guide{note: n, travel: travelTime, setOut: w.shown(), fromSpan: w.waves.Span}
	w.Select(render.Selection{Part: note.Part, Link: note.Link})
	if !render.Readable(w.view.Scale) {
		w.Approach()
	}
	if w.Calm || note.At <= w.setOut {
		w.journey(travelTime)
	}
}

// journey carries the playhead towards the note, slowing as it nears.
func (w *Workbench) journey(seconds float64) {
	w.travel = max(w.travel-seconds, 0)
	if w.note > len(w.bench.Notes) {
		w.guide = guide{}
		return
	}
	note, left := w.bench.Notes[w.note-1], w.travel/travelTime
	span := max(cmp.Or(note.Span, 4*firstSpan), leastSpan)
	w.waves.Span, w.zoomed = engine.Time(float64(span)*math.Pow(float64(w.fromSpan)/float64(span), left)), true
	w.at = note.At - engine.Time(float64(note.At-w.setOut)*math.Pow(left, 4))
	w.centreOn(w.at)
}

// AddNote ties a note to the playhead, and to what is selected.
func (w *Workbench) AddNote(text string) error {
	if text == "" {
		return errors.New("a note needs some words")
	}
	note := bench.Note{At: w.shown(), Text: text, Part: w.selected.Part, Link: w.selected.Link, Span: w.waves.Span.Rounded()}
	return w.edit(bench.Op{Kind: bench.OpNote, Note: &note})
}

// RemoveNote takes away the nth note, from 1.
func (w *Workbench) RemoveNote(n int) error {
	if n < 1 || n > len(w.bench.Notes) {
		return errors.New("there is no such note")
	}
	return w.edit(bench.Op{Kind: bench.OpUnnote, Note: &w.bench.Notes[n-1]})
}
