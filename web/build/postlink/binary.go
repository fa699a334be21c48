package postlink

import "encoding/binary"

// Opcodes (the core specification, 5.4).
const (
	opUnreachable  = 0x00
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opEnd          = 0x0B
	opBr           = 0x0C
	opBrIf         = 0x0D
	opBrTable      = 0x0E
	opReturn       = 0x0F
	opCall         = 0x10
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opFirstLoad    = 0x28
	opLastStore    = 0x3E
	opMemorySize   = 0x3F
	opMemoryGrow   = 0x40
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opLastNumeric  = 0xC4
	opPrefix       = 0xFC

	// These follow opPrefix.
	lastTruncation, memoryCopy, memoryFill = 7, 10, 11

	noResult = 0x40 // The type of a block.
)

// instruction is one instruction of a function.
type instruction struct {
	op      byte
	operand uint64 // The first, if it is a number.
	bytes   []byte // The whole instruction.
}

func (i instruction) is(op byte, operand uint64) bool { return i.op == op && i.operand == operand }

func (i instruction) opens() bool { return i.op == opBlock || i.op == opLoop || i.op == opIf }

func (i instruction) hasOneOperand() bool {
	namesVariable := i.op >= opLocalGet && i.op <= opGlobalSet
	switch i.op {
	case opBr, opBrIf, opCall, opMemorySize, opMemoryGrow, opI32Const:
		return true
	}
	return namesVariable || i.opens()
}

// instruction reads one of the instructions that Go's assembler can write.
func (r *reader) instruction() instruction {
	start := r.rest
	i := instruction{op: start[0]}
	r.rest = start[1:]
	switch op := i.op; {
	case i.hasOneOperand():
		i.operand = r.number()
	case op == opCallIndirect, op >= opFirstLoad && op <= opLastStore:
		r.number()
		r.number()
	case op == opBrTable:
		r.table()
	case op == opI64Const:
		r.skipNumber()
	case op == opF32Const:
		r.bytes(4)
	case op == opF64Const:
		r.bytes(8)
	case op == opPrefix:
		i.operand = r.number()
		switch {
		case i.operand == memoryCopy:
			r.bytes(2)
		case i.operand == memoryFill:
			r.bytes(1)
		case i.operand > lastTruncation:
			r.failed = true
		}
	case op > opLastNumeric:
		r.failed = true
	}
	i.bytes = start[:len(start)-len(r.rest)]
	return i
}

// table reads the labels of a br_table, of which the last is its default.
func (r *reader) table() (labels []uint64) {
	for n := r.number() + 1; n > 0 && !r.failed; n-- {
		labels = append(labels, r.number())
	}
	return labels
}

// skipNumber passes a number that may be negative, and so too long for [reader.number].
func (r *reader) skipNumber() {
	for !r.failed {
		if b := r.bytes(1); len(b) == 1 && b[0] < 0x80 {
			return
		}
	}
}

// appendSigned writes a number that is not negative, where the format takes a signed one.
func appendSigned(out []byte, n uint64) []byte {
	out = binary.AppendUvarint(out, n)
	if last := len(out) - 1; out[last]&0x40 != 0 { // That bit would be its sign.
		out = append(out[:last], out[last]|0x80, 0)
	}
	return out
}

// reader takes a module apart. Past the end it gives zeros, and sets failed.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number() uint64 {
	value, n := binary.Uvarint(r.rest)
	if n <= 0 {
		r.failed = true
		return 0
	}
	r.rest = r.rest[n:]
	return value
}

func (r *reader) bytes(n uint64) []byte {
	if n > uint64(len(r.rest)) {
		r.failed = true
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}
