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

// stack holds the steps to undo or to redo. The last step applies to the view, and each earlier one to the result of
// the steps after it.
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
	goneSplices := func(part string) bool {
		return slices.ContainsFunc(gone.Ops, func(op bench.Op) bool { return op.Kind == bench.OpSplice && op.Part == part })
	}
	dependsOnGone := func(op bench.Op) bool {
		return op.Kind == bench.OpReplace || op.Kind == bench.OpSplice && goneSplices(op.Part)
	}
	return slices.DeleteFunc(s, func(st step) bool {
		return st.of == gone.editID || isReplace(gone.Ops) || slices.ContainsFunc(st.ops, dependsOnGone)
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
			next.ops = joinSplice(inverse[0], r.undo[i].ops)
			r.undo = r.undo[:i]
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

// removal is the bench's text on both sides of an edit that took something away. Ops bring back the thing, but not its
// comments or its place in the file.
type removal struct{ before, after string }

func removalOf(ops []bench.Op, before, after *bench.Bench) removal {
	removes := slices.ContainsFunc(ops, func(op bench.Op) bool {
		return slices.Contains([]bench.OpKind{bench.OpRemove, bench.OpUnlink, bench.OpUnact, bench.OpUnnote}, op.Kind)
	})
	if !removes {
		return removal{}
	}
	return removal{before.Source(), after.Source()}
}

// undoneIn returns a bench with the removal taken back, or nil if that cannot be merged cleanly.
func (rm removal) undoneIn(now *bench.Bench) *bench.Bench {
	if rm == (removal{}) {
		return nil
	}
	before, _, errBefore := now.Apply(bench.Op{Kind: bench.OpReplace, Text: rm.before})
	after, _, errAfter := now.Apply(bench.Op{Kind: bench.OpReplace, Text: rm.after})
	if errBefore != nil || errAfter != nil {
		return nil
	}
	merged, clashes, err := now.Merge(after, before)
	if err != nil || len(clashes) > 0 {
		return nil
	}
	return merged
}

// proposeUndo proposes a step. It returns the ops that take the step back again.
func (r *replica) proposeUndo(st step) (inverse []bench.Op, err error) {
	exact := st.removal.undoneIn(r.view)
	if exact == nil {
		return r.propose(st.ops)
	}
	byOps, inverse, err := r.view.Apply(st.ops...)
	if err != nil || len(changes(byOps, exact)) > 0 { // The steps below this one count on the scripts that its ops leave.
		return r.propose(st.ops)
	}
	_, err = r.propose(replaceWith(exact))
	return inverse, err
}
