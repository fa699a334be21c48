package editor

import (
	"errors"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// manualWriteTime is long enough for a manual write to be over, so that the inspector shows what came of it.
const manualWriteTime = 4 * engine.Microsecond

// Act adds an action at the playhead, whatever a.At says.
func (ed *Editor) Act(a bench.Action) error {
	a.At = (ed.Player.Shown() + engine.Nanosecond - 1) / engine.Nanosecond * engine.Nanosecond // Rounded up.
	ed.Player.At = a.At
	err := ed.Doc.Edit(bench.Op{Kind: bench.OpAct, Action: &a})
	if err != nil {
		return err
	}
	ed.Player.LeaveEnd()
	if a.Do == part.Write {
		ed.Player.At += manualWriteTime
	} else if a.Value != "" { // What is typed at a console is meant to be watched.
		ed.Player.SlowFrom = a.At
		ed.playResult()
	}
	return nil
}

// AddNote ties a note to the playhead, and to what is selected.
func (ed *Editor) AddNote(text string) error {
	if text == "" {
		return errors.New("a note needs some words")
	}
	note := bench.Note{
		At:   ed.Player.Shown(),
		Text: text,
		Part: ed.Selection.Primary.Part,
		Link: ed.Selection.Primary.Link,
		Span: ed.Waves.Span.Rounded(),
	}
	return ed.Doc.Edit(bench.Op{Kind: bench.OpNote, Note: &note})
}

// RemoveNote takes away the nth note, from 1.
func (ed *Editor) RemoveNote(n int) error {
	if n < 1 || n > len(ed.Doc.Bench.Notes) {
		return errors.New("there is no such note")
	}
	return ed.Doc.Edit(bench.Op{Kind: bench.OpUnnote, Note: &ed.Doc.Bench.Notes[n-1]})
}
