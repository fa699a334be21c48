package render

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// BenchmarkLayout lays out cabled pairs that lie scattered, so that most cables need a route.
func BenchmarkLayout(b *testing.B) {
	for _, pairs := range []int{4, 16, 64} {
		places := rand.New(rand.NewPCG(1, 2)).Perm(2 * pairs)
		pos := func(i int) string { return fmt.Sprintf("[%d, %d]", places[i]%8*340, places[i]/8*340) }
		parts, links := "version: 1\nparts:\n", "links:\n"
		for i := range pairs {
			parts += fmt.Sprintf("  h%d: {type: ecp-port, pos: %s}\n  p%d: {type: printer, pos: %s}\n", i, pos(2*i), i, pos(2*i+1))
			links += fmt.Sprintf("  c%d: {ends: [h%d.port, p%d.port]}\n", i, i, i)
		}
		scattered := benchtest.Parse(b, parts+links)
		b.Run(fmt.Sprint(2*pairs, " parts"), func(b *testing.B) {
			for b.Loop() {
				NewLayout(scattered, nil)
			}
		})
	}
}
