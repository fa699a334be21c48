package trace

import (
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/strobe/strobe/engine/simtime"
)

// fill records n seeded entries, of every size of step and of value, and returns them.
func fill(c *Column, seed uint64, n int) []Entry {
	random := rand.New(rand.NewPCG(seed, 1284))
	entries := make([]Entry, n)
	var e Entry
	for i := range entries {
		e.At += simtime.Time(random.Uint64N(1 << random.IntN(24)))
		e.Value ^= random.Uint64() >> random.IntN(65) << random.IntN(64)
		entries[i] = e
		c.Add(e.At, e.Value)
		if random.IntN(700) == 0 {
			c.Pack()
		}
	}
	return entries
}

func TestAColumnGivesBackWhatItWasGiven(t *testing.T) {
	for seed := range uint64(6) {
		c := New(new(simtime.Time), 1<<30).NewColumn("part", "c")
		if seed%2 == 0 {
			c.Keep()
		}
		entries := fill(c, seed, []int{1, 255, 256, 257, 5000, 20000}[seed])
		for i, want := range entries {
			count := sort.Search(len(entries), func(j int) bool { return entries[j].At > want.At })
			if c.Entry(i) != want || c.Count(want.At) != count || c.At(want.At) != entries[count-1].Value {
				t.Fatalf("seed %d: entry %d is %v, count %d; want %v, count %d", seed, i, c.Entry(i), c.Count(want.At), want, count)
			}
		}
	}
}

func TestARepeatingColumnKeepsItsSmallDifferences(t *testing.T) {
	tr, random := New(new(simtime.Time), 1<<30), rand.New(rand.NewPCG(5, 1284))
	for _, mask := range []uint64{0, 0xFF0, 0x1FE03, 0xF00000000000000F, 0xFFFF00F1, 1<<64 - 1} {
		c, cycle := tr.NewColumn("part", "c"), make([]Entry, 96)
		for i := range cycle {
			cycle[i] = Entry{simtime.Time(random.IntN(5)) * simtime.Nanosecond, random.Uint64()&mask | 1<<40}
		}
		entries := make([]Entry, 200*chunkEntries)
		var now simtime.Time
		for i := range entries {
			e := cycle[i%len(cycle)]
			now += e.At
			if random.IntN(2000) == 0 {
				e.Value ^= 1 << random.IntN(64)
			}
			entries[i] = Entry{now, e.Value}
			if e.At > 0 && random.IntN(2000) == 0 {
				entries[i].At--
			}
			c.Add(entries[i].At, e.Value)
		}
		tr.Pack()
		var want Summary
		for i, e := range entries[:c.sealed*chunkEntries] {
			if c.Entry(i) != e {
				t.Fatalf("mask %x: entry %d is %v, want %v", mask, i, c.Entry(i), e)
			}
			want.merge(Summary{Count: 1, Flipped: e.Value ^ want.Last, Max: e.Value, Last: e.Value})
			if want.Count == chunkEntries {
				if got := c.chunk(i / chunkEntries).summary(chunkEntries); got != want {
					t.Fatalf("mask %x: chunk %d sums up as %+v, want %+v", mask, i/chunkEntries, got, want)
				}
				want = Summary{Last: e.Value}
			}
		}
	}
	if entries := 6 * 200 * chunkEntries; tr.Bytes() > 2*entries {
		t.Errorf("%d entries take %d bytes", entries, tr.Bytes())
	}
}

func TestPastItsBudgetTheTraceDropsOnlyTheOldest(t *testing.T) {
	const budget = 100_000
	tr := New(new(simtime.Time), budget)
	dropping, kept := tr.NewColumn("part", "a"), tr.NewColumn("part", "b").Keep()
	fill(kept, 1, 50_000)
	entries := fill(dropping, 1, 50_000)
	if tr.Bytes() > budget || dropping.First() == 0 || kept.First() != 0 {
		t.Fatalf("%d bytes; the first entries held are %d and %d", tr.Bytes(), dropping.First(), kept.First())
	}
	if last := entries[dropping.First()-1]; tr.Horizon() != last.At {
		t.Errorf("the horizon is %d, want %d", tr.Horizon(), last.At)
	}
	for i := dropping.First(); i < len(entries); i++ {
		if dropping.Entry(i) != entries[i] {
			t.Fatalf("entry %d is %v, want %v", i, dropping.Entry(i), entries[i])
		}
	}
}

// A summary may spread a change over its neighbours, but never lose one, nor put one far from where it was.
func TestSampleMissesNoChangeAtAnyZoom(t *testing.T) {
	c := New(new(simtime.Time), 1<<30).NewColumn("part", "c")
	entries := fill(c, 7, 60_000)
	end := entries[len(entries)-1].At
	for _, step := range []simtime.Time{1000, end / 50_000, end / 2000, end / 100, end / 10} {
		from, got := end/3, make([]Summary, 100)
		c.Sample(from, step, got)
		want, busy, held := make([]uint64, len(got)), make([]bool, len(got)), make([]bool, len(got))
		c.Busy(from, step, busy)
		for i, e := range entries[1:] {
			if slot := (e.At - from - 1) / step; e.At > from && slot < simtime.Time(len(want)) {
				want[slot] |= e.Value ^ entries[i].Value
				held[slot] = true
			}
		}
		for i := range got {
			if held[i] && !busy[i] || busy[i] && !slices.Contains(held[max(i-maxSummarySteps-1, 0):min(i+maxSummarySteps+2, len(held))], true) {
				t.Fatalf("step %d, slot %d: busy is %v", step, i, busy[i])
			}
			var near uint64
			for _, flips := range want[max(i-maxSummarySteps-1, 0):min(i+maxSummarySteps+2, len(want))] {
				near |= flips
			}
			if want[i]&^got[i].Flipped != 0 || got[i].Flipped&^near != 0 {
				t.Fatalf("step %d, slot %d: flips %x, want at least %x and at most %x", step, i, got[i].Flipped, want[i], near)
			}
		}
		if last := c.At(from + 100*step); got[99].Last != last {
			t.Errorf("step %d: the last value is %x, want %x", step, got[99].Last, last)
		}
	}
}

func TestAmendKeepsTheLastValueOfEachInstant(t *testing.T) {
	var now simtime.Time
	tr, random := New(&now, 1<<30), rand.New(rand.NewPCG(3, 1284))
	all, amended := tr.NewColumn("part", "all"), tr.NewColumn("part", "amended")
	for range 5000 {
		now += simtime.Time(random.IntN(2))
		value := random.Uint64N(3)
		all.Set(now, value)
		amended.Amend(value)
		switch random.IntN(100) { // Instants are merged by a reader and by packing, which may come in the middle of one.
		case 0:
			tr.Pack()
		case 1:
			amended.Len()
		}
	}
	for i := 1; i < amended.Len(); i++ {
		if e := amended.Entry(i); e.At == amended.Entry(i-1).At {
			t.Fatalf("entry %d, %v, shares its instant", i, e)
		}
	}
	for at := range now + 1 {
		if amended.At(at) != all.At(at) {
			t.Fatalf("at %d it is %d, want %d", at, amended.At(at), all.At(at))
		}
	}
	if amended.Len() > all.Len()*3/4 {
		t.Errorf("it keeps %d of %d entries", amended.Len(), all.Len())
	}
}
