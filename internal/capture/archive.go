package capture

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/strobe/strobe/internal/spell"
)

// Limits of a zip. An idle bus packs nearly as well as a bomb does, so they are on sizes and not on ratios.
const (
	maxMembers     = 100_000
	maxMemberBytes = 1 << 30
	maxZipBytes    = 8 << 30
)

// member is one file of a zip.
type member struct {
	name         string
	packed, size uint64 // The size is 0 if it is not known.
	open         func() (io.ReadCloser, error)
}

// listZip lists a zip. If the directory, which comes last, has been cut off, members are sought from the front.
func listZip(file io.ReaderAt, size int64) (members []member, cut bool, err error) {
	z, err := zip.NewReader(file, size)
	if errors.Is(err, zip.ErrFormat) {
		return scanMembers(file, size), true, nil
	}
	if z == nil {
		return nil, false, fmt.Errorf("the zip is damaged: %w", err)
	}
	for _, f := range z.File {
		members = append(members, member{f.Name, f.CompressedSize64, f.UncompressedSize64, f.Open})
	}
	return members, false, nil
}

// localHeader is what comes before each member's name and data.
type localHeader struct {
	Signature              uint32
	Version, Flags, Method uint16
	Modified, CRC          uint32
	Packed, Size           uint32
	Name, Extra            uint16
}

// scanMembers walks the local headers from the front of a zip, as far as they are sound.
func scanMembers(file io.ReaderAt, size int64) (members []member) {
	const (
		signature   = 0x04034b50
		sizesFollow = 1 << 3 // In Flags.
	)
	for at := int64(0); len(members) <= maxMembers; {
		var h localHeader
		in := io.NewSectionReader(file, at, size-at)
		if binary.Read(in, binary.LittleEndian, &h) != nil || h.Signature != signature {
			break
		}
		name := make([]byte, h.Name)
		start := at + int64(binary.Size(h)) + int64(h.Name) + int64(h.Extra)
		if _, err := io.ReadFull(in, name); err != nil || start > size {
			break
		}
		packed, trailer := min(int64(h.Packed), size-start), int64(0)
		if h.Flags&sizesFollow != 0 {
			packed, trailer = findDescriptor(io.NewSectionReader(file, start, size-start)), descriptorBytes
		}
		members = append(members, member{string(name), uint64(packed), uint64(h.Size), func() (io.ReadCloser, error) {
			data := io.NewSectionReader(file, start, packed)
			if h.Method == zip.Store {
				return io.NopCloser(data), nil
			}
			return flate.NewReader(data), nil
		}})
		at = start + packed + trailer
	}
	return members
}

const descriptorBytes = 16

// findDescriptor measures a member whose sizes come after its data. With no descriptor, the member is the rest of the file.
func findDescriptor(data *io.SectionReader) int64 {
	in := bufio.NewReader(data)
	for n := int64(0); ; n++ {
		next, err := in.Peek(descriptorBytes)
		if err != nil {
			return data.Size()
		}
		if string(next[:4]) == "PK\x07\x08" && int64(binary.LittleEndian.Uint32(next[8:])) == n {
			return n
		}
		_, _ = in.Discard(1) // The byte has just been peeked at.
	}
}

// checkExpansion refuses a zip bomb by what its members say of themselves. Reading then enforces those sizes.
func checkExpansion(members []member, fileSize int64) error {
	const refusal = "the zip expands too far to be a capture: "
	var packed, size uint64
	for _, m := range members {
		if m.size > maxMemberBytes {
			return fmt.Errorf(refusal+"%s is %s MiB, over the limit of %d GiB for a member", spell.Quote(m.name), spell.Count(m.size>>20), maxMemberBytes>>30)
		}
		packed += min(m.packed, maxFileBytes)
		size += m.size
	}
	switch {
	case len(members) > maxMembers:
		return fmt.Errorf("the zip is over the limit of %s members", spell.Count(maxMembers))
	case packed > uint64(fileSize):
		return errors.New(refusal + "its members overlap")
	case size > maxZipBytes:
		return fmt.Errorf(refusal+"it holds %s MiB, over the limit of %d GiB", spell.Count(size>>20), maxZipBytes>>30)
	}
	return nil
}
