package session

import (
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
)

// renameClashes renames the parts and links that the queue makes, where someone else has just taken their names. Two
// people who each drop a printer pick the same free name, and both should keep their printer.
func (r *replica) renameClashes(was, now *bench.Bench) {
	if len(r.queue) == 0 {
		return
	}
	makesPart := func(name string) bool {
		return r.hasQueued(func(op bench.Op) bool { return op.Kind == bench.OpAdd && op.Part == name })
	}
	makesLink := func(name string) bool {
		return r.hasQueued(func(op bench.Op) bool { return op.Kind == bench.OpLink && op.Link == name })
	}
	for _, p := range now.Parts {
		if was.Part(p.Name) == nil && makesPart(p.Name) {
			to := bench.FreeName(p.Name, func(name string) bool { return now.Part(name) != nil || makesPart(name) })
			r.rewrite(func(op *bench.Op) { renamePart(op, p.Name, to) })
			r.recordRename(p.Name, to)
		}
	}
	for _, l := range now.Links {
		if was.Link(l.Name) == nil && makesLink(l.Name) {
			to := bench.FreeName(l.Name, func(name string) bool { return now.Link(name) != nil || makesLink(name) })
			r.rewrite(func(op *bench.Op) { renameLink(op, l.Name, to) })
		}
	}
}

// recordRename records a part's new name under the name that the client's owner last knew it by.
func (r *replica) recordRename(from, to string) {
	if r.renamed == nil {
		r.renamed = map[string]string{}
	}
	for first, latest := range r.renamed {
		if latest == from {
			from = first
		}
	}
	r.renamed[from] = to
}

func (r *replica) hasQueued(match func(bench.Op) bool) bool {
	return slices.ContainsFunc(r.queue, func(e queued) bool { return slices.ContainsFunc(e.Ops, match) })
}

// rewrite changes every op of the queue and of the undo stacks.
func (r *replica) rewrite(change func(*bench.Op)) {
	changed := func(ops []bench.Op) []bench.Op {
		ops = cloneOps(ops)
		for i := range ops {
			change(&ops[i])
		}
		return ops
	}
	for i := range r.queue {
		r.queue[i].Ops = changed(r.queue[i].Ops)
	}
	for _, s := range []stack{r.undo, r.redo} {
		for i := range s {
			s[i].ops, s[i].removal = changed(s[i].ops), removal{}
		}
	}
}

func cloneOps(ops []bench.Op) []bench.Op {
	ops = slices.Clone(ops)
	for i, op := range ops {
		ops[i].Ends = nil // Not empty, which would not survive JSON.
		ops[i].Ends = append(ops[i].Ends, op.Ends...)
		if op.Pos != nil {
			ops[i].Pos = new(*op.Pos)
		}
		if op.Action != nil {
			ops[i].Action = new(*op.Action)
		}
		if op.Note != nil {
			ops[i].Note = new(*op.Note)
		}
	}
	return ops
}

func renamePart(op *bench.Op, from, to string) {
	renameIfEqual(&op.Part, from, to)
	if op.Action != nil {
		renameIfEqual(&op.Action.Part, from, to)
	}
	if op.Note != nil {
		renameIfEqual(&op.Note.Part, from, to)
	}
	for i, end := range op.Ends {
		if port, ok := strings.CutPrefix(end, from+"."); ok {
			op.Ends[i] = to + "." + port
		}
	}
}

func renameLink(op *bench.Op, from, to string) {
	renameIfEqual(&op.Link, from, to)
	if op.Action != nil {
		renameIfEqual(&op.Action.Link, from, to)
	}
	if op.Note != nil {
		renameIfEqual(&op.Note.Link, from, to)
	}
}

func renameIfEqual(name *string, from, to string) {
	if *name == from {
		*name = to
	}
}
