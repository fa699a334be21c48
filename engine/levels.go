package engine

import "math/bits"

// Levels is the state of up to 64 wires, a bit each. As (Unknown, Ones), a wire's bits are 00 for low, 01 for high, 10
// for Z and 11 for X.
type Levels struct{ Ones, Unknown uint64 }

// High reports whether every wire of mask is 1.
func (l Levels) High(mask uint64) bool { return l.Ones&^l.Unknown&mask == mask }

// Low reports whether every wire of mask is 0.
func (l Levels) Low(mask uint64) bool { return (l.Ones|l.Unknown)&mask == 0 }

// Changed is the wires that differ from before.
func (l Levels) Changed(before Levels) uint64 {
	return (l.Ones ^ before.Ones) | (l.Unknown ^ before.Unknown)
}

// Field reads the adjacent wires of mask as a number. Z reads as 1, as a floating TTL input does, and so does X, which
// is reported separately as contention.
func (l Levels) Field(mask uint64) uint64 {
	return (l.Ones | l.Unknown) & mask >> bits.TrailingZeros64(mask)
}

// Symbol is '0', '1', 'Z' or 'X' for one wire.
func (l Levels) Symbol(wire uint64) byte {
	i := 0
	if l.Ones&wire != 0 {
		i = 1
	}
	if l.Unknown&wire != 0 {
		i += 2
	}
	return "01ZX"[i]
}

// Spread puts value on the adjacent wires of mask: the inverse of [Levels.Field].
func Spread(mask, value uint64) uint64 { return value << bits.TrailingZeros64(mask) & mask }

// WiresIf returns wires if the condition holds, and otherwise none.
func WiresIf(wires uint64, condition bool) uint64 {
	if condition {
		return wires
	}
	return 0
}

// WireNames names the wires of a bundle, from bit 0 up.
type WireNames []string

// Of lists the names of the wires in mask.
func (w WireNames) Of(mask uint64) []string {
	var names []string
	for i, name := range w {
		if mask>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Mask is the bit of the named wire, or 0 if there is none.
func (w WireNames) Mask(name string) uint64 {
	for i := range w {
		if w[i] == name {
			return 1 << i
		}
	}
	return 0
}
