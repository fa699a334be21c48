package engine

import (
	"encoding/binary"
	"math/bits"
)

// A chunk's times and values are coded apart, each at one size for the whole chunk, so that the coder has next to no
// branch that depends on them.

const (
	// slack is how far past a chunk's end its coder may touch, as it moves eight bytes at a time.
	slack         = 8
	maxValueBytes = binary.MaxVarintLen64 + chunkEntries*8 + slack
	maxTimeBytes  = chunkEntries * (1 + binary.MaxVarintLen64)
)

// batch is the entries of one chunk.
type batch = [chunkEntries]Entry

// encodeTimes lists the steps between entries, of which a handshake has few. Ahead of the list, a byte for each
// entry gives its step's place in it. Place 0 is a step of 0.
func encodeTimes(room []byte, entries *batch) []byte {
	var (
		steps  [chunkEntries]Time
		hints  [256]uint8 // A step's place, by its hash. One whose hint was lost is listed again.
		listed uint8
	)
	places, last := (*[chunkEntries]byte)(room), entries[0].At
	for i := range entries {
		step := entries[i].At - last
		last = entries[i].At
		hash := uint64(step) * golden >> 56
		place := hints[hash]
		if steps[place] != step {
			listed++
			place, hints[hash], steps[listed] = listed, listed, step
		}
		places[i] = place
	}
	data := room[:chunkEntries]
	for _, step := range steps[1 : int(listed)+1] {
		data = binary.AppendUvarint(data, uint64(step))
	}
	return data
}

func decodeTimes(out *batch, data []byte, at Time) {
	var steps [chunkEntries]Time
	for i, list := 1, data[chunkEntries:]; len(list) > 0; i++ {
		step, n := binary.Uvarint(list)
		steps[i], list = Time(step), list[n:]
	}
	for i, place := range data[:chunkEntries] {
		at += steps[place]
		out[i].At = at
	}
}

// longestStep reads the list of steps alone.
func longestStep(data []byte) (longest Time) {
	for list := data[chunkEntries:]; len(list) > 0; {
		step, n := binary.Uvarint(list)
		longest, list = max(longest, Time(step)), list[n:]
	}
	return longest
}

// layout says how a value's changing bits make a code: as two fields, which leave out the widest gap.
type layout struct {
	size              int    // In bytes.
	low, high         uint64 // The fields, in a value.
	lowTurn, highTurn int    // The rotations that take them there from the code.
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
func encodeValues(room []byte, entries *batch, changing uint64) []byte {
	l, head := layoutOf(changing), binary.PutUvarint(room, changing)
	codes := (*[chunkEntries*8 + slack]byte)(room[head:])
	low, high, lowTurn, highTurn := l.low, l.high, -l.lowTurn, -l.highTurn
	switch {
	case l.size == 1 && high == 0: // Most registers, states and data.
		for i := 0; i < chunkEntries-1; i += 2 {
			codes[i] = uint8(bits.RotateLeft64(entries[i].Value, lowTurn))
			codes[i+1] = uint8(bits.RotateLeft64(entries[i+1].Value, lowTurn))
		}
	case l.size == 2: // Data with its strobes. Codes this short can be gathered four at a time.
		for i := 0; i < chunkEntries-3; i += 4 {
			a, b, c, d := entries[i].Value, entries[i+1].Value, entries[i+2].Value, entries[i+3].Value
			lows := a&low | bits.RotateLeft64(b&low, 16) | bits.RotateLeft64(c&low, 32) | bits.RotateLeft64(d&low, 48)
			highs := a&high | bits.RotateLeft64(b&high, 16) | bits.RotateLeft64(c&high, 32) | bits.RotateLeft64(d&high, 48)
			binary.LittleEndian.PutUint64(codes[2*i:2*i+8], bits.RotateLeft64(lows, lowTurn)|bits.RotateLeft64(highs, highTurn))
		}
	default:
		for i := range entries {
			v, at := entries[i].Value, i*l.size
			binary.LittleEndian.PutUint64(codes[at:at+8], bits.RotateLeft64(v&low, lowTurn)|bits.RotateLeft64(v&high, highTurn))
		}
	}
	return room[:head+chunkEntries*l.size]
}

// decodeValues takes the bits that do not change from any one of the values.
func decodeValues(out *batch, data []byte, anyValue uint64) {
	changing, head := binary.Uvarint(data)
	l, steady := layoutOf(changing), anyValue&^changing
	for i := range out {
		at := head + i*l.size
		code := binary.LittleEndian.Uint64(data[at : at+8])
		out[i].Value = steady | bits.RotateLeft64(code, l.lowTurn)&l.low | bits.RotateLeft64(code, l.highTurn)&l.high
	}
}

// summarize leaves out what the first entry flips.
func summarize(entries *batch) Summary {
	most := entries[0].Value
	some, every := most, most
	for i := 0; i < chunkEntries-3; i += 4 {
		a, b, c, d := entries[i].Value, entries[i+1].Value, entries[i+2].Value, entries[i+3].Value
		some, every, most = some|a|b|c|d, every&a&b&c&d, max(most, a, b, c, d)
	}
	return Summary{Count: chunkEntries, Flipped: some &^ every, Max: most, Last: entries[chunkEntries-1].Value}
}
