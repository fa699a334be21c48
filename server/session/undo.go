package session

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/strobe/strobe/bench"
)

const (
	maxSteps         = 200
	maxStepBytes     = 16 << 20    // Of text in a stack. Each replace keeps a whole bench.
	maxTypingSplices = 64          // Splices in one step of typing.
	typingPause      = time.Second // A longer pause starts a new step.
)

// step is the ops that take back an own edit.
type step struct {
	of    editID
	ops   []bench.Op
	typed time.Time // The time of the last keystroke, if the step is typing.
	lost  error     // Set if others' edits have made the step impossible.
	// removal is set if the edit took something away.
	removal removal
}

// stack is steps to undo or to redo. The last applies to the view, and each other to what those after it leave.
type stack []step

func (s stack) push(top step) stack {
	s = append(s, top)
	size := 0
	for i, st := range slices.Backward(s) {
		size += len(st.removal.before) + len(st.removal.after)
		for _, op := range st.ops {
			size += len(op.Text)
		}
		if size > maxStepBytes || len(s)-i > maxSteps {
			return slices.Delete(s, 0, i+1)
		}
	}
	return s
}

// rebase transforms the stack over someone else's ops.
func (s stack) rebase(x transformer, theirs []bench.Op) stack {
	for i, st := range slices.Backward(s) {
		mine, rest, err := x.transform(st.ops, theirs)
		switch {
		case err == nil:
			s[i].ops, theirs = mine, rest
		case isReplace(st.ops): // The steps before it belong to a bench that cannot come back.
			s[i] = step{lost: err}
			return s[i:]
		default:
			s[i] = step{lost: err}
		}
	}
	// One reason is enough for a run of lost steps.
	s = slices.CompactFunc(s, func(a, b step) bool { return a.lost != nil && b.lost != nil })
	return slices.DeleteFunc(s, func(st step) bool { return len(st.ops) == 0 && st.lost == nil })
}

// without forgets a dropped edit, and the steps whose places in a script were counted with it.
func (s stack) without(gone queued) stack {
	return slices.DeleteFunc(s, func(st step) bool {
		return st.of == gone.editID || isReplace(gone.Ops) || slices.ContainsFunc(st.ops, func(a bench.Op) bool {
			return a.Kind == bench.OpReplace || a.Kind == bench.OpSplice && slices.ContainsFunc(gone.Ops, func(b bench.Op) bool {
				return b.Kind == bench.OpSplice && a.Part == b.Part
			})
		})
	})
}

// edit makes a new edit, which can then be undone.
func (r *replica) edit(ops []bench.Op, now time.Time) error {
	before := r.view
	inverse, err := r.propose(ops)
	if len(inverse) == 0 {
		return err
	}
	r.redo = nil
	next := step{of: r.last, ops: inverse, removal: removalOf(ops, before, r.view)}
	if len(ops) == 1 && isTyping(ops) {
		next.typed = now
		if i := len(r.undo) - 1; i >= 0 && r.undo[i].continues(inverse[0], now) {
			next.ops, r.undo = joinSplice(inverse[0], r.undo[i].ops), r.undo[:i]
		}
	}
	r.undo = r.undo.push(next)
	return nil
}

func (st step) continues(splice bench.Op, now time.Time) bool {
	return now.Sub(st.typed) < typingPause && len(st.ops) < maxTypingSplices && st.ops[0].Part == splice.Part
}

// joinSplice puts a splice before others, as part of the first if both take back letters typed in a row.
func joinSplice(splice bench.Op, rest []bench.Op) []bench.Op {
	if first := rest[0]; splice.Text == "" && splice.At == first.At+first.Delete {
		first.Delete += splice.Delete
		splice, rest = first, rest[1:]
	}
	return append([]bench.Op{splice}, rest...)
}

// revert takes the last step of one stack, and puts its inverse on the other. A step that fails is used up.
func (r *replica) revert(verb string, from, to *stack) error {
	if len(*from) == 0 {
		return errors.New("there is nothing to " + verb)
	}
	top := (*from)[len(*from)-1]
	*from = (*from)[:len(*from)-1]
	if len(*from) > 0 {
		(*from)[len(*from)-1].typed = time.Time{}
	}
	var inverse []bench.Op
	before, err := r.view, top.lost
	if err == nil {
		if inverse, err = r.proposeUndo(top); err != nil {
			*from = from.without(queued{editID: top.of, Ops: top.ops})
		}
	}
	if err != nil {
		return fmt.Errorf("cannot %s that: %w", verb, err)
	}
	if len(inverse) > 0 {
		*to = to.push(step{of: r.last, ops: inverse, removal: removalOf(top.ops, before, r.view)})
	}
	return nil
}
