package trace

import (
	"math/rand/v2"
	"testing"

	"github.com/strobe/strobe/engine/simtime"
)

func TestByTierTheTraceDropsDetailThenWiresThenTransfers(t *testing.T) {
	const budget = 400_000
	for seed := range uint64(8) {
		random, tr := rand.New(rand.NewPCG(seed, 488)), New(new(simtime.Time), budget)
		tr.DropByTier()
		var columns [tiers]*Column
		var entriesPerStep [tiers]int
		for tier := range tiers {
			columns[tier], entriesPerStep[tier] = tr.NewColumn("part", "a").InTier(tier), 1+random.IntN(8)
		}
		var sliceStarts []simtime.Time
		firstDrop := map[Tier]simtime.Time{}
		for now := simtime.Time(1); len(firstDrop) < int(tiers); now++ {
			for tier, c := range columns {
				for range entriesPerStep[tier] {
					c.Add(now, random.Uint64N(1<<16))
				}
				c.Pack()
				if _, seen := firstDrop[Tier(tier)]; !seen && c.First() > 0 {
					firstDrop[Tier(tier)] = now
				}
			}
			for len(sliceStarts) <= tr.SlicesRecorded() {
				sliceStarts = append(sliceStarts, now)
			}
			wholeFrom := sliceStarts[max(tr.SlicesRecorded()-Slices/2, 0)]
			if tr.Bytes() > budget || tr.Horizon() > wholeFrom {
				t.Fatalf("seed %d at %d: %d bytes, complete from %d and not from %d", seed, now, tr.Bytes(), tr.Horizon(), wholeFrom)
			}
		}
		if firstDrop[Detail] >= firstDrop[Wires] || firstDrop[Wires] >= firstDrop[Transfers] {
			t.Errorf("seed %d: the tiers begin to be dropped at %v", seed, firstDrop)
		}
		for tier, c := range columns {
			if c.lastDropped.At > c.Horizon() {
				t.Errorf("seed %d: tier %d has lost an entry of %d, after its horizon of %d", seed, tier, c.lastDropped.At, c.Horizon())
			}
		}
	}
}
