package gpib_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
)

// Each three bytes are a sample: a pause, the asserted data lines, and the other asserted lines.
func FuzzDecoder(f *testing.F) {
	f.Add([]byte("\x14\x56\x48\x14\x56\x4E\x14\x56\x46\x14A\x08\x14A\x0F\x14A\x07\x14\x00\x41\x16\x02\x41\x1E\x00\x10"), uint16(0), uint16(0))
	f.Add([]byte("\x00\x18\x4A\x15\x18\x44\x15\x40\x0A\x15\x40\x04\x28\x0A\x0E"), uint16(gpib.NRFD), uint16(2000))
	f.Fuzz(func(t *testing.T, script []byte, missing, resolution uint16) {
		d := gpib.NewDecoder(engine.New(1 << 24).Scope("gpib"))
		d.Check(gpib.Link{Missing: uint64(missing) &^ gpib.DAV, Resolution: engine.Time(resolution) * engine.Nanosecond}, func(f engine.Finding) {
			if strings.Contains(f.Text, "%!") || len(f.Wires) == 0 {
				t.Fatalf("%+v", f)
			}
		})
		var at engine.Time
		for s := range slices.Chunk(script[:min(len(script), 3000)/3*3], 3) {
			at += 1 << (s[0] % 42) &^ 1
			d.See(at, engine.Levels{Ones: gpib.All &^ ((uint64(s[1]) | uint64(s[2])<<8) &^ uint64(missing))})
		}
		if h, held := d.Hold(engine.Longest); held && (h.Wire == 0 || h.Symptom == "" || h.Reason == "") {
			t.Fatalf("%+v", h)
		}
		d.Flush()
		for _, c := range []*engine.Column{d.Edges, d.Octets, d.Messages, d.Roles, d.Polls} {
			for i := range c.Len() {
				e := c.Entry(i)
				if i > 0 && e.At < c.Entry(i-1).At {
					t.Fatalf("%s runs backward at entry %d", c.Name, i)
				}
				if lacksWords(d, c, e.Value) {
					t.Fatalf("entry %d of %s has no words", i, c.Name)
				}
			}
		}
	})
}

func lacksWords(d *gpib.Decoder, c *engine.Column, value uint64) bool {
	switch {
	case c == d.Edges:
		return gpib.Edge(value).Narrate() == ""
	case c == d.Octets || value == 0:
		return false
	}
	return d.Text(c, value) == ""
}
