package trace

import (
	"encoding/binary"
	"math/bits"

	"github.com/strobe/strobe/engine/simtime"
)

// A chunk's times and values are encoded separately. Each first gets codes of one size for the whole chunk, which takes
// almost no branches that depend on the data. The codes are then squeezed.

const (
	// overrunBytes is how far past a chunk's end the codec may read or write, since it moves eight bytes at a time.
	overrunBytes = 8
	// maxCodeBytes is room for the times of a chunk, or for its values.
	maxCodeBytes = max(binary.MaxVarintLen64+maxSqueezedBytes, chunkEntries*(2+binary.MaxVarintLen64))
)

// code points at encoded times or values, whose content says where they end. It takes a third of a slice's memory.
type code = *[maxCodeBytes]byte

// codeOf points at data, which has a capacity of at least [maxCodeBytes].
func codeOf(data []byte) code { return code(data[:maxCodeBytes]) }

// hashMultiplier is 2⁶⁴ over the golden ratio, which spreads bits well.
const hashMultiplier = 0x9E3779B97F4A7C15

// batch is the entries of one chunk.
type batch = [chunkEntries]Entry

// encodeTimes codes time deltas as indexes into a small dictionary, since a handshake has few distinct deltas. The
// output is the dictionary's length, its deltas as varints, and an index for each entry. Index 0 is a delta of 0.
func (w *workspace) encodeTimes(buffer []byte, entries *batch, s *squeezer) []byte {
	var (
		deltas [chunkEntries]simtime.Time
		hints  [256]uint8 // A delta's index, by its hash. After a collision a delta is listed twice.
		listed uint8
	)
	indexes, last := w.codes(), entries[0].At
	for i := range entries {
		delta := entries[i].At - last
		last = entries[i].At
		hash := uint64(delta) * hashMultiplier >> 56
		index := hints[hash]
		if deltas[index] != delta {
			listed++
			index, hints[hash], deltas[listed] = listed, listed, delta
		}
		indexes[i] = index
	}
	buffer[0] = listed
	data := buffer[:1]
	for _, delta := range deltas[1 : int(listed)+1] {
		data = binary.AppendUvarint(data, uint64(delta))
	}
	return s.squeeze(data, w, 1, false)
}

func (w *workspace) decodeTimes(out *batch, data code, at simtime.Time) {
	var deltas [chunkEntries]simtime.Time
	rest := data[1:]
	for i := range data[0] {
		delta, n := binary.Uvarint(rest)
		deltas[i+1], rest = simtime.Time(delta), rest[n:]
	}
	w.restore(rest, 1)
	for i, index := range w.codes()[:chunkEntries] {
		at += deltas[index]
		out[i].At = at
	}
}

// longestDelta returns the longest time between two entries of a chunk, reading only the dictionary.
func longestDelta(data code) (longest simtime.Time) {
	list := data[1:]
	for range data[0] {
		delta, n := binary.Uvarint(list)
		longest, list = max(longest, simtime.Time(delta)), list[n:]
	}
	return longest
}

// layout says how the bits that change within a chunk are packed: as two fields, leaving out the widest run of constant
// bits between them.
type layout struct {
	size                      int    // In bytes.
	low, high                 uint64 // The fields, in a value.
	lowRotation, highRotation int    // The left rotations that move the fields from the packed form into a value.
}

func layoutOf(changing uint64) layout {
	first := bits.TrailingZeros64(changing) & 63
	gap, gapEnd := 0, 64
	for rest := changing; rest != 0; {
		run := rest &^ (rest + rest&-rest)
		rest &^= run
		if next := bits.TrailingZeros64(rest); rest != 0 && next-bits.Len64(run) > gap {
			gap, gapEnd = next-bits.Len64(run), next
		}
	}
	low := changing & (1<<gapEnd - 1)
	return layout{(bits.Len64(changing) - first - gap + 7) / 8, low, changing &^ low, first, first + gap}
}

// encodeValues writes the mask of the bits that change among entries, and then those bits of each.
func (w *workspace) encodeValues(buffer []byte, entries *batch, changing uint64, s *squeezer) []byte {
	l, codes := layoutOf(changing), w.codes()
	low, high, lowRotation, highRotation := l.low, l.high, -l.lowRotation, -l.highRotation
	switch {
	case l.size == 1 && high == 0: // Most registers, states and data.
		for i := 0; i < chunkEntries-1; i += 2 {
			codes[i] = uint8(bits.RotateLeft64(entries[i].Value, lowRotation))
			codes[i+1] = uint8(bits.RotateLeft64(entries[i+1].Value, lowRotation))
		}
	case l.size == 2: // Data with its strobes. Codes this short can be gathered four at a time.
		for i := 0; i < chunkEntries-3; i += 4 {
			a, b, c, d := entries[i].Value, entries[i+1].Value, entries[i+2].Value, entries[i+3].Value
			lows := a&low | bits.RotateLeft64(b&low, 16) | bits.RotateLeft64(c&low, 32) | bits.RotateLeft64(d&low, 48)
			highs := a&high | bits.RotateLeft64(b&high, 16) | bits.RotateLeft64(c&high, 32) | bits.RotateLeft64(d&high, 48)
			binary.LittleEndian.PutUint64(codes[2*i:2*i+8], bits.RotateLeft64(lows, lowRotation)|bits.RotateLeft64(highs, highRotation))
		}
	default:
		for i := range entries {
			v, at := entries[i].Value, i*l.size
			binary.LittleEndian.PutUint64(codes[at:at+8], bits.RotateLeft64(v&low, lowRotation)|bits.RotateLeft64(v&high, highRotation))
		}
	}
	return s.squeeze(binary.AppendUvarint(buffer[:0], changing), w, l.size, true)
}

// decodeValues reverses encodeValues. anyValue is any value of the chunk, and supplies the bits that do not change.
func (w *workspace) decodeValues(out *batch, data code, anyValue uint64) {
	changing, head := binary.Uvarint(data[:])
	l, constant := layoutOf(changing), anyValue&^changing
	var packed, carried uint64 // carried is all ones if each code is a change to the one before.
	if w.restore(data[head:], l.size) {
		carried = ^carried
	}
	codes := w.codes()[:]
	for i := range out {
		packed = packed&carried ^ word(codes, i*l.size)
		out[i].Value = constant | bits.RotateLeft64(packed, l.lowRotation)&l.low | bits.RotateLeft64(packed, l.highRotation)&l.high
	}
}

// summarize describes a chunk. Flipped leaves out the first entry's change, which depends on the chunk before.
func summarize(entries *batch) Summary {
	largest := entries[0].Value
	anySet, allSet := largest, largest
	for i := 0; i < chunkEntries-3; i += 4 {
		a, b, c, d := entries[i].Value, entries[i+1].Value, entries[i+2].Value, entries[i+3].Value
		anySet, allSet, largest = anySet|a|b|c|d, allSet&a&b&c&d, max(largest, a, b, c, d)
	}
	return Summary{Count: chunkEntries, Flipped: anySet &^ allSet, Max: largest, Last: entries[chunkEntries-1].Value}
}
