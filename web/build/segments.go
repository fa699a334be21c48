package main

import (
	"encoding/binary"
	"errors"
	"slices"
)

// The parts of WebAssembly's binary format that are read here (the core specification, 5.5.2 and 5.5.14).
const (
	headerBytes      = 8
	dataSection      = 11
	dataCountSection = 12
	activeSegment    = 0
	opConst, opEnd   = 0x41, 0x0B
)

// longestGap is the most zeros that are written out to join two segments.
const longestGap = 4096

var errModule = errors.New("the linker's WebAssembly module has a form that this build does not know")

// segment is bytes that a module's memory starts with. The rest of the memory starts as zeros.
type segment struct {
	address uint64
	data    []byte
}

// joinSegments returns a module whose memory starts the same, from a few long segments. Go's linker cuts the data into
// 100,000 segments to leave out runs of zeros, but zeros compress to almost nothing, and the segments' addresses do not.
func joinSegments(module []byte) ([]byte, error) {
	in := reader{rest: module}
	out := slices.Clone(in.bytes(headerBytes))
	for len(in.rest) > 0 && !in.failed {
		id := in.number()
		section := in.bytes(in.number())
		switch id {
		case dataCountSection: // The code would then name segments by their numbers.
			return nil, errModule
		case dataSection:
			segments, err := readSegments(section)
			if err != nil {
				return nil, err
			}
			section = writeSegments(join(segments))
		}
		out = binary.AppendUvarint(out, id)
		out = binary.AppendUvarint(out, uint64(len(section)))
		out = append(out, section...)
	}
	if in.failed {
		return nil, errModule
	}
	return out, nil
}

func join(segments []segment) (joined []segment) {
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
		if in.failed || kind != activeSegment || first != opConst || last != opEnd {
			return nil, errModule
		}
		segments = append(segments, segment{address, data})
	}
	return segments, nil
}

func writeSegments(segments []segment) []byte {
	out := binary.AppendUvarint(nil, uint64(len(segments)))
	for _, s := range segments {
		out = append(out, activeSegment, opConst)
		out = binary.AppendUvarint(out, s.address)
		if last := len(out) - 1; out[last]&0x40 != 0 { // An address is signed, and that bit would be its sign.
			out = append(out[:last], out[last]|0x80, 0)
		}
		out = append(out, opEnd)
		out = binary.AppendUvarint(out, uint64(len(s.data)))
		out = append(out, s.data...)
	}
	return out
}

// reader takes a module apart. Past the end it gives zeros, and sets failed.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number() uint64 {
	value, n := binary.Uvarint(r.rest)
	if n <= 0 {
		r.failed = true
		return 0
	}
	r.rest = r.rest[n:]
	return value
}

func (r *reader) bytes(n uint64) []byte {
	if n > uint64(len(r.rest)) {
		r.failed = true
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}
