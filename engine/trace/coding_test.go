package trace

import (
	"math/rand/v2"
	"testing"

	"github.com/strobe/strobe/engine/simtime"
)

// handshake records rounds of steps. Each round puts new random bits on the wires of data, and then flips strobes.
func handshake(c *Column, random *rand.Rand, steps, rounds int, data uint64) (entries []Entry) {
	e := Entry{At: *c.now, Value: c.value}
	for range rounds {
		for step := range steps {
			e.At += simtime.Time(1+step%7) * 50 * simtime.Nanosecond
			if step == 0 {
				e.Value ^= random.Uint64() & data
			} else {
				e.Value ^= 1 << (8 + step%3)
			}
			if step > 0 || random.IntN(200) > 0 { // Now and then the data stays, and makes no edge.
				entries = append(entries, e)
				c.Add(e.At, e.Value)
			}
		}
	}
	*c.now = e.At
	c.Pack()
	return entries
}

func TestAHandshakeCostsLittleMoreThanItsData(t *testing.T) {
	const rounds = 50_000
	tr := New(new(simtime.Time), 1<<30)
	handshake(tr.NewColumn("cable", "ones"), rand.New(rand.NewPCG(1, 1284)), 7, rounds, 0xFF)
	if each := float64(tr.Bytes()) / rounds; each > 3 {
		t.Errorf("a round of 7 edges and one random byte takes %.1f bytes, want at most 3", each)
	}
}

// A model that was trained on one kind of traffic goes on being used for the next, until the next training.
func TestChunksAreRestoredWhenTheTrafficChanges(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 1284))
		c := New(new(simtime.Time), 1<<30).NewColumn("cable", "ones")
		var entries []Entry
		for range 12 {
			steps, data := 1+random.IntN(1<<random.IntN(8)), random.Uint64()>>random.IntN(65)
			entries = append(entries, handshake(c, random, steps, 2000/steps, data)...)
		}
		for i, want := range entries {
			if c.Entry(i) != want {
				t.Fatalf("seed %d: entry %d is %v, want %v", seed, i, c.Entry(i), want)
			}
		}
	}
}

// Where two clocks beat, a byte takes one of two times, in a pattern that is several bytes long.
func TestABeatOfTwoClocksCostsNothing(t *testing.T) {
	const bytes, byteTime, clock = 50_000, 1247, 80
	tr, random := New(new(simtime.Time), 1<<30), rand.New(rand.NewPCG(2, 1284))
	c := tr.NewColumn("chip", "data")
	for i := range simtime.Time(bytes) {
		c.Add(i*byteTime/clock*clock, 0x100|random.Uint64N(0x100))
	}
	tr.Pack()
	if each := float64(tr.Bytes()) / bytes; each > 1.5 {
		t.Errorf("a random byte takes %.2f bytes, want at most 1.5", each)
	}
}

func TestTheRoundIsTakenFromTheLongestStretchThatRepeats(t *testing.T) {
	for round := 1; round <= maxRound; round++ {
		var hashes [chunkEntries]uint64
		for i := range hashes {
			hashes[i] = uint64(1000 + i)
			if i >= 50 && i < 220 {
				hashes[i] = uint64(i % round)
			}
		}
		if start, end := findRound(&hashes); start != 220-round || end != 220 {
			t.Errorf("a round of %d was found at %d to %d", round, start, end)
		}
	}
}
