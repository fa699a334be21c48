package capture

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"

	"github.com/strobe/strobe/engine"
)

// This file reads Saleae Logic 2's binary export, after Saleae's "Binary Export Format" for versions 0 and 1. Each channel
// is a file of chunks, and a chunk is a first level and the times, in seconds, at which it flips. Version 0 has one chunk.

const (
	saleaeStart       = "<SALEAE>"
	maxSaleaeChannels = 256
)

var saleaeFile = regexp.MustCompile(`(?i)^digital_(\d{1,3})\.bin$`)

// IsSaleaeChannel reports whether a file is named as one channel of Saleae's binary export is.
func IsSaleaeChannel(name string) bool { return saleaeFile.MatchString(name) }

// saleae merges the channels' changes in order of time.
type saleae struct {
	channels []*saleaeChannel
	zero     float64 // The file's time at which the capture begins.
}

// saleaeChannel reads one file, and holds its next change.
type saleaeChannel struct {
	member
	file      io.Closer
	in        *bufio.Reader
	version   int32
	chunks    uint64 // Still to begin.
	flips     uint64 // Still to come in this chunk.
	chunkEnd  float64
	inChunk   bool
	bytesRead uint64

	at    float64 // Infinite after the last change.
	level level
}

// saleaeMembers picks the channels' files from a folder's or a zip's.
func saleaeMembers(members []member) []member {
	return slices.DeleteFunc(slices.Clone(members), func(m member) bool { return !IsSaleaeChannel(path.Base(m.name)) })
}

// listFolder lists a folder's files as members, so that they read as a zip's do.
func listFolder(folder fs.FS) (members []member, err error) {
	entries, err := fs.ReadDir(folder, ".")
	for _, entry := range entries {
		info, err := fs.Stat(folder, entry.Name())
		if err == nil && info.Mode().IsRegular() {
			size := uint64(info.Size())
			members = append(members, member{entry.Name(), size, size, func() (io.ReadCloser, error) { return folder.Open(entry.Name()) }})
		}
	}
	return members, err
}

func openSaleae(members []member, h *header) (format, error) {
	if len(members) > maxSaleaeChannels {
		return nil, fmt.Errorf("it is over the limit of %d channels", maxSaleaeChannels)
	}
	number := func(m member) int {
		n, _ := strconv.Atoi(saleaeFile.FindStringSubmatch(path.Base(m.name))[1])
		return n
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(number(a), number(b)) })
	s := &saleae{}
	for i, m := range members {
		if i > 0 && number(m) == number(members[i-1]) {
			return nil, fmt.Errorf("%s and %s are both channel %d; keep one export", members[i-1].name, m.name, number(m))
		}
		c := &saleaeChannel{member: m, at: math.Inf(-1)}
		if err := c.start(); err != nil {
			return nil, fmt.Errorf("%s: %w", m.name, err)
		}
		s.channels = append(s.channels, c)
		s.zero = min(s.zero, c.at)
		h.channels = append(h.channels, channel{name: "Channel " + strconv.Itoa(number(m)), signal: i})
	}
	h.signals = len(members)
	return s, nil
}

// start reads the file's header and its first level.
func (c *saleaeChannel) start() error {
	file, err := c.open()
	if err != nil {
		return err
	}
	c.file, c.in = file, bufio.NewReader(file)
	var h struct {
		Identifier    [8]byte
		Version, Type int32
	}
	err = c.take(&h)
	switch {
	case err != nil || string(h.Identifier[:]) != saleaeStart:
		return errors.New("it is not Logic 2's binary export")
	case h.Type != 0 || h.Version < 0 || h.Version > 1:
		return fmt.Errorf("it is of version %d and type %d, and Strobe reads digital data of versions 0 and 1; export it as CSV", h.Version, h.Type)
	}
	c.version, c.chunks = h.Version, 1
	if c.version == 1 {
		err = c.take(&c.chunks)
	}
	if err != nil {
		return err
	}
	return c.next()
}

// take reads each of some values in turn.
func (c *saleaeChannel) take(values ...any) error {
	for _, value := range values {
		err := binary.Read(c.in, binary.LittleEndian, value)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return cutOff("it ends before its last change")
		} else if err != nil {
			return err
		}
		c.bytesRead += uint64(binary.Size(value))
	}
	return nil
}

// next moves on to the following change. Between chunks the level is unknown.
func (c *saleaeChannel) next() (err error) {
	before := c.at
	switch {
	case c.flips > 0:
		c.flips--
		c.level ^= high
		err = c.take(&c.at)
	case c.inChunk:
		c.inChunk, c.at = false, max(c.at, c.chunkEnd)
		if c.chunks > 0 {
			c.level = unknown
		}
	case c.chunks > 0:
		err = c.beginChunk()
	default:
		c.at = math.Inf(1)
		return c.file.Close()
	}
	switch {
	case err != nil:
		return err
	case math.IsNaN(c.at) || math.IsInf(c.at, 0):
		return fmt.Errorf("the time before byte %d is not a number", c.bytesRead)
	case c.at < before:
		return fmt.Errorf("the time goes back from %g s to %g s, before byte %d", before, c.at, c.bytesRead)
	}
	return nil
}

func (c *saleaeChannel) beginChunk() error {
	var state uint32
	var rate float64
	fields := []any{&state, &rate, &c.at, &c.chunkEnd, &c.flips}
	if c.version == 0 {
		fields = slices.Delete(fields, 1, 2)
	}
	if err := c.take(fields...); err != nil {
		return err
	}
	if state > 1 {
		return fmt.Errorf("the first level is %d, and must be 0 or 1", state)
	}
	c.chunks--
	c.level, c.inChunk = level(state), true
	return nil
}

func (s *saleae) consumed() (total int64) {
	for _, c := range s.channels {
		total += int64(float64(c.packed) * float64(c.bytesRead) / float64(max(c.size, c.bytesRead)))
	}
	return total
}

func (s *saleae) read(b *board) error {
	for n := 0; n < sliceChanges && !b.full(); n++ {
		soonest := 0
		for i, c := range s.channels {
			if c.at < s.channels[soonest].at {
				soonest = i
			}
		}
		c := s.channels[soonest]
		if math.IsInf(c.at, 1) {
			b.advance(b.now)
			return io.EOF
		}
		picoseconds := math.Round((c.at - s.zero) * float64(engine.Second))
		if picoseconds > float64(engine.Longest) {
			return errTooLong
		}
		if at := engine.Time(picoseconds); at > b.now {
			b.advance(at)
		}
		b.set(soonest, c.level)
		err := c.next()
		if _, isCut := errors.AsType[cutOff](err); isCut {
			b.drop()
			return cutOff(c.name + " ends before its last change")
		} else if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return nil
}
