package explain

import (
	"bytes"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file detects a dead data line from the bytes alone. Any bit of binary data may rightly never change, so it
// judges only what would be text, or an instrument's reading, but for that bit.

// StuckBit is a bit that is the same in every byte, and should not be.
type StuckBit struct {
	Bit    byte
	Set    bool
	sample []byte
	why    string
}

// Effect says what the fault does to a byte.
func (g StuckBit) Effect() string {
	if bits.OnesCount8(g.Bit) > 1 {
		return fmt.Sprintf("every byte loses the bits 0x%02X", g.Bit)
	}
	verb := "loses"
	if g.Set {
		verb = "gains"
	}
	return fmt.Sprintf("every byte %s bit %d, which is worth %d", verb, bits.TrailingZeros8(g.Bit), g.Bit)
}

// Evidence quotes the bytes that show the fault.
func (g StuckBit) Evidence() string {
	const shown = 24
	if len(g.sample) > shown {
		return strconv.QuoteToASCII(string(g.sample[:shown])) + "…, " + g.why
	}
	return strconv.QuoteToASCII(string(g.sample)) + ", " + g.why
}

// FindStuckBit looks among the bits of mask for one that is stuck in all of one sender's messages.
func FindStuckBit(messages [][]byte, mask byte) (StuckBit, bool) {
	all := slices.Concat(messages...)
	ones, zeros := byte(0), byte(0)
	for _, b := range all {
		ones, zeros = ones|b, zeros|^b
	}
	var suspects []StuckBit
	for still := (ones ^ zeros) & mask; still != 0; still &= still - 1 {
		if bit := still & -still; bit != 0x80 || ones&bit != 0 { // Text never has the top bit.
			suspects = append(suspects, StuckBit{Bit: bit, Set: ones&bit != 0})
		}
	}
	for _, g := range suspects {
		if i := slices.IndexFunc(messages, g.spoiltReading()); i >= 0 {
			g.sample, g.why = messages[i], "which would be a number but for one bit"
			return g, true
		}
	}
	for _, g := range suspects {
		if g.spoiltText(all) {
			g.sample, g.why = all, "in which one bit never changes, as in no real text"
			return g, true
		}
	}
	return StuckBit{}, false
}

func (g StuckBit) apply(b byte) byte {
	if g.Set {
		return b | g.Bit
	}
	return b &^ g.Bit
}

// spoiltReading returns the test that a message is what the fault makes of a number with a decimal point.
func (g StuckBit) spoiltReading() func(message []byte) bool {
	class := func(letters string) string {
		var out strings.Builder
		for _, b := range []byte(letters) {
			fmt.Fprintf(&out, `\x{%02X}`, g.apply(b))
		}
		return "[" + out.String() + "]"
	}
	sign, digits := class("+-")+"?", class("0123456789")+"+"
	number := sign + digits + class(".") + digits + "(" + class("Ee") + sign + digits + ")?"
	reading := regexp.MustCompile("^" + number + "(" + class(",;") + number + ")*" + class("\r\n") + "*$")
	const shortest = 7
	return func(message []byte) bool {
		letters := make([]rune, len(message))
		for i, b := range message {
			letters[i] = rune(b)
		}
		return len(message) >= shortest && len(bytes.Trim(message, "0123456789+-.,;:/ Ee\r\n")) > 0 && reading.MatchString(string(letters))
	}
}

func isText(b byte) bool { return IsPrintable(b) || strings.IndexByte("\n\r\t", b) >= 0 }

// spoiltText reports whether data is words, with too many different letters for the bit's stillness to be chance.
func (g StuckBit) spoiltText(data []byte) bool {
	var seen [256]bool
	var (
		kinds   int // Different bytes.
		letters int
		strange int // Bytes that would be text but for the bit.
		steps   int // Bytes that go on from the two before by the same step.
	)
	for i, b := range data {
		switch {
		case isText(b):
		case isText(b ^ g.Bit):
			strange++
		default:
			return false
		}
		if c := b&0x7F | 0x20; c >= 'a' && c <= 'z' {
			letters++
		}
		if i >= 2 && b-data[i-1] == data[i-1]-data[i-2] {
			steps++
		}
		if !seen[b] {
			seen[b] = true
			kinds++
		}
	}
	if 2*letters < len(data) || 2*steps > len(data) { // It is no prose, or it is a test pattern.
		return false
	}
	// Each of the low four bits is set in about half of all letters. The higher ones go by case and by alphabet.
	switch {
	case strange >= 2 && kinds >= 8:
		return true
	case g.Bit < 0x10:
		return kinds >= 12
	}
	return g.Bit == 0x10 && kinds >= 17
}
