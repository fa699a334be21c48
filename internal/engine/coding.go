package engine

import (
	"encoding/binary"
	"math/bits"
)

// An entry is coded as two numbers: its step in time, and the bits of its value that flip. A handshake repeats a
// few of each, so a chunk remembers recent ones in two small tables. One byte names a slot in both; a number that
// is not in its table follows, as a byte that gives its shift and length, and then its significant bytes.

const (
	missed = 15 // In place of a slot.
	// slack is how far past a chunk's end its coder may touch, as it moves eight bytes at a time.
	slack         = 8
	maxChunkBytes = chunkEntries*(1+2*9) + slack
)

type recent [16]uint64

func slotOf(n uint64) uint8 { return uint8(min(n*0x9E3779B97F4A7C15>>60, missed-1)) }

// putNumber spells out n at room[at:], and returns where it ends.
func putNumber(room []byte, at int, n uint64) int {
	shift := bits.TrailingZeros64(n|1<<63) & 60 // Whole nibbles.
	n >>= shift
	length := (bits.Len64(n) + 7) >> 3
	room[at] = byte(shift<<2 | length)
	binary.LittleEndian.PutUint64(room[at+1:], n)
	return at + 1 + length
}

func (r *recent) get(data []byte, at int, slot uint8) (n uint64, next int) {
	if slot != missed {
		return r[slot], at
	}
	shift, length := data[at]>>4, int(data[at]&15)
	n = binary.LittleEndian.Uint64(data[at+1:at+9]) & (1<<(8*length) - 1) << (4 * shift)
	r[slotOf(n)] = n
	return n, at + 1 + length
}

// encodeChunk codes entries into room, given the value ahead of them.
func encodeChunk(room []byte, entries []Entry, before uint64) ([]byte, Summary) {
	var steps, flips recent
	var flipped uint64
	least, most, last, at := entries[0].Value, entries[0].Value, entries[0].At, 0
	for _, e := range entries {
		step, flip, head := uint64(e.At-last), e.Value^before, at
		stepSlot, flipSlot := slotOf(step), slotOf(flip)
		if at++; steps[stepSlot] != step {
			steps[stepSlot], stepSlot, at = step, missed, putNumber(room, at, step)
		}
		if flips[flipSlot] != flip {
			flips[flipSlot], flipSlot, at = flip, missed, putNumber(room, at, flip)
		}
		room[head] = stepSlot<<4 | flipSlot
		flipped |= flip
		least, most, last, before = min(least, e.Value), max(most, e.Value), e.At, e.Value
	}
	return room[:at], Summary{Count: len(entries), Flipped: flipped, Min: least, Max: most, Last: before}
}

// decodeChunk appends a chunk's entries to out, given its first time and the value ahead of it.
func decodeChunk(out []Entry, data []byte, e Entry) []Entry {
	var steps, flips recent
	for at := 0; at < len(data); {
		head := data[at]
		step, next := steps.get(data, at+1, head>>4)
		flip, next := flips.get(data, next, head&15)
		e, at = Entry{e.At + Time(step), e.Value ^ flip}, next
		out = append(out, e)
	}
	return out
}
