package capture_test

import (
	"archive/zip"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/capture"
)

// survive holds any file to this: it is refused in words, or decodes with its transfers in order.
func survive(t *testing.T, file, byHand string) {
	o, err := tryDecode(file, capture.Options{Map: pairs(byHand)})
	if err != nil {
		if text := err.Error(); strings.ContainsAny(text, "\x00\x1B") || strings.Contains(text, "%!") && !strings.Contains(file+byHand, "%!") {
			t.Fatalf("%q", text)
		}
		return
	}
	for i, x := range o.Transfers {
		if x.At < 0 || x.At > o.Sim.Now() || i > 0 && len(o.Bench.Links) == 1 && x.At < o.Transfers[i-1].At {
			t.Fatalf("transfer %d of a capture that ends at %v is %+v", i, o.Sim.Now(), x)
		}
	}
}

func addForms(f *testing.F, wanted func(name string) bool) {
	for name, file := range talk([]byte("a")).forms() {
		if wanted(name) {
			f.Add(file, "")
		}
	}
}

func FuzzVCD(f *testing.F) {
	addForms(f, func(name string) bool { return strings.HasPrefix(name, "VCD") })
	f.Add(recordExample(f, "nibble-mode").vcd[:3000], "nInit=none")
	f.Add(declaring("a|bus [0:7],b|clk,b|busy")+"#0 b1 i0 1i1 #5 0i1 $dumpoff xi1 $end #9\n", "D=a.bus,STB=!clk")
	f.Add(declaring("a|d [7:0],a|/STB,b|write,b|wait,c|x_dav")+"#0 1i1\n", "")
	f.Fuzz(survive)
}

func FuzzCSV(f *testing.F) {
	addForms(f, func(name string) bool { return !strings.HasPrefix(name, "VCD") && !strings.HasPrefix(name, "session") })
	f.Add("0,1,1\n1,0,1\n", "D=none,nStrobe=1")
	f.Fuzz(survive)
}

// A mutated zip seldom keeps its checksums, so its members are mutated too, and packed afresh.
func FuzzSigrok(f *testing.F) {
	s := talk([]byte("ab"))
	f.Add(s.session(3), metadata("=", "samplerate=24 MHz\n", 2), s.bytes(2))
	f.Add(s.oldSession(zip.Deflate, "")[:300], "[device 1]\nunitsize=1\nprobe1=STB\nprobe2=Busy\nprobe3=D0\nprobe4=D1\nprobe5=D2\nprobe6=D3\n", []byte{1, 0, 2, 3, 1})
	f.Fuzz(func(t *testing.T, file, metadata string, data []byte) {
		survive(t, file, "")
		survive(t, zipOf(zip.Store, "metadata", metadata, "logic-1-1", string(data[:len(data)/2]), "logic-1-2", string(data[len(data)/2:])), "")
	})
}
