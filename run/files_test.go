package run_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// runsAndNoise is seeded data with runs of many lengths.
func runsAndNoise(size int) []byte {
	random := rand.New(rand.NewPCG(488, 1284))
	var data []byte
	for len(data) < size {
		data = append(data, bytes.Repeat([]byte{byte(random.Uint32())}, 1+random.IntN(2)*random.IntN(300))...)
	}
	return data[:size]
}

func withFile(t *testing.T, source string, data []byte, set ...bench.Assignment) string {
	b, err := benchtest.Parse(t, fmt.Sprintf("%s\nfiles: {own: {base64: %q}}\n", source, base64.StdEncoding.EncodeToString(data))).With(set...)
	if err != nil {
		t.Fatal(err)
	}
	return b.Source()
}

func memoryOf(o *benchtest.Outcome, name string, address, size int) []byte {
	window := processor.Window{Address: address, Bytes: make([]byte, size+8)}
	window.Seek(o.View(name, o.Sim.Now()))
	return window.Bytes[:window.Written]
}

func TestTheMainExampleSendsAFileOfAnyLength(t *testing.T) {
	example, _ := assets.Example(assets.FirstExample)
	for _, size := range []int{0, 1, 2, 7, 9, 1001, 70_003} {
		data := runsAndNoise(size)
		o := benchtest.Pass(t, withFile(t, example, data, bench.Assignment{Name: "pc.file", Value: "own"}))
		if got := memoryOf(o, "mcu", 0, size); !bytes.Equal(got, data) {
			t.Errorf("of %d bytes %d arrive, or they differ", size, len(got))
		}
	}
}

func starterBench(t *testing.T, device string) (source, script string) {
	source = fmt.Sprintf(`version: 1
parts: {pc: {type: pc}, lpt1: {type: ecp-port}, device: {type: %s}}
links: {isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, device.port]}}`, device)
	b := benchtest.Parse(t, source)
	kind, _ := parts.Builtin.Find(b.Part("device").Type.Name)
	return source, kind.Starter(part.Wiring{Settings: b.Part("lpt1").Settings}).Script
}

func TestStarterScriptsSendTheFile(t *testing.T) {
	for device, size := range map[string]int{"printer": 66_001, "printer, modes: [nibble]": 301, "centronics-printer": 301} {
		source, script := starterBench(t, device)
		data := runsAndNoise(size)
		o := benchtest.Pass(t, withFile(t, source, data, bench.Assignment{Name: "pc.file", Value: "own"}), "pc", script)
		if got := o.Received("device"); !bytes.Equal(got, data) {
			t.Errorf("%s: of %d bytes %d arrive, or they differ", device, size, len(got))
		}
	}
}

func TestAScannerSendsItsPicture(t *testing.T) {
	picture := &image.Gray{Pix: runsAndNoise(91 * 77), Stride: 91, Rect: image.Rect(0, 0, 91, 77)}
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	source, script := starterBench(t, "scanner")
	o := benchtest.Pass(t, withFile(t, source, file.Bytes(), bench.Assignment{Name: "device.file", Value: "own"}), "pc", script)
	if got := memoryOf(o, "pc", 0x10000, len(picture.Pix)); !bytes.Equal(got, picture.Pix) {
		t.Errorf("%d pixels arrive, or they differ", len(got))
	}
}
