package capture_test

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

func littleEndian(values ...any) (data []byte) {
	for _, v := range values {
		data, _ = binary.Append(data, binary.LittleEndian, v)
	}
	return data
}

// saleaeChannel writes one bit of samples at 1 MHz. Each chunk is the first sample that it has, and the first that it lacks.
func (s samples) saleaeChannel(bit int, version int32, start float64, chunks ...[2]int) string {
	seconds := func(i int) float64 { return start + float64(i)*1e-6 }
	file := littleEndian([]byte("<SALEAE>"), version, int32(0))
	if version == 1 {
		file = append(file, littleEndian(uint64(len(chunks)))...)
	}
	for _, c := range chunks {
		var flips []float64
		for i := c[0] + 1; i < c[1]; i++ {
			if (s[i]^s[i-1])>>bit&1 != 0 {
				flips = append(flips, seconds(i))
			}
		}
		file = append(file, littleEndian(uint32(s[c[0]]>>bit&1))...)
		if version == 1 {
			file = append(file, littleEndian(1e6)...)
		}
		file = append(file, littleEndian(seconds(c[0]), seconds(c[1]), uint64(len(flips)), flips)...)
	}
	return string(file)
}

// saleaeExport is the name and the content of each file in turn.
func (s samples) saleaeExport(version int32, start float64, chunks ...[2]int) (files []string) {
	for bit := range 16 {
		files = append(files, fmt.Sprintf("export/digital_%d.bin", bit), s.saleaeChannel(bit, version, start, chunks...))
	}
	return append(files, "export/analog_0.bin", "<SALEAE>", "__MACOSX/export/._digital_0.bin", "junk")
}

func byNumber() capture.Options {
	o := capture.Options{Map: map[string]string{}}
	for i, wire := range strings.Split(wireList, ",") {
		o.Map[wire] = fmt.Sprint(i)
	}
	return o
}

func TestSaleaesBinaryExportIsRead(t *testing.T) {
	s := handshakes([]byte("abcde"))
	whole := [2]int{0, len(s)}
	for _, c := range []struct {
		name, want string
		files      []string
	}{
		{"version 0", "abcde", s.saleaeExport(0, 0, whole)},
		{"around a trigger", "abcde", s.saleaeExport(0, -0.25, whole)},
		{"chunks that touch", "abcde", s.saleaeExport(1, 0, [2]int{0, 9}, [2]int{9, len(s)})},
		{"a gap", "abde", s.saleaeExport(1, 0, [2]int{0, 13}, [2]int{18, len(s)})},
	} {
		o, err := tryDecode(zipOf(zip.Deflate, c.files...), byNumber())
		if err != nil || string(payload(o)) != c.want || !o.Passed() || o.Transfers[0].At != 4*engine.Microsecond {
			t.Errorf("%s: %v, %+v", c.name, err, o)
		}
	}

	folder := fstest.MapFS{}
	for bit := range 16 {
		folder[fmt.Sprintf("digital_%d.bin", bit)] = &fstest.MapFile{Data: []byte(s.saleaeChannel(bit, 0, 0, whole))}
	}
	dav := folder["digital_9.bin"]
	dav.Data = dav.Data[:len(dav.Data)-20]
	reader, err := capture.OpenFolder("export", folder, byNumber())
	if err != nil {
		t.Fatal(err)
	}
	o := listen(run.Replay(reader, run.Options{}))
	o.Finish()
	if got := string(payload(o)); got != "abc" || !strings.Contains(fmt.Sprint(reader.Warnings), "digital_9.bin ends before") {
		t.Errorf("a folder with a file cut short gives %q and %q", got, reader.Warnings)
	}
}

func TestABadSaleaeExportNamesTheFileAndTheCause(t *testing.T) {
	s := handshakes([]byte("ab"))
	header := string(littleEndian([]byte("<SALEAE>"), int32(0), int32(0)))
	for want, first := range map[string]string{
		"digital_0.bin: it is not Logic 2's":   "\x00\x01\x02",
		"version 2 and type 100":               string(littleEndian([]byte("<SALEAE>"), int32(2), int32(100))),
		"digital_0.bin: it ends before":        header,
		"the first level is 7":                 header + string(littleEndian(uint32(7), 0.0, 1.0, uint64(0))),
		"is not a number":                      header + string(littleEndian(uint32(0), 0.0, 1.0, uint64(1), math.NaN())),
		"digital_0.bin: the time goes back":    header + string(littleEndian(uint32(0), 0.0, 1.0, uint64(2), 2e-6, 1e-6)),
		"the capture lasts over the limit of ": header + string(littleEndian(uint32(0), 0.0, 1e300, uint64(0))),
	} {
		files := s.saleaeExport(0, 0, [2]int{0, len(s)})
		files[1] = first
		if _, err := tryDecode(zipOf(zip.Store, files...), byNumber()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
