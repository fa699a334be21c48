package ieee1284_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

var pauses = [8]engine.Time{0, 1, 100 * engine.Nanosecond, engine.Microsecond, 2 * engine.Microsecond, 20 * engine.Microsecond, 50 * engine.Millisecond, 2 * engine.Second}

// play makes a sample of each pair of bytes. The first is a pause and a wire to flip or let go; the second, for the
// data lines, is their byte.
func play(script []byte) (samples []engine.Sample) {
	s := engine.Sample{Levels: engine.Levels{Ones: ieee1284.NStrobe | ieee1284.NAutoFd | ieee1284.NInit | ieee1284.NAck | ieee1284.Select | ieee1284.NFault}}
	for pair := range slices.Chunk(script[:len(script)&^1], 2) {
		wire := pair[0] & 0x1F
		wires := byte(len(ieee1284.Wires))
		switch {
		case wire < wires:
			s.Levels.Ones ^= 1 << wire
		case wire < 24:
			s.Levels.Unknown ^= 1 << (pair[1] % wires)
		default:
			s.Levels.Ones = s.Levels.Ones&^ieee1284.Data | ieee1284.Byte(pair[1])
		}
		if pause := pauses[pair[0]>>5]; pause > 0 {
			samples, s.At = append(samples, s), s.At+pause
		}
	}
	return samples
}

// The decoder is set up as for a capture, which takes in all that a simulation does.
func FuzzDecoder(f *testing.F) {
	const negotiate = "h\x00b\x00c\x00d\x00`\x00`\x00b\x00d\x00c\x00"
	f.Add([]byte("xA`\x00a\x00`\x00c\x00c\x00a\x00"), uint32(0), uint16(0), uint8(9))
	f.Add([]byte("x\x30"+negotiate+"b\x00d\x00x\x05`\x00a\x00`\x00a\x00g\x00d\x00c\x00b\x00c\x00"), uint32(0), uint16(42), uint8(9))
	f.Add([]byte("x\x40"+negotiate+"`\x00b\x00a\x00b\x00a\x00g\x00g\x00"), uint32(ieee1284.NInit|ieee1284.Busy), uint16(2000), uint8(9))
	f.Add([]byte("x\x04"+negotiate+"b\x00c\x00b\x00c\x00b\x00c\x00b\x00c\x00h\x00"), uint32(ieee1284.NFault), uint16(0), uint8(1))
	f.Fuzz(func(t *testing.T, script []byte, missing uint32, resolution uint16, mode uint8) {
		samples := play(script[:min(len(script), 1024)])
		d := ieee1284.NewDecoder(engine.New(1 << 20).Scope("cable"))
		if int(mode) < len(ieee1284.Modes) {
			d.Assume(ieee1284.Modes[mode])
		}
		link := ieee1284.Link{Captured: true, Missing: uint64(missing) & ieee1284.All &^ ieee1284.NStrobe, Resolution: engine.Time(resolution) * engine.Nanosecond}
		d.Check(link, func(f engine.Finding) {
			if isMalformed(f) {
				t.Fatalf("%+v", f)
			}
		})
		d.Join(samples)
		for _, s := range samples {
			d.See(s.At, s.Levels)
		}
		if h, held := d.Hold(engine.Longest); held && (h.Wire == 0 || h.Symptom == "" || h.Reason == "") {
			t.Fatalf("%+v", h)
		}
		d.Flush()
		if err := checkOrder(d); err != nil {
			t.Fatal(err)
		}
		for _, e := range edges(d) {
			if text := e.Narrate("h", "p"); text == "" || strings.ContainsAny(text, "{|") {
				t.Fatalf("event %d is told as %q", e.Event(), text)
			}
		}
	})
}
