package avr

// The bits of SREG.
const (
	flagC = 0x01 // Carry.
	flagZ = 0x02 // Zero.
	flagN = 0x04 // Negative.
	flagV = 0x08 // Two's complement overflow.
	flagS = 0x10 // Sign.
	flagH = 0x20 // Half carry.
	flagT = 0x40 // The bit that BST and BLD copy.
	flagI = 0x80 // Global interrupt enable.

	logicFlags      = flagZ | flagN | flagV | flagS
	arithmeticFlags = logicFlags | flagC | flagH
)

// The flags come from tables, since a branch is slow in WebAssembly. S is N xor V, so entries are joined by xor.
var (
	// resultFlags is N, Z and S for a result.
	resultFlags = tabulate(func(result byte) byte { return bitsIf(flagZ, result == 0) | bitsIf(flagN|flagS, result >= 0x80) })
	// carryFlags is H, C, V and S for the carries, or the borrows, out of each bit.
	carryFlags = tabulate(func(carries byte) byte {
		return bitsIf(flagH, carries&0x08 != 0) | carries>>7 | bitsIf(flagV|flagS, carries>>7 != carries>>6&1)
	})
)

func tabulate(f func(byte) byte) (table [256]byte) {
	for i := range table {
		table[i] = f(byte(i))
	}
	return table
}

// bitsIf returns bits if the condition holds, and otherwise zero.
func bitsIf(bits byte, condition bool) byte {
	if condition {
		return bits
	}
	return 0
}

func sumFlags(a, b, sum byte) byte { return carryFlags[a&b|(a|b)&^sum] ^ resultFlags[sum] }

func differenceFlags(a, b, difference byte) byte {
	return carryFlags[b&difference|(b|difference)&^a] ^ resultFlags[difference]
}
