package avr

// operation is what an instruction does. Instructions that differ only in their operands share one.
type operation uint8

const (
	opIllegal operation = iota
	opMove              // MOV, LDI
	opMoveWord
	opAdd      // ADD, and ADC if k is 1
	opSubtract // SUB, SUBI
	opSubtractCarry
	opCompare
	opCompareCarry
	opAnd
	opOr
	opXor
	opAddWord // ADIW, and SBIW with k negated
	opCount   // INC, DEC: adds r, and sets V if the result is k
	opShift   // LSR, ROR, ASR: the top bit stays if r has it, and comes from the carry if k has it
	opBranch  // BRBS, BRBC: to k, if SREG masked by d is r
	opJump    // RJMP, JMP
	opLoad    // LD, LDD: from the pointer r plus k, which then moves by step
	opStore
	opLoadDirect // LDS, IN
	opStoreDirect
	opSkipBit // SBRC, SBRS: if the register d, masked by r, is k
	opSkipIO  // SBIC, SBIS
	opSkipEqual
	opWriteBit // SBI, CBI: the bit r of the register d becomes k
	opPush
	opPop
	opCall
	opReturn
	opNop
	// The rest are rare, and are left to [Chip.executeRare].
	opComplement
	opNegate
	opSwap
	opMultiply
	opLoadProgram
	opSetFlag
	opClearFlag
	opStoreT
	opLoadT
	opJumpIndirect
	opCallIndirect
	opReturnInterrupt
	opSleep
	opWatchdogReset
	opStoreProgram
)

// instruction is a decoded instruction. What its operands mean is said beside each [operation].
type instruction struct {
	op     operation
	d      uint8  // Usually the destination register.
	cycles uint8  // Without a branch or a skip.
	step   int8   // How a pointer moves, how many words a skip passes, or 1 if a direct access has a second word.
	r      uint16 // Usually the source: a register, or a [constant].
	k      uint16 // Usually an address, or an offset.
}

// The low registers of the three pointers.
const (
	pointerX = 26
	pointerY = 28
	pointerZ = 30
)

// What opMultiply's k can hold.
const (
	signedLeft  = 1
	signedRight = 2
	fractional  = 4
)

// constant returns the place in [Chip.memory] that always holds a value. With it, an instruction that has an
// immediate operand is the same operation as the one that has a register.
func constant(value byte) uint16 { return 0xF00 | uint16(value) }

func (c *Chip) word(address uint16) uint16 {
	i := address % flashWords * 2
	return uint16(c.flash[i]) | uint16(c.flash[i+1])<<8
}

func (c *Chip) decodeFlash() {
	for pc := range uint16(flashWords) {
		c.code[pc] = decode(pc, c.word(pc), c.word(pc+1))
	}
}

// instructionWords returns the length of the instruction that begins with w. LDS, STS, JMP and CALL have two words.
func instructionWords(w uint16) int8 {
	if w&0xFC0F == 0x9000 || w&0xFE0C == 0x940C {
		return 2
	}
	return 1
}

// decode decodes the word w at pc, by the opcodes of the AVR Instruction Set Manual.
func decode(pc, w, next uint16) instruction {
	d, r := uint8(w>>4&31), w&15|w>>5&16
	upper, immediate := 16|d, constant(byte(w&15|w>>4&0xF0))
	switch w >> 12 {
	case 0x0, 0x1, 0x2:
		if w < 0x0400 {
			return decodePairsAndProducts(w)
		}
		in := twoRegisters[w>>10]
		in.d, in.r, in.cycles, in.step = d, r, 1, instructionWords(next)
		return in
	case 0x3, 0x4, 0x5, 0x6, 0x7, 0xE:
		return instruction{op: withImmediate[w>>12], d: upper, r: immediate, cycles: 1}
	case 0x8, 0xA:
		in := instruction{op: opLoad, d: d, r: pointerZ, k: w&7 | w>>7&0x18 | w>>8&0x20, cycles: 2}
		if w&8 != 0 {
			in.r = pointerY
		}
		if w&0x200 != 0 {
			in.op = opStore
		}
		return in
	case 0x9:
		return decodeGroup9(w, next)
	case 0xB:
		in := instruction{op: opLoadDirect, d: d, k: ioStart + (w&15 | w>>5&0x30), cycles: 1}
		if w&0x800 != 0 {
			in.op = opStoreDirect
		}
		return in
	case 0xC:
		return instruction{op: opJump, k: pc + 1 + uint16(int16(w<<4)>>4), cycles: 2}
	case 0xD:
		return instruction{op: opCall, k: pc + 1 + uint16(int16(w<<4)>>4), cycles: 3}
	}
	return decodeBitTests(pc, w, next)
}

// twoRegisters is the instructions on two registers, by the top six bits of the opcode.
var twoRegisters = [...]instruction{
	1: {op: opCompareCarry}, 2: {op: opSubtractCarry}, 3: {op: opAdd}, 4: {op: opSkipEqual}, 5: {op: opCompare},
	6: {op: opSubtract}, 7: {op: opAdd, k: 1}, 8: {op: opAnd}, 9: {op: opXor}, 10: {op: opOr}, 11: {op: opMove},
}

// withImmediate is the operations on a register and a constant, by the top four bits of the opcode.
var withImmediate = [...]operation{0x3: opCompare, 0x4: opSubtractCarry, 0x5: opSubtract, 0x6: opOr, 0x7: opAnd, 0xE: opMove}

func decodePairsAndProducts(w uint16) instruction {
	switch {
	case w == 0:
		return instruction{op: opNop, cycles: 1}
	case w>>8 == 1:
		return instruction{op: opMoveWord, d: uint8(w>>4&15) * 2, r: w & 15 * 2, cycles: 1}
	case w>>8 == 2:
		return instruction{op: opMultiply, d: 16 + uint8(w>>4&15), r: 16 + w&15, k: signedLeft | signedRight, cycles: 2}
	case w>>8 == 3: // MULSU, FMUL, FMULS, FMULSU
		kinds := [...]uint16{signedLeft, fractional, fractional | signedLeft | signedRight, fractional | signedLeft}
		return instruction{op: opMultiply, d: 16 + uint8(w>>4&7), r: 16 + w&7, k: kinds[w>>6&2|w>>3&1], cycles: 2}
	}
	return instruction{}
}

// decodeGroup9 decodes the opcodes from 0x9000 to 0x9FFF.
func decodeGroup9(w, next uint16) instruction {
	d := uint8(w >> 4 & 31)
	io, bit := ioStart+uint8(w>>3&31), uint16(1)<<(w&7)
	pair, addend := 24+uint8(w>>4&3)*2, w&15|w>>2&0x30
	switch w >> 8 & 15 {
	case 0, 1:
		return decodeTransfer(w, next, opLoad, opLoadDirect, opPop)
	case 2, 3:
		return decodeTransfer(w, next, opStore, opStoreDirect, opPush)
	case 4, 5:
		return decodeOneOperand(w, next)
	case 6:
		return instruction{op: opAddWord, d: pair, k: addend, cycles: 2}
	case 7:
		return instruction{op: opAddWord, d: pair, k: -addend, cycles: 2}
	case 8:
		return instruction{op: opWriteBit, d: io, r: bit, cycles: 2}
	case 9:
		return instruction{op: opSkipIO, d: io, r: bit, cycles: 1, step: instructionWords(next)}
	case 10:
		return instruction{op: opWriteBit, d: io, r: bit, k: bit, cycles: 2}
	case 11:
		return instruction{op: opSkipIO, d: io, r: bit, k: bit, cycles: 1, step: instructionWords(next)}
	}
	return instruction{op: opMultiply, d: d, r: w&15 | w>>5&16, cycles: 2}
}

// decodeTransfer decodes the loads or the stores, whose addressing modes are coded alike.
func decodeTransfer(w, next uint16, indirect, direct, stack operation) instruction {
	d, mode := uint8(w>>4&31), w&15
	in := instruction{op: indirect, d: d, r: [...]uint16{pointerZ, 0, pointerY, pointerX}[mode>>2], cycles: 2}
	switch mode {
	case 0:
		return instruction{op: direct, d: d, k: next, step: 1, cycles: 2}
	case 15:
		return instruction{op: stack, d: d, cycles: 2}
	case 12:
		return in
	case 1, 9, 13:
		in.step = 1
		return in
	case 2, 10, 14:
		in.step, in.k = -1, 0xFFFF
		return in
	case 4, 5:
		if indirect == opLoad {
			return instruction{op: opLoadProgram, d: d, step: int8(mode & 1), cycles: 3}
		}
	}
	return instruction{}
}

func decodeOneOperand(w, next uint16) instruction {
	in := instruction{d: uint8(w >> 4 & 31), cycles: 1}
	switch w & 15 {
	case 0:
		in.op = opComplement
	case 1:
		in.op = opNegate
	case 2:
		in.op = opSwap
	case 3:
		in.op, in.r, in.k = opCount, 1, 0x80
	case 10:
		in.op, in.r, in.k = opCount, 0xFF, 0x7F
	case 5: // ASR keeps the top bit.
		in.op, in.r = opShift, 0x80
	case 6:
		in.op = opShift
	case 7: // ROR takes it from the carry.
		in.op, in.k = opShift, 0x80
	case 12, 13:
		return instruction{op: opJump, k: next, cycles: 3}
	case 14, 15:
		return instruction{op: opCall, k: next, step: 1, cycles: 4}
	default:
		return decodeNoOperand(w)
	}
	return in
}

func decodeNoOperand(w uint16) instruction {
	switch w & 0xFF8F {
	case 0x9408:
		return instruction{op: opSetFlag, d: 1 << (w >> 4 & 7), cycles: 1}
	case 0x9488:
		return instruction{op: opClearFlag, d: 1 << (w >> 4 & 7), cycles: 1}
	}
	return noOperand[w]
}

var noOperand = map[uint16]instruction{
	0x9409: {op: opJumpIndirect, cycles: 2},
	0x9509: {op: opCallIndirect, cycles: 3},
	0x9508: {op: opReturn, cycles: 4},
	0x9518: {op: opReturnInterrupt, cycles: 4},
	0x9588: {op: opSleep, cycles: 1},
	0x9598: {op: opNop, cycles: 1}, // BREAK, with no debugger attached.
	0x95A8: {op: opWatchdogReset, cycles: 1},
	0x95C8: {op: opLoadProgram, cycles: 3},
	0x95E8: {op: opStoreProgram, cycles: 1},
}

// decodeBitTests decodes the branches, BLD, BST, SBRC and SBRS.
func decodeBitTests(pc, w, next uint16) instruction {
	d, bit := uint8(w>>4&31), uint16(1)<<(w&7)
	target := pc + 1 + uint16(int16(w<<6)>>9)
	switch {
	case w < 0xF400:
		return instruction{op: opBranch, d: uint8(bit), r: bit, k: target, cycles: 1}
	case w < 0xF800:
		return instruction{op: opBranch, d: uint8(bit), k: target, cycles: 1}
	case w&8 != 0:
		return instruction{}
	case w < 0xFA00:
		return instruction{op: opLoadT, d: d, r: bit, cycles: 1}
	case w < 0xFC00:
		return instruction{op: opStoreT, d: d, r: bit, cycles: 1}
	case w < 0xFE00:
		return instruction{op: opSkipBit, d: d, r: bit, cycles: 1, step: instructionWords(next)}
	}
	return instruction{op: opSkipBit, d: d, r: bit, k: bit, cycles: 1, step: instructionWords(next)}
}
