package explain

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/engine"
)

// LevelText returns "high" or "low".
func LevelText(high bool) string {
	if high {
		return "high"
	}
	return "low"
}

// SinceText dates something that still holds.
func SinceText(t engine.Time) string {
	if t == 0 {
		return "from the start"
	}
	return "since " + t.Rounded().String()
}

// List joins words as prose does: "a, b and c".
func List(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// IsPrintable reports whether a byte is a printable ASCII character, or a space.
func IsPrintable(b byte) bool { return b >= ' ' && b <= '~' }

// ByteText returns a byte in hex, with its character if it has one.
func ByteText(b byte) string {
	if b > ' ' && b <= '~' {
		return fmt.Sprintf("0x%02X (%c)", b, b)
	}
	return fmt.Sprintf("0x%02X", b)
}
