package trace

import (
	"encoding/binary"
	"math/bits"

	"github.com/strobe/strobe/engine/simtime"
)

// A chunk's code begins with the bit length of a bound on its time deltas. Then, for each entry that the model did not
// predict, there is one of:
//
//	a step's index, and the step's data
//	the same with runFollows set; then how many predicted entries follow, and their data
//	literal, the time delta as a varint, and the flipped bits as a shift and a varint

const (
	literal    = maxSteps
	runFollows = 0x80
	// maxCodeBytes is more than a chunk of literals takes. It is a power of two, so that masking spares a bounds check.
	maxCodeBytes = 8192
	// overrunBytes is how far past a code's end the codec may read or write, since it moves four bytes at a time.
	overrunBytes = 4
)

// batch is the entries of one chunk.
type batch = [chunkEntries]Entry

type codeBuffer = [maxCodeBytes + overrunBytes]byte

// encode writes the code of entries, which follow last, and returns its size.
func (l *learner) encode(out *codeBuffer, entries *batch, last Entry) (size int) {
	var (
		unfollowed *step // The step of last, if nothing has followed that step yet.
		longest    simtime.Time
	)
	size = 1
	for i := 0; i < chunkEntries; last = entries[i-1] {
		e, s := entries[i], l.find(last, entries[i:])
		i++
		longest = max(longest, e.At-last.At)
		if s == nil {
			size, unfollowed = putLiteral(out, size, last, e), nil
			continue
		}
		if unfollowed != nil {
			l.predict(unfollowed, s)
			unfollowed = nil
		}
		head := size
		out[head] = s.index
		binary.LittleEndian.PutUint32(out[head+1:], s.dataOf(e.Value))
		size += 1 + s.size
		if s.next == unknownStep {
			unfollowed = s
			continue
		}
		run, end := s.putPredicted(entries[i:], e, out, size+1)
		if run > 0 {
			out[head] |= runFollows
			out[size] = byte(run)
			i, size = i+run, end
		}
	}
	out[0] = byte(bits.Len64(uint64(max(longest, l.longestPredicted))))
	return size
}

func putLiteral(out *codeBuffer, at int, last, e Entry) (end int) {
	flipped := e.Value ^ last.Value
	shift := bits.TrailingZeros64(flipped) % 64
	code := out[:at]
	code = append(code, literal)
	code = binary.AppendUvarint(code, uint64(e.At-last.At))
	code = append(code, byte(shift))
	return len(binary.AppendUvarint(code, flipped>>shift))
}

// putPredicted counts the entries that go on as predicted from last, whose step is s, and writes their data from out[end] on.
func (s *step) putPredicted(entries []Entry, last Entry, out *codeBuffer, end int) (count, newEnd int) {
	at, value := last.At, last.Value
	for i, e := range entries {
		s = s.next
		at += s.delta
		if e.At != at {
			return i, end
		}
		value = value&s.keep + s.add
		if s.size == 0 {
			if e.Value != value {
				return i, end
			}
			continue
		}
		data := e.Value ^ value
		if data&s.predicted != 0 {
			return i, end
		}
		end &= maxCodeBytes - 1
		binary.LittleEndian.PutUint32(out[end:end+4], s.dataOf(data))
		value, end = e.Value, end+s.size
	}
	return len(entries), end
}

// decode reverses encode. code has [overrunBytes] to spare.
func (m *model) decode(out *batch, code []byte, last Entry) {
	at := 1
	for i := 0; i < chunkEntries; last = out[i-1] {
		head := code[at]
		at++
		if head == literal {
			out[i], at = readLiteral(code, at, last)
			i++
			continue
		}
		s := m.steps[head&^runFollows]
		at = s.walk(out[i:i+1], last, code, at)
		i++
		if head&runFollows != 0 {
			run := int(code[at])
			at = s.next.walk(out[i:i+run], out[i-1], code, at+1)
			i += run
		}
	}
}

// walk fills out with s and the steps that are predicted to follow it. Their data is at code[at], and ends at code[end].
func (s *step) walk(out []Entry, e Entry, code []byte, at int) (end int) {
	for i := range out {
		e.At += s.delta
		e.Value = e.Value&s.keep + s.add
		if s.size != 0 {
			e.Value ^= uint64(binary.LittleEndian.Uint32(code[at:at+4])) << (s.shift & 63) &^ s.predicted
			at += s.size
		}
		out[i], s = e, s.next
	}
	return at
}

func readLiteral(code []byte, at int, last Entry) (e Entry, end int) {
	delta, n := binary.Uvarint(code[at:])
	shift := code[at+n]
	at += n + 1
	flipped, n := binary.Uvarint(code[at:])
	return Entry{last.At + simtime.Time(delta), last.Value ^ flipped<<shift}, at + n
}

// deltaBound is longer than any time between two entries of a chunk.
func deltaBound(code []byte) uint64 { return 1 << code[0] }
