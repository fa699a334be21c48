package document

import (
	"errors"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
)

// maxUndo is how many edits can be taken back.
const maxUndo = 500

// History is a document that one person edits.
type History struct {
	bench      *bench.Bench
	undo, redo [][]bench.Op
	typing     string // The part whose script the last edit typed a word into.
}

// NewHistory starts a history at b.
func NewHistory(b *bench.Bench) *History { return &History{bench: b} }

// Bench is the bench as it is now.
func (h *History) Bench() *bench.Bench { return h.bench }

// Edit applies ops. The letters of one word are undone together.
func (h *History) Edit(ops []bench.Op) error {
	next, inverse, err := h.bench.Apply(ops...)
	if err != nil {
		return err
	}
	typing := ""
	if len(ops) == 1 && ops[0].Kind == bench.OpSplice && !strings.ContainsAny(ops[0].Text, " \n") {
		typing = ops[0].Part
	}
	if last := len(h.undo) - 1; typing != "" && typing == h.typing {
		h.undo[last] = slices.Concat(inverse, h.undo[last])
	} else {
		h.undo = append(h.undo[max(len(h.undo)+1-maxUndo, 0):], inverse)
	}
	h.bench, h.redo, h.typing = next, nil, typing
	return nil
}

// Undo takes back the last edit.
func (h *History) Undo() error { return h.step(&h.undo, &h.redo, "there is nothing to undo") }

// Redo makes the last undone edit again.
func (h *History) Redo() error { return h.step(&h.redo, &h.undo, "there is nothing to redo") }

// CanUndo reports whether there is an edit to take back.
func (h *History) CanUndo() bool { return len(h.undo) > 0 }

// CanRedo reports whether there is an undone edit to make again.
func (h *History) CanRedo() bool { return len(h.redo) > 0 }

// step applies the last ops of one stack, and pushes their inverse on the other.
func (h *History) step(from, to *[][]bench.Op, emptyMessage string) error {
	if len(*from) == 0 {
		return errors.New(emptyMessage)
	}
	last := len(*from) - 1
	next, inverse, err := h.bench.Apply((*from)[last]...)
	if err != nil {
		return err
	}
	h.bench, h.typing = next, ""
	*from = (*from)[:last]
	*to = append(*to, inverse)
	return nil
}
