package capture

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

const (
	maxMetadata = 1 << 20
	maxUnit     = 128 // Bytes of a sample.
)

// sigrok reads the samples of a session file: a zip of metadata, and of samples in one member or several.
type sigrok struct {
	*header
	chunks   []member // Those still to be opened.
	chunk    member
	in       io.ReadCloser
	unpacked uint64 // Of chunk.
	total    uint64
	packed   uint64 // Of the chunks before.
	cut      cutOff

	unit    int    // Bytes of a sample.
	buffer  []byte // The last sample, and then those being read.
	held    int    // Bytes of a sample that straddles two reads.
	samples uint64
}

// openZip reads a sigrok session, or else a DSView session or a zip of Saleae's binary export.
func openZip(file io.ReaderAt, size int64, h *header) (format, error) {
	members, cut, err := listZip(file, size)
	if err != nil {
		return nil, err
	}
	metadata := slices.IndexFunc(members, func(m member) bool { return path.Base(m.name) == "metadata" })
	dsView := slices.IndexFunc(members, func(m member) bool { return m.name == "header" })
	switch {
	case metadata >= 0:
	case len(saleaeMembers(members)) > 0:
		if err := checkExpansion(members, size); err != nil {
			return nil, err
		}
		if cut { // A channel may be missing, and its wire would then be taken for one that was not captured.
			return nil, errors.New("the zip of Saleae's binary export is cut off or damaged")
		}
		return openSaleae(saleaeMembers(members), h)
	case dsView >= 0:
		return openDSView(members, members[dsView], h)
	case slices.ContainsFunc(members, func(m member) bool { return m.name == "meta.json" }):
		return nil, errors.New("it is a Saleae .sal session; export the raw data as CSV or binary")
	case cut:
		return nil, errors.New("the zip is cut off or damaged, and has no metadata to name its channels")
	default:
		return nil, errors.New("the zip has no member named metadata, so it is no sigrok session; " + supportedFormats)
	}
	device, err := readSection(members[metadata], "[device")
	if err != nil {
		return nil, err
	}
	s := &sigrok{header: h}
	if cut {
		s.cut = "the end of the zip is missing"
	}
	stem := strings.TrimSuffix(members[metadata].name, "metadata") + cmp.Or(device["capturefile"], "logic-1")
	if err := s.findChunks(members, stem); err != nil {
		return nil, err
	}
	if err := checkExpansion(s.chunks, size); err != nil {
		return nil, err
	}
	return s, s.describe(device)
}

// readSection returns the keys of the first section of an INI file whose heading starts so.
func readSection(m member, heading string) (map[string]string, error) {
	in, err := m.open()
	var all []byte
	if err == nil {
		all, err = io.ReadAll(io.LimitReader(in, maxMetadata+1))
	}
	if err != nil {
		return nil, fmt.Errorf("the zip's metadata is cut off or damaged: %w", err)
	}
	if len(all) > maxMetadata {
		return nil, fmt.Errorf("the zip's metadata expands past the limit of %d MiB", maxMetadata>>20)
	}
	device, devices := map[string]string{}, 0
	for line := range strings.Lines(strings.TrimPrefix(string(all), "\uFEFF")) {
		key, value, _ := strings.Cut(line, "=")
		key = strings.ToLower(strings.TrimSpace(key))
		if strings.HasPrefix(key, heading) {
			devices++
		} else if devices == 1 {
			device[key] = iniEscapes.Replace(strings.TrimSpace(value))
		}
	}
	return device, nil
}

var iniEscapes = strings.NewReplacer(`\\`, `\`, `\s`, " ")

// findChunks puts the members that hold samples in order of their numbers, up to any gap.
func (s *sigrok) findChunks(members []member, stem string) error {
	numbered := map[int]member{}
	for _, m := range members {
		if m.name == stem {
			s.chunks = []member{m}
			return nil
		}
		if number, ok := strings.CutPrefix(m.name, stem+"-"); ok {
			if n, err := strconv.Atoi(number); err == nil {
				numbered[n] = m
			}
		}
	}
	for n := 1; numbered[n].open != nil; n++ {
		s.chunks = append(s.chunks, numbered[n])
	}
	n := len(s.chunks)
	switch {
	case n == 0 && s.cut != "":
		return errors.New("the zip is cut off before its first sample")
	case n == 0:
		return fmt.Errorf("the session holds no logic samples: it has no member %s", spell.Quote(stem+"-1"))
	case n < len(numbered):
		s.cut = cutOff(fmt.Sprintf("the member %s is missing", spell.Quote(fmt.Sprint(stem, "-", n+1))))
	}
	return nil
}

// describe takes the size of a sample, the rate and the channels from the metadata.
func (s *sigrok) describe(device map[string]string) (err error) {
	s.unit, _ = strconv.Atoi(device["unitsize"])
	if s.unit < 1 || s.unit > maxUnit {
		return fmt.Errorf("metadata: unitsize is %s, and must be from 1 to %d", spell.Quote(device["unitsize"]), maxUnit)
	}
	rate := device["samplerate"]
	statesRate := rate != "" && strings.TrimSuffix(rate, " Hz") != "0"
	if statesRate && s.rate == 0 {
		if s.rate, err = parseRate(rate); err != nil {
			return fmt.Errorf("metadata: %w", err)
		}
	}
	s.needRate()
	s.signals, s.buffer = 8*s.unit, make([]byte, s.unit+sliceBytes/4)
	for bit := range s.signals {
		if name := device["probe"+strconv.Itoa(bit+1)]; name != "" {
			s.channels = append(s.channels, channel{name: name, signal: bit})
		}
	}
	return nil
}

func (s *sigrok) consumed() int64 {
	return int64(s.packed + s.chunk.packed*min(s.unpacked, s.chunk.size)/max(s.chunk.size, 1))
}

func (s *sigrok) read(b *board) error {
	for stop := s.total + 4*sliceBytes; s.total < stop && !b.full(); {
		n, err := s.fill()
		if err := s.scan(b, n); err != nil {
			return err
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fill reads some bytes in after those that are held.
func (s *sigrok) fill() (n int, err error) {
	if s.in == nil {
		if len(s.chunks) == 0 {
			return 0, s.end()
		}
		s.packed += s.chunk.packed
		s.chunk, s.chunks, s.unpacked = s.chunks[0], s.chunks[1:], 0
		if s.in, err = s.chunk.open(); err != nil {
			return 0, fmt.Errorf("%s cannot be unpacked: %w", spell.Quote(s.chunk.name), err)
		}
	}
	n, err = s.in.Read(s.buffer[s.unit+s.held:])
	s.unpacked += uint64(n)
	s.total += uint64(n)
	switch {
	case s.unpacked > maxMemberBytes || s.total > maxZipBytes:
		return 0, fmt.Errorf("the zip expands too far to be a capture: %s goes past the limits", spell.Quote(s.chunk.name))
	case errors.Is(err, io.EOF):
		err = s.in.Close()
		s.in = nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = cutOff(spell.Quote(s.chunk.name) + " ends too soon")
	case err != nil:
		err = fmt.Errorf("%s is damaged, or expands past its stated size: %w", spell.Quote(s.chunk.name), err)
	}
	return n, err
}

func (s *sigrok) end() error {
	switch {
	case s.cut != "":
		return s.cut
	case s.held > 0:
		return cutOff("it ends in the middle of a sample")
	}
	return io.EOF
}

// scan finds the changes among n new bytes. Each byte is compared with the same byte of the sample before.
func (s *sigrok) scan(b *board, n int) error {
	const stride = 64
	count := (s.held + n) / s.unit
	before, now := s.buffer[:count*s.unit], s.buffer[s.unit:][:count*s.unit]
	if s.samples == 0 && count > 0 { // Every bit of the first sample is news.
		for i := range s.unit {
			before[i] = ^now[i]
		}
	}
	for from := 0; from < len(now); from += stride {
		to := min(from+stride, len(now))
		if bytes.Equal(before[from:to], now[from:to]) {
			continue
		}
		for i := from; i < to; i++ {
			if before[i] == now[i] {
				continue
			}
			if err := s.advanceTo(b, s.samples+uint64(i/s.unit)); err != nil {
				return err
			}
			for flipped := before[i] ^ now[i]; flipped != 0; flipped &= flipped - 1 {
				bit := bits.TrailingZeros8(flipped)
				b.set(8*(i%s.unit)+bit, level(now[i]>>bit&1))
			}
		}
	}
	s.samples += uint64(count)
	s.held = (s.held + n) % s.unit
	copy(s.buffer, s.buffer[len(now):][:s.unit+s.held])
	return s.advanceTo(b, s.samples)
}

func (s *sigrok) advanceTo(b *board, sample uint64) error {
	at, err := s.sampleTime(sample)
	if at > b.now {
		b.advance(at)
	}
	return err
}
