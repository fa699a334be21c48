package session

import (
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
	e.base = before
	e.Ops = replaceWith(merged)
	return markChanged(changes(edited, merged), edited, merged), nil
}

// markChanged returns ops, or one blank op if there are none although the benches differ. The blank op tells the undo
// stack that someone has made a change, which the undo of a replace must not wipe out.
func markChanged(ops []bench.Op, was, now *bench.Bench) []bench.Op {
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
