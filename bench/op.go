package bench

import (
	"fmt"
	"slices"
)

// OpKind is a kind of change. Each says which fields of an [Op] it uses.
type OpKind string

// Kinds of change.
const (
	OpAdd     OpKind = "add"     // Part, described by Text as in a bench file.
	OpRemove  OpKind = "remove"  // Part, with its actions and links; a processor's bus only loses an end. See [Bench.Remove].
	OpMove    OpKind = "move"    // Part to Pos. Without Pos the part is placed automatically.
	OpSet     OpKind = "set"     // Key of Part, of Link or of the bench, to Text. Empty text restores the default.
	OpLink    OpKind = "link"    // Ends join Link, which is made if need be.
	OpUnlink  OpKind = "unlink"  // Ends leave Link. The link is removed if no ends are named, or none is left.
	OpSplice  OpKind = "splice"  // In Part's script, Delete code points from At are replaced by Text.
	OpAct     OpKind = "act"     // Action is added.
	OpUnact   OpKind = "unact"   // Action is taken away.
	OpNote    OpKind = "note"    // Note is added.
	OpUnnote  OpKind = "unnote"  // Note is taken away.
	OpFile    OpKind = "file"    // The file named Key is described by Text, as in a bench file. Empty text removes it.
	OpParam   OpKind = "param"   // The parameter named Key takes the value Text.
	OpReplace OpKind = "replace" // The whole bench becomes Text.
)

// Op is one small change to a bench. Every change is made of these.
type Op struct {
	Kind   OpKind   `json:"op"`
	Part   string   `json:"part,omitempty"`
	Link   string   `json:"link,omitempty"`
	Key    string   `json:"key,omitempty"`
	Text   string   `json:"text,omitempty"`
	Pos    *Pos     `json:"pos,omitempty"`
	Ends   []string `json:"ends,omitempty"`
	At     int      `json:"at,omitempty"`
	Delete int      `json:"delete,omitempty"`
	Action *Action  `json:"action,omitempty"`
	Note   *Note    `json:"note,omitempty"`
	// Literal makes the Text of a set the value itself, even if it is empty or looks like a list.
	Literal bool `json:"literal,omitempty"`
}

// Apply makes ops as one edit: all of them or, if any cannot be made or the result is not valid, none. It returns
// the new bench, and the ops that take the edit back.
func (b *Bench) Apply(ops ...Op) (next *Bench, inverse []Op, err error) {
	if len(ops) == 1 && ops[0].Kind == OpReplace { // A replace keeps its text exactly.
		next, err = b.parseText(ops[0].Text)
		return next, []Op{{Kind: OpReplace, Text: b.Source()}}, err
	}
	document := b.cloneForEdit()
	e := editor{top: document.Content[0], catalogue: b.catalogue, totalCost: new(0)}
	fileNodes := nodeCount(child(e.top, filesKey))
	var undos [][]Op
	for _, op := range ops {
		*e.totalCost += e.cost(op)
		if *e.totalCost > maxEditCost {
			return nil, nil, errEditCost
		}
		undo, err := e.apply(op)
		if err != nil {
			return nil, nil, err
		}
		*e.totalCost += e.nodesAdded(op)
		if op.Kind == OpRemove || op.Kind == OpUnlink {
			undo = append(undo, e.dropOrphanedWrites()...)
		}
		undos = append(undos, undo)
	}
	if nodeCount(document)-fileNodes > maxNodes+MaxBytes/bytesPerNode { // Refuse now, since encoding such a tree is slow.
		return nil, nil, fmt.Errorf("the bench is over the limit of %d MiB, or of %d values", MaxBytes>>20, maxNodes)
	}
	if next, err = b.reparse(document); err != nil {
		return nil, nil, withoutPlace(err)
	}
	slices.Reverse(undos)
	return next, slices.Concat(undos...), nil
}

// Splice is the smallest single splice that turns a part's script from was into now.
func Splice(partName, was, now string) Op {
	a, b := []rune(was), []rune(now)
	at := 0
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	for len(a) > at && len(b) > at && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return Op{Kind: OpSplice, Part: partName, At: at, Delete: len(a) - at, Text: string(b[at:])}
}
