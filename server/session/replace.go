package session

import (
	"slices"

	"github.com/strobe/strobe/bench"
)

// mergeReplace rewrites the replace at place i of the queue so that it changes only what its author changed. confirmed
// is the bench that the queue now follows. The result is others' edits as the rest of the queue sees them.
func (r *replica) mergeReplace(i int, confirmed *bench.Bench) (theirs []bench.Op, err error) {
	e := &r.queue[i]
	before := applyQueue(confirmed, r.queue[:i])
	edited, _, err := before.Apply(e.Ops...)
	if err != nil {
		return nil, err
	}
	merged, _, err := before.Merge(e.base, edited)
	if err != nil {
		return nil, err
	}
	e.base, e.Ops = before, replaceWith(merged)
	return noticeableChanges(edited, merged), nil
}

// noticeableChanges is [changes], but never empty if the benches differ: an undo of a replace must not wipe that out.
func noticeableChanges(was, now *bench.Bench) []bench.Op {
	ops := changes(was, now)
	if len(ops) == 0 && was.Source() != now.Source() {
		return []bench.Op{{}}
	}
	return ops
}

func replaceWith(b *bench.Bench) []bench.Op {
	return []bench.Op{{Kind: bench.OpReplace, Text: b.Source()}}
}

// applyQueue applies those of the edits that can be applied.
func applyQueue(b *bench.Bench, edits []queued) *bench.Bench {
	if len(edits) == 0 {
		return b
	}
	if next, _, err := b.Apply(concat(edits)...); err == nil { // A long queue costs one parse.
		return next
	}
	for _, e := range edits {
		if next, _, err := b.Apply(e.Ops...); err == nil {
			b = next
		}
	}
	return b
}

// findBases gives each replace of a restored queue the bench that it was made against.
func (r *replica) findBases() {
	b, from := r.confirmed, 0
	for i, e := range r.queue {
		if isReplace(e.Ops) {
			b, from = applyQueue(b, r.queue[from:i]), i
			r.queue[i].base = b
		}
	}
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

// undoneIn is now with the removal taken back, or nil if that cannot be merged cleanly.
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
