package session

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
)

// maxTransformPairs bounds the pairs of ops that a server transforms for one edit, while the session waits.
const maxTransformPairs = 1 << 18

// Rebase rewrites a proposed edit's ops to follow edits stored since its base, exactly as its author will on receiving
// them. Rebase reports false if the edits conflict, if the work is too much for the server, or if no op is left.
// A replace on either side is left to the author, who has the benches to merge.
func Rebase(e Edit, since []Edit) ([]bench.Op, bool) {
	ops, pairs := e.Ops, 0
	for _, stored := range since {
		pairs += len(ops) * len(stored.Ops)
		if isReplace(stored.Ops) || isReplace(ops) || pairs > maxTransformPairs {
			return nil, false
		}
		var err error
		if ops, _, err = (transformer{mineFirst: e.Author < stored.Author}).transform(ops, stored.Ops); err != nil {
			return nil, false
		}
	}
	return ops, len(ops) > 0
}

func isReplace(ops []bench.Op) bool { return len(ops) == 1 && ops[0].Kind == bench.OpReplace }

func isTyping(ops []bench.Op) bool {
	return !slices.ContainsFunc(ops, func(op bench.Op) bool { return op.Kind != bench.OpSplice })
}

// transformer transforms two lists of ops made against one bench, so that each can follow the other.
type transformer struct {
	// mineFirst puts my text first where both insert at one place. It goes by author and not by arrival, so that two
	// words typed at one place are not shuffled together.
	mineFirst bool
	// theirsWins keeps their value where both change one setting. It is true for an undo, and false for a new edit.
	theirsWins bool
}

// transform returns each list as it applies after the other. It fails if their ops make mine impossible.
func (x transformer) transform(mine, theirs []bench.Op) (mineAfter, theirsAfter []bench.Op, err error) {
	var done []bench.Op
	switch {
	case len(mine) == 0 || len(theirs) == 0:
		return mine, theirs, nil
	case len(mine) > 1:
		for i := range mine {
			if done, theirs, err = x.transform(mine[i:i+1], theirs); err != nil {
				return nil, nil, err
			}
			mineAfter = append(mineAfter, done...)
		}
		return mineAfter, theirs, nil
	case len(theirs) > 1:
		for i := range theirs {
			if mine, done, err = x.transform(mine, theirs[i:i+1]); err != nil {
				return nil, nil, err
			}
			theirsAfter = append(theirsAfter, done...)
		}
		return mine, theirsAfter, nil
	}
	return x.transformPair(mine, theirs)
}

// transformPair transforms one op against one op. Conflicts that it does not detect show when the result is applied.
func (x transformer) transformPair(mine, theirs []bench.Op) (mineAfter, theirsAfter []bench.Op, err error) {
	a, b := mine[0], theirs[0]
	switch {
	case a.Kind == bench.OpReplace && x.theirsWins:
		return nil, nil, errors.New("others have edited the bench since it was replaced")
	case a.Kind == bench.OpReplace:
		return mine, nil, nil
	case a.Part != b.Part: // Ops on different parts do not affect each other.
	case a.Kind == bench.OpRemove && b.Kind == bench.OpRemove:
		return nil, nil, nil
	case a.Kind == bench.OpRemove:
		return mine, nil, nil
	case b.Kind == bench.OpRemove:
		return nil, nil, fmt.Errorf("someone removed %s", a.Part)
	case a.Kind == bench.OpAdd && b.Kind == bench.OpAdd:
		return nil, nil, fmt.Errorf("someone else added a part named %s", a.Part)
	case a.Kind == bench.OpSplice && b.Kind == bench.OpSplice:
		return spliceAfter(a, b, x.mineFirst), spliceAfter(b, a, !x.mineFirst), nil
	case a.Kind == b.Kind && (a.Kind == bench.OpMove || setSameKey(a, b)):
		if x.theirsWins {
			return nil, theirs, nil
		}
		return mine, nil, nil
	}
	return mine, theirs, nil
}

// setSameKey reports whether two ops of one kind set the same thing.
func setSameKey(a, b bench.Op) bool { return setsByKey(a.Kind) && a.Link == b.Link && a.Key == b.Key }

func setsByKey(kind bench.OpKind) bool {
	return kind == bench.OpSet || kind == bench.OpParam || kind == bench.OpFile
}

// spliceAfter is splice a, made after b. It never deletes what b inserted, so it may split in two.
func spliceAfter(a, b bench.Op, mineFirst bool) (ops []bench.Op) {
	aEnd, bEnd := a.At+a.Delete, b.At+b.Delete
	lengthChange := utf8.RuneCountInString(b.Text) - b.Delete
	before := a // Its text, and what it deletes before b's range.
	before.Delete = max(min(aEnd, b.At)-a.At, 0)
	if a.At > b.At || a.At == b.At && !mineFirst {
		before.At = max(a.At, bEnd) + lengthChange
	}
	from := max(a.At, bEnd)
	after := bench.Op{Kind: bench.OpSplice, Part: a.Part, At: from + lengthChange, Delete: max(aEnd-from, 0)}
	if before.At+before.Delete == after.At {
		before.Delete += after.Delete
	} else if after.Delete > 0 {
		ops = append(ops, after)
	}
	if before.Delete > 0 || before.Text != "" {
		ops = append(ops, before)
	}
	return ops
}
