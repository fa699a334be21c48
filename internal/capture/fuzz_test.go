package capture_test

import (
	"archive/zip"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/run"
)

// checkAnyFile requires that a file is refused in words that name it, or decodes with its transfers in order, and
// alike from a pipe that gives it in pieces.
func checkAnyFile(t *testing.T, file, channelMap string) {
	options := capture.Options{Map: pairs(channelMap)}
	var o *benchtest.Outcome
	var err error
	fuzztest.Allocates(t, 256*fuzztest.MiB, func() { o, err = tryDecode(file, options) })
	if err != nil {
		fuzztest.Readable(t, err, file+channelMap)
		if !strings.HasPrefix(err.Error(), "capture:") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		return
	}
	pipe, err := capture.OpenStream("capture", fuzztest.InPieces(file, uint64(len(file))), options)
	if err != nil {
		t.Fatalf("only from a pipe: %v", err)
	}
	piped := listen(run.Replay(pipe, run.Options{}))
	piped.Finish()
	if d := difference(piped.Transfers, o.Transfers); d != "" {
		t.Fatalf("from a pipe: %s", d)
	}
	for i, x := range o.Transfers {
		if x.At < 0 || x.At > o.Sim.Now() || i > 0 && len(o.Bench.Links) == 1 && x.At < o.Transfers[i-1].At {
			t.Fatalf("transfer %d of a capture that ends at %v is %+v", i, o.Sim.Now(), x)
		}
	}
}

func addForms(f *testing.F, wanted func(name string) bool) {
	for name, file := range handshakes([]byte("a")).forms() {
		if wanted(name) {
			f.Add(file, "")
		}
	}
}

// addFiles seeds a target with the files of testdata that match a pattern.
func addFiles(f *testing.F, pattern string) {
	paths, _ := filepath.Glob("testdata/people/" + pattern)
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(file), "")
	}
}

func FuzzVCD(f *testing.F) {
	addFiles(f, "*.vcd")
	addForms(f, func(name string) bool { return strings.HasPrefix(name, "VCD") })
	f.Add(recordExample(f, "nibble-mode").vcd[:3000], "nInit=none")
	f.Add(declaring("a|bus [0:7],b|clk,b|busy")+"#0 b1 i0 1i1 #5 0i1 $dumpoff xi1 $end #9\n", "D=a.bus,STB=!clk")
	f.Add(declaring("a|d [7:0],a|/STB,b|write,b|wait,c|x_dav")+"#0 1i1\n", "")
	f.Fuzz(checkAnyFile)
}

func FuzzCSV(f *testing.F) {
	addFiles(f, "*.csv")
	addForms(f, func(name string) bool { return !strings.HasPrefix(name, "VCD") && !strings.HasPrefix(name, "session") })
	f.Add("0,1,1\n1,0,1\n", "D=none,nStrobe=1")
	f.Fuzz(checkAnyFile)
}

// A mutated zip seldom keeps its checksums, so its members are mutated too, and packed afresh.
func FuzzSigrok(f *testing.F) {
	s := handshakes([]byte("ab"))
	f.Add(s.session(3), metadata("=", "samplerate=24 MHz\n", 2), s.bytes(2))
	f.Add(s.oldSession(zip.Deflate, "")[:300], "[device 1]\nunitsize=1\nprobe1=STB\nprobe2=Busy\nprobe3=D0\nprobe4=D1\nprobe5=D2\nprobe6=D3\n", []byte{1, 0, 2, 3, 1})
	f.Fuzz(func(t *testing.T, file, metadata string, data []byte) {
		checkAnyFile(t, file, "")
		checkAnyFile(t, zipOf(zip.Store, "metadata", metadata, "logic-1-1", string(data[:len(data)/2]), "logic-1-2", string(data[len(data)/2:])), "")
	})
}

// The samples are dealt out evenly, as two blocks for each of twelve channels.
func FuzzDSView(f *testing.F) {
	const channels, blocks = 12, 2
	header := "[version]\nversion = 2\n[header]\ntotal samples = 32\nsamplerate = 1 MHz\n"
	for channel, name := range strings.Fields("D0 D1 D2 D3 D4 D5 D6 D7 nStrobe Busy nAck nInit") {
		header += fmt.Sprintf("probe%d = %s\n", channel, name)
	}
	f.Add(header, strings.Repeat("\x0F\xF0\xFF\x00", 8)+"\xF3\xF3\xF3\xF3\x38\x38\x38\x38\xDF\xDF\xDF\xDF\xFF\xFF\xFF\xFF", "L-0/2", uint16(0))
	f.Fuzz(func(t *testing.T, header, samples, oneMore string, cut uint16) {
		members, size := []string{"header", header, oneMore[:min(len(oneMore), 99)], samples}, len(samples)/(channels*blocks)
		for i := range channels * blocks {
			members = append(members, fmt.Sprintf("L-%d/%d", i/blocks, i%blocks), samples[i*size:][:size])
		}
		file := zipOf(zip.Store, members...)
		checkAnyFile(t, file[:max(len(file)-int(cut), 0)], "")
	})
}

// A file in a gzip may end anywhere, and so may the gzip.
func FuzzGzip(f *testing.F) {
	s := handshakes([]byte("a"))
	for _, file := range []string{s.vcd("1us", 1), s.sigrokCSV(), s.session(2)} {
		f.Add(file, uint16(0))
		f.Add(file, uint16(20))
	}
	var packed strings.Builder
	packer := gzip.NewWriter(&packed)
	f.Fuzz(func(t *testing.T, file string, cut uint16) {
		packed.Reset()
		packer.Reset(&packed)
		_, _ = packer.Write([]byte(file)) // A Builder takes all.
		_ = packer.Close()
		checkAnyFile(t, packed.String()[:max(packed.Len()-int(cut), 0)], "")
	})
}
