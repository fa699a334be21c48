package postlink

import "slices"

// flow is what the analysis of a graph finds out about a block.
type flow struct {
	rank      int // In reverse postorder, from 1. A jump to a rank that is no higher goes back. 0 if nothing reaches it.
	from      []*block
	dominator *block // The nearest block on every path to this one, or nil for the dispatcher.

	isLoopHead bool
	loop       *block // The head of the innermost loop that it is in, other than its own.
	waiting    int    // How many of the jumps forward to it come from blocks that have no place yet.
}

// analyse returns the blocks that can be reached, in reverse postorder. WebAssembly's loop can be entered only at its
// head, so a jump that closes a loop with another way in is left to the dispatcher. That gives its target another way
// in, which may break a loop round it in turn.
func (f *function) analyse() []*block {
	for {
		ranked := f.rankBlocks()
		findDominators(ranked)
		changed := false
		for _, b := range ranked {
			for jump := range b.jumps {
				if jump.to.rank <= b.rank && !jump.to.dominates(b) {
					jump.dispatched, jump.to.entered, changed = true, true, true
				}
			}
		}
		if !changed {
			findLoops(ranked)
			return ranked
		}
	}
}

func (f *function) rankBlocks() (ranked []*block) {
	for _, b := range f.blocks {
		b.flow = flow{}
	}
	seen := make([]bool, len(f.blocks))
	var visit func(b *block)
	visit = func(b *block) {
		seen[b.index] = true
		for jump := range b.jumps {
			jump.to.from = append(jump.to.from, b)
			if !seen[jump.to.index] {
				visit(jump.to)
			}
		}
		ranked = append(ranked, b)
	}
	for _, b := range f.blocks {
		if b.entered && !seen[b.index] {
			visit(b)
		}
	}
	slices.Reverse(ranked)
	for i, b := range ranked {
		b.rank = i + 1
	}
	return ranked
}

// findDominators looks only at the jumps forward. That is exact once every jump back goes to a dominator, and until
// then it finds at least one that does not.
func findDominators(ranked []*block) {
	for _, b := range ranked {
		first := true
		for _, from := range b.from {
			switch {
			case b.entered || from.rank >= b.rank:
			case first:
				b.dominator, first = from, false
			default:
				b.dominator = commonDominator(b.dominator, from)
			}
		}
	}
}

func commonDominator(a, b *block) *block {
	for a != b {
		switch {
		case a == nil || b == nil:
			return nil
		case a.rank > b.rank:
			a = a.dominator
		default:
			b = b.dominator
		}
	}
	return a
}

func (b *block) dominates(other *block) bool { return commonDominator(b, other) == b }

// findLoops takes outer loops first, so that an inner one has the last word on its blocks.
func findLoops(ranked []*block) {
	for _, head := range ranked {
		var include func(b *block)
		include = func(b *block) {
			if b == head || b.loop == head {
				return
			}
			b.loop = head
			for _, from := range b.from {
				include(from)
			}
		}
		for _, from := range head.from {
			if from.rank >= head.rank {
				head.isLoopHead = true
				include(from)
			} else {
				head.waiting++
			}
		}
	}
}

// order puts each block after all that jump forward to it, and a loop's blocks together after its head. Otherwise it
// keeps the linker's order.
func order(ranked []*block) (ordered []*block) {
	ready := slices.DeleteFunc(slices.Clone(ranked), func(b *block) bool { return b.waiting > 0 })
	var placeLoop func(head *block)
	placeLoop = func(head *block) {
		for {
			next := -1
			for i, b := range ready {
				if b.loop == head && (next < 0 || b.index < ready[next].index) {
					next = i
				}
			}
			if next < 0 {
				return
			}
			b := ready[next]
			ready = slices.Delete(ready, next, next+1)
			ordered = append(ordered, b)
			for jump := range b.jumps {
				if jump.to.rank > b.rank {
					jump.to.waiting--
					if jump.to.waiting == 0 {
						ready = append(ready, jump.to)
					}
				}
			}
			if b.isLoopHead {
				placeLoop(b)
			}
		}
	}
	placeLoop(nil)
	return ordered
}
