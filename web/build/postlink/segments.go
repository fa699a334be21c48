package postlink

import (
	"cmp"
	"encoding/binary"
	"slices"
)

const activeSegment = 0

// longestGap is the most zeros that are written out to join two segments.
const longestGap = 4096

// segment is bytes that a module's memory starts with. The rest of the memory starts as zeros.
type segment struct {
	address uint64
	data    []byte
}

// joinSegments rewrites the data section as a few long segments. Go's linker cuts the data into
// 100,000 segments to leave out runs of zeros, but zeros compress to almost nothing, and the segments' addresses do not.
func joinSegments(section []byte) ([]byte, error) {
	segments, err := readSegments(section)
	return writeSegments(join(segments)), err
}

func join(segments []segment) (joined []segment) {
	// The linker writes some out of order, and the zeros of a gap must not be written over those.
	slices.SortStableFunc(segments, func(a, b segment) int { return cmp.Compare(a.address, b.address) })
	var end uint64
	for _, s := range segments {
		if len(joined) == 0 || s.address < end || s.address > end+longestGap {
			joined, end = append(joined, segment{address: s.address}), s.address
		}
		last := &joined[len(joined)-1]
		last.data = append(last.data, make([]byte, s.address-end)...)
		last.data = append(last.data, s.data...)
		end = s.address + uint64(len(s.data))
	}
	return joined
}

func readSegments(section []byte) (segments []segment, err error) {
	in := reader{rest: section}
	for range in.number() {
		kind, first := in.number(), in.number()
		address, last := in.number(), in.number()
		data := in.bytes(in.number())
		hasConstantAddress := kind == activeSegment && first == opI32Const && last == opEnd
		if in.failed || !hasConstantAddress {
			return nil, errModule
		}
		segments = append(segments, segment{address, data})
	}
	return segments, nil
}

func writeSegments(segments []segment) []byte {
	out := binary.AppendUvarint(nil, uint64(len(segments)))
	for _, s := range segments {
		out = append(out, activeSegment, opI32Const)
		out = appendSigned(out, s.address)
		out = append(out, opEnd)
		out = binary.AppendUvarint(out, uint64(len(s.data)))
		out = append(out, s.data...)
	}
	return out
}
