package document

import (
	"errors"
	"strings"

	"github.com/strobe/strobe/bench"
)

// Limits on what can be taken back.
const (
	maxUndo      = 500
	maxUndoBytes = 128 << 20
)

// History is a document that one person edits. It keeps whole texts, so an undo gives back every comment in its place.
type History struct {
	bench      *bench.Bench
	undo, redo []string
	group      string // The last edit's [undoGroup].
}

// NewHistory starts a history at b.
func NewHistory(b *bench.Bench) *History { return &History{bench: b} }

// Bench is the bench as it is now.
func (h *History) Bench() *bench.Bench { return h.bench }

// Edit applies ops. The letters of one word are undone together, and so are the moves of one slider.
func (h *History) Edit(ops []bench.Op) error {
	next, _, err := h.bench.Apply(ops...)
	if err != nil || next.Source() == h.bench.Source() {
		return err
	}
	group := undoGroup(ops)
	if group == "" || group != h.group {
		h.undo = withinLimits(append(h.undo, h.bench.Source()))
	}
	h.bench, h.redo, h.group = next, nil, group
	return nil
}

// undoGroup names the script that an edit types a word into, or the parameter that it moves. Edits in a row with the same
// name are one step of undo. It is empty for any other edit.
func undoGroup(ops []bench.Op) string {
	if len(ops) != 1 {
		return ""
	}
	switch op := ops[0]; {
	case op.Kind == bench.OpSplice && !strings.ContainsAny(op.Text, " \n"):
		return op.Part
	case op.Kind == bench.OpParam:
		return "param " + op.Key
	}
	return ""
}

// withinLimits forgets the oldest texts.
func withinLimits(texts []string) []string {
	size := 0
	for kept := range texts {
		size += len(texts[len(texts)-1-kept])
		if kept == maxUndo || size > maxUndoBytes {
			clear(texts[:len(texts)-kept])
			return texts[len(texts)-kept:]
		}
	}
	return texts
}

// Undo takes back the last edit.
func (h *History) Undo() error { return h.step(&h.undo, &h.redo, "there is nothing to undo") }

// Redo makes the last undone edit again.
func (h *History) Redo() error { return h.step(&h.redo, &h.undo, "there is nothing to redo") }

// CanUndo reports whether there is an edit to take back.
func (h *History) CanUndo() bool { return len(h.undo) > 0 }

// CanRedo reports whether there is an undone edit to make again.
func (h *History) CanRedo() bool { return len(h.redo) > 0 }

// step goes to the last text of one stack, and pushes the present text on the other.
func (h *History) step(from, to *[]string, emptyMessage string) error {
	if len(*from) == 0 {
		return errors.New(emptyMessage)
	}
	last := len(*from) - 1
	next, _, err := h.bench.Apply(bench.Op{Kind: bench.OpReplace, Text: (*from)[last]})
	if err != nil {
		return err
	}
	*from = (*from)[:last]
	*to = append(*to, h.bench.Source())
	h.bench, h.group = next, ""
	return nil
}
