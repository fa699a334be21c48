package avr

// The bits of SREG.
const (
	flagC = 1 << iota
	flagZ
	flagN
	flagV
	flagS
	flagH
	flagT
	flagI

	logicFlags      = flagZ | flagN | flagV | flagS
	arithmeticFlags = logicFlags | flagC | flagH
)

// The flags come from tables, since a branch is slow in WebAssembly. S is N xor V, so entries are joined by xor.
var (
	// resultFlags is N, Z and S for a result.
	resultFlags = tabulate(func(result byte) byte { return when(result == 0, flagZ) | when(result >= 0x80, flagN|flagS) })
	// carryFlags is H, C, V and S for the carries, or the borrows, out of each bit.
	carryFlags = tabulate(func(carries byte) byte {
		return when(carries&0x08 != 0, flagH) | carries>>7 | when(carries>>7 != carries>>6&1, flagV|flagS)
	})
)

func tabulate(f func(byte) byte) (table [256]byte) {
	for i := range table {
		table[i] = f(byte(i))
	}
	return table
}

// when returns bits if the condition holds, and otherwise zero.
func when(condition bool, bits byte) byte {
	if condition {
		return bits
	}
	return 0
}

func sumFlags(a, b, sum byte) byte { return carryFlags[a&b|(a|b)&^sum] ^ resultFlags[sum] }

func differenceFlags(a, b, difference byte) byte {
	return carryFlags[b&difference|(b|difference)&^a] ^ resultFlags[difference]
}
