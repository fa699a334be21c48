package trace

import (
	"encoding/binary"
	"math/bits"
)

// A handshake goes round the same few steps, and only its data is new. So each byte of a chunk's codes is XORed with
// the byte one round before, and only the results that are not zero are stored. For each 64 bytes there is a mask of
// the words that are not zero, and for each such word a mask of its bytes that are not, and then those bytes.

const (
	wordBytes = 8
	lineBytes = 8 * wordBytes
	// maxPeriod is the longest round that is looked for, in entries.
	maxPeriod = 64
	// lead is the zeros before a chunk's codes, which its first round is compared with.
	lead = (maxPeriod + 1) * wordBytes
	// maxSqueezedBytes is the size of the longest codes with their method and every mask.
	maxSqueezedBytes = 1 + chunkEntries*wordBytes/lineBytes*(1+8+lineBytes)
	// A column's method is chosen at these chunks, and again at each multiple of the last. A short column is not worth a trial.
	firstTrial, secondTrial, laterTrials = 4, 32, 512
)

// workspace holds the codes of one chunk, each of the same size, after [lead] zeros.
type workspace [lead + chunkEntries*wordBytes + overrunBytes]byte

func (w *workspace) codes() *[chunkEntries*wordBytes + overrunBytes]byte {
	return (*[chunkEntries*wordBytes + overrunBytes]byte)(w[lead:])
}

// method says how codes are squeezed. Its low bits are the period in entries, and 0 stores the codes as they are.
type method uint8

// byChange is set in a method that squeezes each code's XOR with the one before. That suits wires, which hold their data
// through the steps of a round, and counters.
const byChange method = 0x80

func (m method) period() int { return int(m &^ byChange) }

// distance is how many bytes back a byte is compared. It is at least a word, so that whole words can be restored at once.
func (m method) distance(size int) int {
	round := m.period() * size
	return (wordBytes + round - 1) / round * round
}

func word(data []byte, at int) uint64 { return binary.LittleEndian.Uint64(data[at : at+wordBytes]) }

// nonzeroBytes has the top bit set in each byte of x that is not zero.
func nonzeroBytes(x uint64) uint64 {
	const low = 0x7F7F7F7F7F7F7F7F
	return (x&low + low | x) &^ low
}

// takeChanges replaces each code by its XOR with the one before.
func (w *workspace) takeChanges(size int) {
	for line := lead + chunkEntries*size - lineBytes; line >= lead; line -= lineBytes {
		now, before := (*[lineBytes]byte)(w[line:]), (*[lineBytes]byte)(w[line-size:])
		for at := lineBytes - wordBytes; at >= 0; at -= wordBytes {
			binary.LittleEndian.PutUint64(now[at:at+wordBytes], word(now[:], at)^word(before[:], at))
		}
	}
}

// squeezer squeezes the times or the values of one column, by the method that did best at its last trial.
type squeezer struct {
	method method
	chunks int
}

// squeeze appends the workspace's codes of size bytes to out, which has room for them. The codes are spoiled.
func (s *squeezer) squeeze(out []byte, w *workspace, size int, mayTakeChanges bool) []byte {
	if size == 0 {
		return append(out, 0)
	}
	s.chunks++
	if s.chunks == firstTrial || s.chunks == secondTrial || s.chunks%laterTrials == 0 {
		s.method = w.bestMethod(size, mayTakeChanges)
	}
	out = append(out, byte(s.method))
	if s.method == 0 {
		return append(out, w.codes()[:chunkEntries*size]...)
	}
	if s.method&byChange != 0 {
		w.takeChanges(size)
	}
	return w.appendDifferences(out, size, s.method.distance(size))
}

func (w *workspace) appendDifferences(out []byte, size, distance int) []byte {
	n, room := len(out), out[:cap(out)]
	for line := lead; line < lead+chunkEntries*size; line += lineBytes {
		now, before := (*[lineBytes]byte)(w[line:]), (*[lineBytes]byte)(w[line-distance:])
		head, words := n, byte(0)
		n++
		for at := 0; at <= lineBytes-wordBytes; at += wordBytes {
			words >>= 1
			x := word(now[:], at) ^ word(before[:], at)
			if x == 0 {
				continue
			}
			words |= 0x80
			differing := nonzeroBytes(x) >> 7
			room[n] = byte(differing * 0x0102040810204080 >> 56) // This gathers the lowest bit of each byte.
			for n++; differing != 0; n++ {
				room[n] = byte(x >> (bits.TrailingZeros64(differing) & 63))
				differing &= differing - 1
			}
		}
		room[head] = words
	}
	return room[:n]
}

func (w *workspace) bestMethod(size int, mayTakeChanges bool) method {
	// Squeezing takes time, so it must save an eighth.
	best, least := w.bestPeriod(size, chunkEntries*size*7/8)
	if !mayTakeChanges {
		return best
	}
	changes := *w
	changes.takeChanges(size)
	if other, _ := changes.bestPeriod(size, least); other != 0 {
		return other | byChange
	}
	return best
}

// bestPeriod returns the method that squeezes the codes into the fewest bytes, or 0 if none takes fewer than limit.
func (w *workspace) bestPeriod(size, limit int) (best method, least int) {
	least = limit
	for m := method(1); m <= maxPeriod; m++ {
		distance, cost := m.distance(size), chunkEntries*size/lineBytes
		for at := lead; at < lead+chunkEntries*size && cost < least; at += wordBytes {
			if x := word(w[:], at) ^ word(w[:], at-distance); x != 0 {
				cost += 1 + bits.OnesCount64(nonzeroBytes(x))
			}
		}
		if cost < least {
			best, least = m, cost
		}
	}
	return best, least
}

// restore reverses squeeze, except that it leaves changes as they are, and reports whether the codes are changes.
func (w *workspace) restore(data []byte, size int) (changes bool) {
	m := method(data[0])
	if m == 0 {
		copy(w.codes()[:chunkEntries*size], data[1:])
		return false
	}
	n, distance := 1, m.distance(size)
	for line := lead; line < lead+chunkEntries*size; line += lineBytes {
		now, before := (*[lineBytes]byte)(w[line:]), (*[lineBytes]byte)(w[line-distance:])
		words := data[n]
		n++
		for at := 0; at <= lineBytes-wordBytes; at += wordBytes {
			x := word(before[:], at)
			if words&1 != 0 {
				differing := uint64(data[n])
				for n++; differing != 0; n++ {
					x ^= uint64(data[n]) << (8 * bits.TrailingZeros64(differing) & 63)
					differing &= differing - 1
				}
			}
			binary.LittleEndian.PutUint64(now[at:at+wordBytes], x)
			words >>= 1
		}
	}
	return m&byChange != 0
}
