package benchtest

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts"
)

// Assemble adds a part of each type and links pairs of ports, as the page does, so with their starter scripts.
func Assemble(t T, types []string, links ...string) *bench.Bench {
	t.Helper()
	b := Parse(t, bench.Empty)
	edit := func(ops []bench.Op, err error) {
		t.Helper()
		if err == nil {
			ops, err = b.WithStarters(ops)
		}
		if err == nil {
			b, _, err = b.Apply(ops...)
		}
		if err != nil {
			t.Fatalf("the edit was refused: %v", err)
		}
	}
	for _, name := range types {
		kind, err := parts.Find(name)
		edit([]bench.Op{b.Add(kind, bench.Pos{})}, err)
	}
	for pair := range slices.Chunk(links, 2) {
		from, _ := b.FindEnd(pair[0])
		to, _ := b.FindEnd(pair[1])
		edit(b.Connect(from, to))
	}
	return b
}
