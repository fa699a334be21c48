package postlink

import "slices"

// function is a function's control flow graph.
type function struct {
	blocks []*block // In the linker's order, which has the likely paths first.
	byPC   []*block // Where the dispatcher goes for each value of localPC.
}

// block is code that is entered only at its start.
type block struct {
	index int
	steps []step
	// entered is whether the dispatcher must be able to reach it.
	entered bool
	// resumesAfter is whether it ends in a call, from which a goroutine may come back to the next block.
	resumesAfter bool

	flow
}

// step is instructions that stay as they are, and then perhaps a jump.
type step struct {
	code []byte
	to   *block
	// conditional is whether the jump takes a condition from the stack.
	conditional bool
	// dispatched is whether the jump has to go through the dispatcher.
	dispatched bool
}

// jumpsStraight reports whether the step ends in a jump that does not go through the dispatcher.
func (s step) jumpsStraight() bool { return s.to != nil && !s.dispatched }

// frame is what Go puts round a function's blocks:
//
//	global.get SP, local.set SP
//	block                  if it makes a call; a branch to this unwinds
//	loop                   if it has a jump
//	block block …          one for each block of the graph
//	local.get PC, br_table, end
//	the first block, end, the second block, end, … the last block
type frame struct {
	hasLoop, hasUnwind bool
	table              []uint64
	blocks             int
	body               []instruction // From the first block on.
}

var loadSP = []byte{opGlobalGet, globalSP, opLocalSet, localSP}

func startsWithLoadSP(code []instruction) bool {
	return len(code) > 2 && code[0].is(opGlobalGet, globalSP) && code[1].is(opLocalSet, localSP)
}

func readFrame(code []instruction) (fr frame, ok bool) {
	if !startsWithLoadSP(code) {
		return fr, false
	}
	code = code[2:]
	opened := slices.IndexFunc(code, func(i instruction) bool { return i.op != opBlock && i.op != opLoop })
	if opened < 1 || len(code) < opened+3 {
		return fr, false
	}
	dispatcher := code[opened:]
	if !dispatcher[0].is(opLocalGet, localPC) || dispatcher[1].op != opBrTable || dispatcher[2].op != opEnd {
		return fr, false
	}
	labels := reader{rest: dispatcher[1].bytes[1:]}
	fr.table, fr.body = labels.table(), dispatcher[3:]
	fr.blocks = int(slices.Max(fr.table)) + 1
	if opened < fr.blocks {
		return fr, false
	}
	outer := code[:opened-fr.blocks]
	fr.hasLoop = len(outer) > 0 && outer[len(outer)-1].op == opLoop
	if fr.hasLoop {
		outer = outer[:len(outer)-1]
	}
	fr.hasUnwind = len(outer) == 1
	return fr, len(outer) <= 1
}

// readFunction returns nil for a function that has no dispatcher, or is not of the known shape.
func readFunction(code []instruction, runtime runtimeFunctions) *function {
	fr, ok := readFrame(code)
	if !ok {
		return nil
	}
	f := &function{}
	for i := range fr.blocks {
		f.blocks = append(f.blocks, &block{index: i})
	}
	for _, label := range fr.table {
		f.byPC = append(f.byPC, f.blocks[label])
	}
	r := blockReader{frame: fr, function: f, runtime: runtime}
	for _, b := range f.blocks {
		if !r.read(b) {
			return nil
		}
	}
	f.blocks[0].entered = true
	f.skipEmptyBlocks()
	return f
}

// blockReader takes a function's blocks from the front of its body.
type blockReader struct {
	frame
	*function
	runtime runtimeFunctions
}

// How many instructions the linker writes for each thing that is rewritten.
const (
	jumpLength            = 3              // i32.const, local.set PC, br
	conditionalJumpLength = jumpLength + 2 // if, a jump, end
	callLength            = 4              // call, global.get SP, local.set SP, br_if
)

// read gives a block its steps. It reports false for code of an unknown shape.
func (r *blockReader) read(b *block) (ok bool) {
	// Labels count outwards from the present block: those of the later blocks, the loop, and the one that unwinds.
	loopLabel := uint64(len(r.function.blocks) - 1 - b.index)
	unwindLabel := loopLabel
	if r.hasLoop {
		unwindLabel++
	}
	var code []byte
	var depth uint64 // Of the ifs and blocks that the block itself has opened.
	var leaves bool  // Nothing after this is reached.
	for len(r.body) > 0 {
		rest := r.body
		i, taken := rest[0], 1
		if depth == 0 && i.op == opEnd {
			r.body = rest[1:]
			r.finish(b, code, leaves)
			return true
		}
		b.resumesAfter = false
		switch {
		case depth == 0 && r.conditionalJumpAt(rest, loopLabel) != nil:
			b.steps = append(b.steps, step{code: code, to: r.conditionalJumpAt(rest, loopLabel), conditional: true})
			code, taken = nil, conditionalJumpLength
		case depth == 0 && r.jumpAt(rest, loopLabel) != nil:
			b.steps = append(b.steps, step{code: code, to: r.jumpAt(rest, loopLabel)})
			code, taken, leaves = nil, jumpLength, true
		case r.startsWithCallThatNeverReturns(rest):
			code = append(append(code, i.bytes...), opReturn)
			taken, leaves = callLength, leaves || depth == 0
		case r.hasUnwind && i.is(opBrIf, unwindLabel+depth):
			code = append(code, opIf, noResult, opI32Const, 1, opReturn, opEnd) // Unlike a label, this is the same everywhere, and packs well.
			b.resumesAfter = true
		case i.op == opBrTable, (i.op == opBr || i.op == opBrIf) && i.operand >= depth:
			return false
		default:
			code = append(code, i.bytes...)
			switch {
			case i.opens():
				depth++
			case i.op == opEnd:
				depth--
			case i.is(opCall, r.runtime.deferReturn):
				b.entered = true
			case i.op == opReturn, i.op == opUnreachable:
				leaves = leaves || depth == 0
			}
		}
		r.body = rest[taken:]
	}
	return false
}

// jumpAt returns the block that code starts by jumping to, or nil.
func (r *blockReader) jumpAt(code []instruction, loopLabel uint64) *block {
	if !r.hasLoop || len(code) <= jumpLength {
		return nil
	}
	jumps := code[0].op == opI32Const && code[1].is(opLocalSet, localPC) && code[2].is(opBr, loopLabel)
	if !jumps {
		return nil
	}
	return r.byPC[min(code[0].operand, uint64(len(r.byPC)-1))]
}

// conditionalJumpAt is [blockReader.jumpAt] for a jump that stands alone in an if.
func (r *blockReader) conditionalJumpAt(code []instruction, loopLabel uint64) *block {
	if len(code) < conditionalJumpLength || code[0].op != opIf || code[conditionalJumpLength-1].op != opEnd {
		return nil
	}
	return r.jumpAt(code[1:], loopLabel+1)
}

func (r *blockReader) startsWithCallThatNeverReturns(code []instruction) bool {
	callsOne := code[0].op == opCall && r.runtime.neverReturns[code[0].operand]
	return callsOne && startsWithLoadSP(code[1:]) && code[callLength-1].op == opBrIf
}

// finish gives a block its last step. One that runs on into the next block gets a jump to it.
func (r *blockReader) finish(b *block, code []byte, leaves bool) {
	last := step{code: code}
	switch {
	case leaves:
	case b.index+1 == len(r.function.blocks):
		last.code = append(last.code, opUnreachable)
	default:
		last.to = r.function.blocks[b.index+1]
		last.to.entered = last.to.entered || b.resumesAfter
	}
	if last.to != nil || len(last.code) > 0 {
		b.steps = append(b.steps, last)
	}
}

// skipEmptyBlocks redirects the jumps to each block that has no code, and only jumps forward.
func (f *function) skipEmptyBlocks() {
	standsFor := slices.Clone(f.blocks)
	for _, b := range slices.Backward(f.blocks[1:]) {
		first := b.steps[0]
		onlyJumps := len(first.code) == 0 && !first.conditional
		if onlyJumps && first.to.index > b.index {
			next := standsFor[first.to.index]
			standsFor[b.index] = next
			next.entered = next.entered || b.entered
			b.entered = false
		}
	}
	for _, b := range f.blocks {
		for jump := range b.jumps {
			jump.to = standsFor[jump.to.index]
		}
	}
	for pc, b := range f.byPC {
		f.byPC[pc] = standsFor[b.index]
	}
}

// jumps yields the steps that jump straight to a block.
func (b *block) jumps(yield func(*step) bool) {
	for i := range b.steps {
		if s := &b.steps[i]; s.jumpsStraight() && !yield(s) {
			return
		}
	}
}
