package render

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/strobe/strobe/bench"
)

func TestPlainWiresKeepClearOfPartsAndOfOneAnother(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 2))
	for range 50 {
		source := "version: 1\nparts:\n"
		for i, rest := range []string{
			`cd1283, wires: "GP0=a, GP1=b, EBDIR=c"`, `wd9914, wires: "TR=d, RESET*=a"`, "mcu, wires: IRQ3=d",
			"button, wires: pin=a", "lamp, wires: pin=b", "lamp, wires: pin=c",
		} {
			source += fmt.Sprintf("  p%d: {type: %s, pos: [%d, %d]}\n", i, rest, 300*i, random.IntN(600))
		}
		b, err := bench.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		l := NewLayout(b, nil)
		if len(l.wires) != 4 {
			t.Fatalf("%d wires are placed", len(l.wires))
		}
		for i, w := range l.wires {
			for name, box := range l.Boxes {
				if box.Overlaps(w.Rect) {
					t.Errorf("wire %s lies on %s in\n%s", w.name, name, source)
				}
			}
			for _, other := range l.wires[:i] {
				if other.Inset(1).Overlaps(w.Rect) {
					t.Errorf("wire %s lies on %s in\n%s", w.name, other.name, source)
				}
			}
			if l.Bounds().Y > w.Y {
				t.Errorf("wire %s is outside the bench's bounds", w.name)
			}
		}
	}
}
