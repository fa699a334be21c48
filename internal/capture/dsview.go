package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// maxDSViewBlock is the bytes in one channel's block. DSView writes 2 MiB.
const maxDSViewBlock = 4 << 20

// openDSView reads DSView's .dsl as a sigrok session. Its member "header" names the channels, and "L-CHANNEL/BLOCK" holds a
// channel's samples, eight to a byte with the first in the lowest bit.
func openDSView(members []member, description member, h *header) (format, error) {
	keys, err := readSection(description, "[header")
	if err != nil {
		return nil, err
	}
	blocks := map[int]map[string]member{} // By channel, then by number.
	for _, m := range members {
		folder, number, _ := strings.Cut(m.name, "/")
		if channel, err := strconv.Atoi(strings.TrimPrefix(folder, "L-")); err == nil && number != "" {
			if blocks[channel] == nil {
				blocks[channel] = map[string]member{}
			}
			blocks[channel][number] = m
		}
	}
	channels := slices.Sorted(maps.Keys(blocks))
	samples, err := strconv.ParseUint(keys["total samples"], 10, 64)
	if err != nil || len(channels) == 0 || len(channels) > wordBits {
		return nil, errors.New("it looks like DSView's, but holds no logic samples in blocks; export it as a VCD")
	}
	unit := (len(channels) + 7) / 8
	device := map[string]string{"unitsize": strconv.Itoa(unit), "samplerate": keys["samplerate"]}
	for bit, channel := range channels {
		device["probe"+strconv.Itoa(bit+1)] = keys["probe"+strconv.Itoa(channel)]
	}
	s := &sigrok{header: h}
	for n := 0; samples > 0; n++ {
		var planes []member
		for _, channel := range channels {
			planes = append(planes, blocks[channel][strconv.Itoa(n)])
		}
		if slices.ContainsFunc(planes, func(m member) bool { return m.size == 0 || m.size != planes[0].size }) {
			s.cut = cutOff(fmt.Sprintf("block %d of a channel is missing", n))
			break
		}
		if planes[0].size > maxDSViewBlock {
			return nil, fmt.Errorf("%s is over the limit of %d MiB", spell.Quote(planes[0].name), maxDSViewBlock>>20)
		}
		count := min(8*planes[0].size, samples)
		samples -= count
		s.chunks = append(s.chunks, member{planes[0].name, planes[0].packed * uint64(len(planes)), count * uint64(unit), func() (io.ReadCloser, error) {
			return interleave(planes, int(count), unit)
		}})
	}
	return s, s.describe(device)
}

// interleave turns a block of each channel into samples of all channels.
func interleave(planes []member, count, unit int) (io.ReadCloser, error) {
	samples, plane := make([]byte, count*unit), make([]byte, (count+7)/8)
	for channel, m := range planes {
		in, err := m.open()
		if err != nil {
			return nil, err
		}
		_, err = io.ReadFull(in, plane)
		if err := errors.Join(err, in.Close()); err != nil {
			return nil, err
		}
		for i := range count {
			samples[i*unit+channel/8] |= plane[i/8] >> (i % 8) & 1 << (channel % 8)
		}
	}
	return io.NopCloser(bytes.NewReader(samples)), nil
}
