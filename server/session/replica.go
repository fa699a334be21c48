package session

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
)

const (
	maxBatchBytes = 64 << 10 // Of typing sent as one edit.
	maxQueued     = 20_000
	maxDropped    = 64 // Benches that wait for [Client.TakeDropped].
)

// errDiverged means that an edit from the server did not give the bench that the server got.
var errDiverged = errors.New("the bench differs from the server's")

// editID identifies an edit across connections and reloads.
type editID struct {
	Author string `json:"author"`
	N      uint64 `json:"n"`
}

// queued is an own edit that the server has not confirmed. It follows those before it in the queue.
type queued struct {
	editID
	Ops []bench.Op `json:"ops"`
	// base is the bench that a replace was made against. What others have changed in it since is merged in.
	base *bench.Bench
}

// replica is a client's copy of the document, independent of any connection.
type replica struct {
	// last names the latest own edit. Its author is new with each client, while a restored edit keeps its name,
	// so two tabs restored from one save neither repeat nor shadow each other's edits.
	last      editID
	seq       uint64
	confirmed *bench.Bench // The server's bench at seq.
	queue     []queued
	view      *bench.Bench // The confirmed bench with the queue applied. After others' edits, refresh renews it.
	stale     bool         // The view awaits refresh.

	undo, redo stack

	refusal  string
	refusals int
	dropped  []*bench.Bench    // The view as it was before an own edit was dropped.
	renamed  map[string]string // The new names of own parts whose names others took first.
}

func (r *replica) report(text string) {
	r.refusal = text
	r.refusals++
}

// propose applies an own edit and queues it. It returns no inverse if the edit changed nothing.
func (r *replica) propose(ops []bench.Op) (inverse []bench.Op, err error) {
	if err := CheckOps(ops); err != nil {
		return nil, err
	}
	if len(r.queue) >= maxQueued {
		return nil, fmt.Errorf("%d edits are waiting for the server, which is the limit", maxQueued)
	}
	ops = cloneOps(ops)
	next, inverse, err := r.view.Apply(ops...)
	if err != nil || next.Source() == r.view.Source() {
		return nil, err
	}
	if isReplace(ops) {
		ops[0].Text = next.Source() // It is UTF-8 now, which JSON needs.
	}
	const envelopeBytes = 1024 // Room for the rest of the message.
	if len(Encode(ops)) > MaxMessage-envelopeBytes {
		return nil, fmt.Errorf("the edit is over the limit of %d MiB", MaxMessage>>20)
	}
	r.last.N++
	e := queued{editID: r.last, Ops: ops}
	if isReplace(ops) {
		e.base = r.view
	}
	r.queue = append(r.queue, e)
	r.view = next
	return inverse, nil
}

// outgoing is the head of the queue as a proposal. Queued keystrokes are batched into one edit.
func (r *replica) outgoing() *Edit {
	head := r.queue[0]
	e := &Edit{Author: head.Author, From: head.N, N: head.N, Base: r.seq, Ops: slices.Clone(head.Ops)}
	size := len(Encode(head.Ops))
	for _, next := range r.queue[1:] {
		continuesTyping := next.Author == e.Author && isTyping(head.Ops) && isTyping(next.Ops)
		if !continuesTyping || len(e.Ops)+len(next.Ops) > maxSplices {
			break
		}
		size += len(Encode(next.Ops))
		if size > maxBatchBytes {
			break
		}
		e.N = next.N
		e.Ops = append(e.Ops, next.Ops...)
	}
	return e
}

// countQueued counts the edits at the head of the queue that are by author and numbered up to n.
func (r *replica) countQueued(author string, n uint64) int {
	i := 0
	for i < len(r.queue) && r.queue[i].Author == author && r.queue[i].N <= n {
		i++
	}
	return i
}

func concat(edits []queued) (ops []bench.Op) {
	for _, e := range edits {
		ops = append(ops, e.Ops...)
	}
	return ops
}

// receive takes the next edit in the server's order.
func (r *replica) receive(e Edit) error {
	if e.Seq <= r.seq {
		return nil
	}
	if e.Seq != r.seq+1 || r.confirmed == nil {
		return errDiverged
	}
	own := r.countQueued(e.Author, e.N)
	expected := own > 0 && reflect.DeepEqual(concat(r.queue[:own]), e.Ops)
	next := r.view
	viewIsResult := expected && own == len(r.queue) && !r.stale && Sum(next) == e.Sum
	if !viewIsResult {
		var err error
		if next, _, err = r.confirmed.Apply(e.Ops...); err != nil || Sum(next) != e.Sum {
			return errDiverged
		}
	}
	if expected {
		r.queue = slices.Delete(r.queue, 0, own)
		r.confirmed, r.seq = next, e.Seq
		r.stale = r.stale || len(r.queue) == 0
		return nil
	}
	for range own { // The server stored them in another form, which now arrives like anyone's edit.
		r.drop(0)
	}
	theirs := e.Ops
	if isReplace(theirs) {
		theirs = changes(r.confirmed, next)
	}
	r.rebase(next, e.Seq, theirs, e.Author)
	return nil
}

// reset takes the server's whole bench, which holds each author's edits up to its number in stored.
func (r *replica) reset(now *bench.Bench, seq uint64, stored map[string]uint64) {
	if r.confirmed == nil {
		r.confirmed = now
	}
	for len(r.queue) > 0 && r.queue[0].N <= stored[r.queue[0].Author] {
		if next, _, err := r.confirmed.Apply(r.queue[0].Ops...); err == nil {
			r.confirmed = next
		}
		r.queue = r.queue[1:]
	}
	r.rebase(now, seq, changes(r.confirmed, now), "")
}

// rebase advances the confirmed bench by someone else's ops, and transforms the queue and the undo stacks over them.
func (r *replica) rebase(next *bench.Bench, seq uint64, theirs []bench.Op, author string) {
	theirs = markChanged(theirs, r.confirmed, next)
	r.renameClashes(r.confirmed, next)
	for i := 0; i < len(r.queue); {
		mine, rest, err := transformer{mineFirst: r.queue[i].Author < author}.transform(r.queue[i].Ops, theirs)
		if isReplace(r.queue[i].Ops) {
			rest, err = r.mergeReplace(i, next)
			mine = r.queue[i].Ops
		}
		switch {
		case err != nil:
			r.refuse(i, err.Error())
		case len(mine) == 0: // They did the same.
			r.queue = slices.Delete(r.queue, i, i+1)
			theirs = rest
		default:
			r.queue[i].Ops, theirs = mine, rest
			i++
		}
	}
	x := transformer{mineFirst: r.last.Author < author, theirsWins: true}
	r.undo, r.redo = r.undo.rebase(x, theirs), r.redo.rebase(x, theirs)
	r.confirmed, r.seq = next, seq
	r.stale = true
}

// refresh works out the view, and drops the edits that no longer apply.
func (r *replica) refresh() {
	if !r.stale {
		return
	}
	defer func() { r.stale = false }()
	view := r.confirmed
	if len(r.queue) == 0 {
		r.view = view
		return
	}
	if next, _, err := view.Apply(concat(r.queue)...); err == nil { // A long queue costs one parse.
		r.view = next
		return
	}
	for i := 0; i < len(r.queue); {
		if next, _, err := view.Apply(r.queue[i].Ops...); err != nil {
			r.refuse(i, err.Error())
		} else {
			view = next
			i++
		}
	}
	r.view = view
}

// refuse drops an edit of the queue, tells the user why, and keeps the view as it was for a draft.
func (r *replica) refuse(i int, reason string) {
	r.report("Your edit was dropped: " + reason + ".")
	if r.view != nil && !slices.Contains(r.dropped, r.view) {
		r.dropped = append(r.dropped[max(len(r.dropped)+1-maxDropped, 0):], r.view)
	}
	r.drop(i)
}

// drop takes an edit out of the queue, and moves later splices to where they belong without it.
func (r *replica) drop(i int) {
	gone := r.queue[i]
	r.queue = slices.Delete(r.queue, i, i+1)
	r.stale = true
	r.undo, r.redo = r.undo.without(gone), r.redo.without(gone)
	var back []bench.Op
	for _, op := range slices.Backward(gone.Ops) {
		if op.Kind == bench.OpSplice { // Only the length of the text matters.
			op.Delete, op.Text = utf8.RuneCountInString(op.Text), strings.Repeat(" ", op.Delete)
			back = append(back, op)
		}
	}
	for ; i < len(r.queue) && len(back) > 0; i++ {
		r.queue[i].Ops, back, _ = transformer{}.transform(r.queue[i].Ops, back) // Splices conflict with nothing.
	}
	r.queue = slices.DeleteFunc(r.queue, func(e queued) bool { return len(e.Ops) == 0 })
}
