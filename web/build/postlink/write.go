package postlink

import (
	"encoding/binary"
	"slices"
)

// writer writes a function's blocks with WebAssembly's own control flow. A jump forward leaves a `block` that ends just
// before its target, and a jump back repeats the `loop` that starts there.
type writer struct {
	*function
	out      []byte
	ordered  []*block
	labelled []bool // By index: whether a branch goes forward to the block.

	depth int // How many blocks and loops are open.
	// By index, the depths of the `block` that ends before a block, and of the `loop` that it heads.
	blockDepth, loopDepth []int
}

// dispatcherDepth is the depth of the loop round the whole function, if it has one.
const dispatcherDepth = 1

// write appends the function's instructions to out.
func (f *function) write(out []byte) []byte {
	n := len(f.blocks)
	w := writer{
		function: f, out: append(out, loadSP...), ordered: order(f.analyse()),
		labelled: make([]bool, n), blockDepth: make([]int, n), loopDepth: make([]int, n),
	}
	dispatches := w.findLabels()
	if dispatches {
		w.open(opLoop)
	}
	w.openBlocks(nil, w.ordered)
	w.writeDispatcher()
	w.writeBlocks(nil, 0)
	if dispatches {
		w.end()
	}
	return append(w.out, opUnreachable, opEnd)
}

// findLabels notes the blocks that need a label. It reports whether any jump goes through the dispatcher.
func (w *writer) findLabels() (dispatches bool) {
	for place, b := range w.ordered {
		if b.entered && place > 0 {
			w.labelled[b.index] = true
		}
		for _, s := range b.steps {
			dispatches = dispatches || s.dispatched
			goesForward := s.jumpsStraight() && s.to.rank > b.rank
			if goesForward && !w.runsOn(place, s) {
				w.labelled[s.to.index] = true
			}
		}
	}
	return dispatches
}

// runsOn reports whether a jump needs no instruction, since its target is written next.
func (w *writer) runsOn(place int, s step) bool {
	targetIsNext := place+1 < len(w.ordered) && s.to == w.ordered[place+1]
	return targetIsNext && !s.conditional && !s.dispatched
}

func (w *writer) open(op byte) {
	w.out = append(w.out, op, noResult)
	w.depth++
}

func (w *writer) end() {
	w.out = append(w.out, opEnd)
	w.depth--
}

// openBlocks opens a `block` for each label of a loop, or with nil of the function, the last outermost.
func (w *writer) openBlocks(head *block, among []*block) {
	for _, b := range slices.Backward(among) {
		if b.loop == head && w.labelled[b.index] {
			w.open(opBlock)
			w.blockDepth[b.index] = w.depth
		}
	}
}

// writeDispatcher writes the br_table behind a test of localPC. A plain call has 0 there, and runs on to the first block.
func (w *writer) writeDispatcher() {
	resumes := func(b *block) bool { return b.entered && b.index > 0 }
	if !slices.ContainsFunc(w.byPC, resumes) {
		return
	}
	w.out = append(w.out, opLocalGet, localPC)
	w.open(opIf)
	var labels []int
	for _, b := range w.byPC {
		switch {
		case b.index == 0:
			labels = append(labels, 0)
		case b.entered:
			labels = append(labels, w.depth-w.blockDepth[b.index])
		default: // Nothing comes here, and a repeat packs best.
			labels = append(labels, labels[len(labels)-1])
		}
	}
	for len(labels) > 1 && labels[len(labels)-1] == labels[len(labels)-2] {
		labels = labels[:len(labels)-1] // The last label is the default.
	}
	w.out = binary.AppendUvarint(append(w.out, opLocalGet, localPC, opBrTable), uint64(len(labels)-1))
	for _, label := range labels {
		w.out = binary.AppendUvarint(w.out, uint64(label))
	}
	w.end()
}

// writeBlocks writes the blocks of a loop, or with nil of the function, from a place on. It returns the place after them.
func (w *writer) writeBlocks(head *block, place int) int {
	for place < len(w.ordered) && w.ordered[place].loop == head {
		b := w.ordered[place]
		if w.labelled[b.index] {
			w.end()
		}
		if b.isLoopHead {
			w.open(opLoop)
			w.loopDepth[b.index] = w.depth
			w.openBlocks(b, w.ordered[place:])
		}
		w.writeSteps(place)
		place++
		if b.isLoopHead {
			place = w.writeBlocks(b, place)
			w.end()
		}
	}
	return place
}

func (w *writer) writeSteps(place int) {
	b := w.ordered[place]
	for _, s := range b.steps {
		w.out = append(w.out, s.code...)
		if s.to == nil || w.runsOn(place, s) {
			continue
		}
		target := w.blockDepth[s.to.index]
		switch {
		case s.dispatched:
			w.out = appendSigned(append(w.out, opI32Const), uint64(slices.Index(w.byPC, s.to)))
			w.out = append(w.out, opLocalSet, localPC)
			target = dispatcherDepth
		case s.to.rank <= b.rank:
			target = w.loopDepth[s.to.index]
		}
		branch := byte(opBr)
		if s.conditional {
			branch = opBrIf
		}
		w.out = binary.AppendUvarint(append(w.out, branch), uint64(w.depth-target))
	}
}
