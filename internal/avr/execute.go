package avr

// execute runs instructions until c.limit. It is one function, with the program counter and the cycle count in
// locals, because a call for each instruction would cost more than most instructions do.
func (c *Chip) execute() {
	m := &c.memory
	pc, cycle := c.pc, c.Cycle
	for cycle < c.limit {
		here := pc % flashWords
		in := &c.code[here]
		pc = here + 1
		cycle += int64(in.cycles)
		d, r := in.d, in.r%uint16(len(m)) // Here and below, the remainder only spares a bounds check.
		switch in.op {
		case opMove:
			m[d] = m[r]
		case opMoveWord:
			c.setPair(d, c.pair(uint8(r)))
		case opAdd:
			a, b := m[d], m[r]
			sum := a + b + m[regSREG]&byte(in.k)
			m[d] = sum
			m[regSREG] = m[regSREG]&^arithmeticFlags | sumFlags(a, b, sum)
		case opSubtract:
			a, b := m[d], m[r]
			m[d] = a - b
			m[regSREG] = m[regSREG]&^arithmeticFlags | differenceFlags(a, b, a-b)
		case opSubtractCarry:
			m[d] = c.subtractWithCarry(m[d], m[r])
		case opCompare:
			a, b := m[d], m[r]
			m[regSREG] = m[regSREG]&^arithmeticFlags | differenceFlags(a, b, a-b)
		case opCompareCarry:
			c.subtractWithCarry(m[d], m[r])
		case opAnd:
			c.setLogical(d, m[d]&m[r])
		case opOr:
			c.setLogical(d, m[d]|m[r])
		case opXor:
			c.setLogical(d, m[d]^m[r])
		case opAddWord:
			before := c.pair(d)
			after := before + in.k
			c.setPair(d, after)
			rose, fell := byte(after&^before>>15), byte(before&^after>>15)
			overflow, carry := rose, fell
			if int16(in.k) < 0 {
				overflow, carry = fell, rose
			}
			flags := resultFlags[byte(after>>8)]&^flagZ | resultFlags[byte(after>>8)|byte(after)]&flagZ
			m[regSREG] = m[regSREG]&^(logicFlags|flagC) | flags ^ overflow*(flagV|flagS) | carry
		case opCount:
			result := m[d] + byte(r)
			c.setLogical(d, result)
			overflow := resultFlags[result^byte(in.k)] & flagZ / flagZ // 1 if the result is k, with no branch.
			m[regSREG] ^= overflow * (flagV | flagS)
		case opShift:
			a := m[d]
			result := a>>1 | a&byte(r) | m[regSREG]<<7&byte(in.k)
			m[d] = result
			overflow := result>>7 ^ a&1
			m[regSREG] = m[regSREG]&^(logicFlags|flagC) | resultFlags[result] ^ overflow*(flagV|flagS) | a&1
		case opBranch:
			if m[regSREG]&d == byte(r) {
				pc = in.k
				cycle++
			}
		case opJump:
			pc = in.k
		case opLoad:
			pointer := c.pair(uint8(r))
			c.setPair(uint8(r), pointer+uint16(in.step))
			if address := pointer + in.k; inRAM(address) {
				m[d] = m[address%uint16(len(m))]
			} else {
				m[d] = c.read(address, here, cycle)
			}
		case opStore:
			pointer, value := c.pair(uint8(r)), m[d]
			c.setPair(uint8(r), pointer+uint16(in.step))
			if address := pointer + in.k; inRAM(address) {
				m[address%uint16(len(m))] = value
			} else {
				cycle = c.write(address, value, 0xFF, here, cycle)
			}
		case opLoadDirect:
			pc += uint16(in.step)
			if inRAM(in.k) || in.k == regSREG {
				m[d] = m[in.k%uint16(len(m))]
			} else {
				m[d] = c.read(in.k, here, cycle)
			}
		case opStoreDirect:
			pc += uint16(in.step)
			if inRAM(in.k) {
				m[in.k%uint16(len(m))] = m[d]
			} else {
				cycle = c.write(in.k, m[d], 0xFF, here, cycle)
			}
		case opSkipBit:
			if m[d]&byte(r) == byte(in.k) {
				pc += uint16(in.step)
				cycle += int64(in.step)
			}
		case opSkipIO:
			if c.read(uint16(d), here, cycle)&byte(r) == byte(in.k) {
				pc += uint16(in.step)
				cycle += int64(in.step)
			}
		case opSkipEqual:
			if m[d] == m[r] {
				pc += uint16(in.step)
				cycle += int64(in.step)
			}
		case opWriteBit:
			cycle = c.write(uint16(d), byte(in.k), byte(r), here, cycle)
		case opPush:
			c.push(m[d], here, cycle)
		case opPop:
			m[d] = c.pop()
		case opCall:
			c.call(pc+uint16(in.step), in.k, here, cycle)
			pc = in.k
		case opReturn:
			pc = c.popReturnAddress()
		case opNop:
		default:
			pc = c.executeRare(in, here, cycle)
		}
	}
	c.pc, c.Cycle = pc, cycle
}

// executeRare executes the instruction at here, which ends at cycle, and returns the address of the next.
func (c *Chip) executeRare(in *instruction, here uint16, cycle int64) uint16 {
	m, d := &c.memory, in.d
	switch in.op {
	case opComplement:
		c.setLogical(d, ^m[d])
		m[regSREG] |= flagC
	case opNegate:
		m[regSREG] = m[regSREG]&^arithmeticFlags | differenceFlags(0, m[d], -m[d])
		m[d] = -m[d]
	case opSwap:
		m[d] = m[d]<<4 | m[d]>>4
	case opMultiply:
		c.multiply(m[d], m[in.r], in.k)
	case opLoadProgram:
		z := c.pair(pointerZ)
		c.setPair(pointerZ, z+uint16(in.step))
		m[d] = c.flash[z%FlashSize]
	case opSetFlag:
		c.setSREG(m[regSREG]|d, cycle)
	case opClearFlag:
		m[regSREG] &^= d
	case opStoreT:
		m[regSREG] = m[regSREG]&^flagT | bitsIf(flagT, m[d]&byte(in.r) != 0)
	case opLoadT:
		m[d] = m[d]&^byte(in.r) | bitsIf(byte(in.r), m[regSREG]&flagT != 0)
	case opJumpIndirect:
		return c.pair(pointerZ)
	case opCallIndirect:
		c.call(here+1, c.pair(pointerZ), here, cycle)
		return c.pair(pointerZ)
	case opReturnInterrupt:
		c.setSREG(m[regSREG]|flagI, cycle)
		return c.popReturnAddress()
	case opSleep:
		c.current = here
		c.sleep(cycle)
	case opWatchdogReset:
		c.restartWatchdog(cycle)
		c.reschedule()
	case opStoreProgram:
		c.current = here
		c.notModelled(cycle, "writing to flash (SPM)")
	default:
		c.current = here
		c.illegalInstruction(cycle)
		return here
	}
	return here + 1
}

func inRAM(address uint16) bool { return address-RAMStart <= RAMEnd-RAMStart }

// pair returns the 16 bits at a register and the one above it.
func (c *Chip) pair(low uint8) uint16 { return uint16(c.memory[low]) | uint16(c.memory[int(low)+1])<<8 }

func (c *Chip) setPair(low uint8, value uint16) {
	c.memory[low], c.memory[int(low)+1] = byte(value), byte(value>>8)
}

func (c *Chip) setLogical(d uint8, result byte) {
	c.memory[d] = result
	c.memory[regSREG] = c.memory[regSREG]&^logicFlags | resultFlags[result]
}

// subtractWithCarry can clear Z but never sets it, so that Z speaks for all the bytes of a number.
func (c *Chip) subtractWithCarry(a, b byte) byte {
	sreg := c.memory[regSREG]
	difference := a - b - sreg&flagC
	c.memory[regSREG] = sreg&^arithmeticFlags | differenceFlags(a, b, difference)&(sreg|^byte(flagZ))
	return difference
}

func (c *Chip) multiply(a, b byte, kind uint16) {
	left, right := uint16(a), uint16(b)
	if kind&signedLeft != 0 {
		left = uint16(int8(a))
	}
	if kind&signedRight != 0 {
		right = uint16(int8(b))
	}
	product := left * right
	carry := byte(product >> 15)
	if kind&fractional != 0 {
		product <<= 1
	}
	c.setPair(0, product)
	c.memory[regSREG] = c.memory[regSREG]&^(flagC|flagZ) | carry | bitsIf(flagZ, product == 0)
}
