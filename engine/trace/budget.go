package trace

import (
	"slices"

	"github.com/strobe/strobe/engine/simtime"
)

// This file keeps a trace within its budget.

// Slices is how many slices a trace's budget is counted in.
const Slices = 64

// Tier says how long a column lasts in a trace that drops by tiers. See [Trace.DropByTier].
type Tier uint8

// The tiers, in the order in which they are dropped.
const (
	Detail    Tier = iota // What goes on inside a part. A new column is of this tier.
	Wires                 // The levels of wires, and the names of their edges.
	Transfers             // The bytes that cross a link.
	tiers
)

// droppable is a chunk that is waiting to be dropped.
type droppable struct {
	column int32
	slice  int32 // In which it was recorded.
}

// InTier puts the column in a tier. Call it before the column has entries.
func (c *Column) InTier(tier Tier) *Column {
	c.tier = tier
	return c
}

// Keep exempts the column from dropping. Use it for a part's output, such as a printed page, which must be complete.
func (c *Column) Keep() *Column {
	c.neverDropped = true
	return c
}

// DropByTier has the trace hold everything only for the latest half of its budget. Of what is older it drops the lowest
// tier first. Call it before any chunk has been coded.
func (t *Trace) DropByTier() { t.byTier = true }

// Horizon is the time from which the trace is complete. The horizon is zero until a chunk has been dropped.
func (t *Trace) Horizon() simtime.Time { return slices.Max(t.horizons[:]) }

// Horizon is the time from which the trace holds the column's tier, and those above it.
func (c *Column) Horizon() simtime.Time {
	if c.trace == nil {
		return 0
	}
	return slices.Max(c.trace.horizons[c.queue():])
}

// Bytes is the memory that the droppable chunks take.
func (t *Trace) Bytes() int { return t.bytes }

// NearlyFull reports whether running much further would drop chunks.
func (t *Trace) NearlyFull() bool { return t.bytes > t.budget-t.budget/16 }

// SlicesRecorded counts the slices that have been filled. The latest [Slices] of them are held whole, or half as many
// in a trace that drops by tiers.
func (t *Trace) SlicesRecorded() int { return int(t.total / int64(max(t.budget/Slices, 1))) }

// queue is the tier in whose queue the column's chunks wait.
func (c *Column) queue() Tier {
	if !c.trace.byTier {
		return Detail
	}
	return c.tier
}

// addChunk counts a new chunk of c, and drops old chunks to stay within the budget.
func (t *Trace) addChunk(c *Column, weight int) {
	t.bytes += weight
	t.total += int64(weight)
	for t.bytes > t.budget {
		tier, ok := t.tierToDrop()
		if !ok {
			break
		}
		t.dropOldest(tier)
	}
	t.queues[c.queue()] = append(t.queues[c.queue()], droppable{c.number, int32(t.SlicesRecorded())})
}

// tierToDrop is the lowest tier that has a chunk which may go.
func (t *Trace) tierToDrop() (Tier, bool) {
	for tier, queue := range t.queues {
		if len(queue) == 0 {
			continue
		}
		age := t.SlicesRecorded() - int(queue[0].slice)
		if !t.byTier || age > Slices/2 {
			return Tier(tier), true
		}
	}
	return 0, false
}

func (t *Trace) dropOldest(tier Tier) {
	end, freed := t.columns[t.queues[tier][0].column].dropChunk()
	t.queues[tier] = t.queues[tier][1:]
	t.bytes -= freed
	t.horizons[tier] = max(t.horizons[tier], end)
}
