package store

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
)

// describe says in a few words what an edit did to turn was into now.
func describe(e session.Edit, was, now *bench.Bench) string {
	op := askedFor(e.Ops)
	if op.Kind == bench.OpReplace && e.Author == "" { // A whole file was sent over HTTP.
		return "replaced the bench"
	}
	added, removed := partsOnlyIn(now, was), partsOnlyIn(was, now)
	switch {
	case len(added) > 0 && len(removed) > 0:
		return "added " + listNames(added) + ", and removed " + listNames(removed)
	case len(added) > 0:
		return "added " + listNames(added)
	case len(removed) > 0:
		return "removed " + listNames(removed)
	case op.Kind == bench.OpNote:
		return "added a note"
	case op.Kind == bench.OpUnnote:
		return "removed a note"
	case op.Kind == bench.OpReplace:
		return "changed the bench's text"
	}
	return describeOp(op)
}

// askedFor is the op that the user asked for. The page surrounds it with others: moves that pin the layout before it,
// and splices that renew starter scripts after it. An undo has them in the opposite order.
func askedFor(ops []bench.Op) bench.Op {
	for _, op := range ops {
		if op.Kind != bench.OpMove && op.Kind != bench.OpSplice {
			return op
		}
	}
	for _, op := range slices.Backward(ops) {
		if op.Pos != nil {
			return op
		}
	}
	return ops[0]
}

func partsOnlyIn(b, other *bench.Bench) (names []string) {
	for _, p := range b.Parts {
		if other.Part(p.Name) == nil {
			names = append(names, p.Name)
		}
	}
	return names
}

func listNames(names []string) string {
	switch len(names) {
	case 1:
		return names[0]
	case 2:
		return names[0] + " and " + names[1]
	}
	return fmt.Sprintf("%s and %d more parts", names[0], len(names)-1)
}

// describeOp says in a few words what one op does.
func describeOp(op bench.Op) string {
	switch op.Kind {
	case bench.OpAdd:
		return "added " + op.Part
	case bench.OpRemove:
		return "removed " + op.Part
	case bench.OpMove:
		return "moved " + op.Part
	case bench.OpSet:
		return "set " + strings.TrimPrefix(cmp.Or(op.Part, op.Link)+"."+op.Key, ".")
	case bench.OpParam:
		return "set " + op.Key
	case bench.OpFile:
		if op.Text == "" {
			return "removed " + op.Key
		}
		return "added " + op.Key
	case bench.OpLink:
		return "linked " + op.Link
	case bench.OpUnlink:
		return "unlinked " + op.Link
	case bench.OpSplice:
		return typedIn + op.Part
	case bench.OpAct:
		return "added " + op.Action.Do + " on " + cmp.Or(op.Action.Part, op.Action.Link)
	case bench.OpUnact:
		return "removed " + op.Action.Do + " on " + cmp.Or(op.Action.Part, op.Action.Link)
	}
	return "changed the bench"
}
