package trace

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strobe/strobe/engine/simtime"
)

// recordRounds fills two traces alike, with stretches of noise and of rounds. The first has its rounds repeated.
func recordRounds(random *rand.Rand, budget int) (repeated, spelt *Column, end simtime.Time) {
	repeated, spelt = New(&end, budget).NewColumn("", ""), New(&end, 1<<30).NewColumn("", "")
	add := func(value uint64) {
		end += simtime.Time(random.IntN(50))
		repeated.Add(end, value)
		spelt.Add(end, value)
	}
	for range 4 {
		for range random.IntN(3 * chunkEntries) {
			add(random.Uint64N(1000))
		}
		add(7)
		mark, first, start := repeated.trace.Mark(), spelt.Len(), end
		for range []int{0, 1, 3, 6, chunkEntries - 1, chunkEntries}[random.IntN(6)] {
			add(random.Uint64() >> random.IntN(64))
		}
		add(7)
		length, period := spelt.Len()-first, end-start+1
		n := random.IntN(6*groupEntries) / length
		mark.Repeat(n, period)
		for i := range n * length {
			e := spelt.Entry(first + i)
			spelt.Add(e.At+period, e.Value)
		}
		end += simtime.Time(n) * period
		spelt.Pack()
		repeated.Pack()
	}
	return repeated, spelt, end
}

func TestARepeatReadsAsItsEntriesWould(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		repeated, spelt, end := recordRounds(random, []int{1 << 30, 20_000}[seed%2])
		if repeated.Len() != spelt.Len() {
			t.Fatalf("seed %d: %d entries, want %d", seed, repeated.Len(), spelt.Len())
		}
		for i := repeated.First(); i < spelt.Len(); i++ {
			if got, want := repeated.Entry(i), spelt.Entry(i); got != want {
				t.Fatalf("seed %d: entry %d is %v, want %v", seed, i, got, want)
			}
		}
		horizon := repeated.trace.Horizon()
		for step := simtime.Time(1); step < end; step *= 3 {
			from := horizon + simtime.Time(random.Int64N(int64(end-horizon+1)))
			got, want := make([]Summary, 50), make([]Summary, 50)
			if repeated.Sample(from, step, got) != spelt.Sample(from, step, want) || !slices.Equal(got, want) || repeated.Count(from) != spelt.Count(from) {
				t.Fatalf("seed %d: in steps of %v from %v the column is\n%v, want\n%v", seed, step, from, got, want)
			}
			busy := make([]bool, 50)
			repeated.Busy(from, step, busy)
			for i := range busy {
				if at := from + simtime.Time(i)*step; !busy[i] && spelt.Count(at+step) > spelt.Count(at) {
					t.Fatalf("seed %d: the step of %v from %v has an entry, and is not busy", seed, step, at)
				}
			}
		}
	}
}

func TestARepeatTakesAlmostNoMemory(t *testing.T) {
	const entries = 4_000_000
	var now simtime.Time
	trace := New(&now, 1<<30)
	c, mark := trace.NewColumn("", ""), trace.Mark()
	c.Add(1, 1)
	c.Add(2, 0)
	mark.Repeat(entries/2, 10)
	if c.Len() != entries+2 || trace.Bytes() > entries/16 {
		t.Errorf("%d entries take %d bytes", c.Len(), trace.Bytes())
	}
}
