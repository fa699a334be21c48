package spell

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var quantity = regexp.MustCompile(`^\+?([0-9][0-9_]{0,23}(?:\.[0-9]{0,24})?|\.[0-9]{1,24})([eE][-+]?[0-9]{1,2})?[\s\p{Zs}]*(\pL*)$`)

// Quantity reads a number and its unit ("2ms", "1.5 MHz"), as a count of the smallest unit. units maps
// lower-case names to their multipliers; "" allows a bare number, and a bare zero is always allowed. The arithmetic
// is exact, and what is finer than the smallest unit is cut off.
func Quantity(text string, units map[string]int64) (value int64, ok bool) {
	m := quantity.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return 0, false
	}
	number, ok := new(big.Rat).SetString(strings.ReplaceAll(m[1], "_", "") + m[2])
	if !ok {
		return 0, false
	}
	multiplier, known := units[strings.ToLower(m[3])]
	if !known {
		return 0, m[3] == "" && number.Sign() == 0
	}
	number.Mul(number, new(big.Rat).SetInt64(multiplier))
	whole := new(big.Int).Quo(number.Num(), number.Denom())
	return whole.Int64(), whole.IsInt64()
}

// Integer reads a whole number as data sheets and programs write it: 888, 0x378, 378h, $378 or 0b101.
// A leading zero does not mean octal.
func Integer(text string) (value int64, ok bool) {
	digits, base := strings.ToLower(strings.ReplaceAll(strings.TrimSpace(text), "_", "")), 10
	switch {
	case strings.HasPrefix(digits, "0x"):
		digits, base = digits[2:], 16
	case strings.HasPrefix(digits, "$"):
		digits, base = digits[1:], 16
	case strings.HasSuffix(digits, "h"):
		digits, base = digits[:len(digits)-1], 16
	case strings.HasPrefix(digits, "0b"):
		digits, base = digits[2:], 2
	case strings.HasPrefix(digits, "0o"):
		digits, base = digits[2:], 8
	default:
		digits = strings.TrimSuffix(digits, ".0")
	}
	value, err := strconv.ParseInt(digits, base, 64)
	return value, err == nil
}

// Count writes n with its digits in threes: "16,384".
func Count[N ~int | ~int64 | ~uint64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Plural writes a count and its noun: "1 byte", "2,048 bytes".
func Plural[N ~int | ~int64 | ~uint64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}
