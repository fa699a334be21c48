package trace

import (
	"slices"

	"github.com/strobe/strobe/engine/simtime"
)

const (
	chunkEntries  = 256
	chunkOverhead = 60 // A chunk's share of its group, and its place in the trace's queue.
	groupChunks   = 16 // Chunks under one summary of the second level.
	// trainingInterval is the most groups that one model codes.
	trainingInterval = 64
)

// span sums up the entries of a chunk, or of a group.
type span struct {
	start, end             simtime.Time
	flipped, largest, last uint64 // As in a [Summary].
}

func (s span) summary(count int) Summary {
	return Summary{Count: count, Flipped: s.flipped, Max: s.largest, Last: s.last}
}

// spanOf sums up entries, which follow the value before.
func spanOf(entries *batch, before uint64) span {
	anySet, allSet, largest := before, before, uint64(0)
	for i := 0; i <= chunkEntries-8; i += 8 { // Eight at a time halves the instructions.
		e := (*[8]Entry)(entries[i:])
		a, b, c, d := e[0].Value, e[1].Value, e[2].Value, e[3].Value
		anySet, allSet, largest = anySet|a|b|c|d, allSet&a&b&c&d, max(largest, a, b, c, d)
		a, b, c, d = e[4].Value, e[5].Value, e[6].Value, e[7].Value
		anySet, allSet, largest = anySet|a|b|c|d, allSet&a&b&c&d, max(largest, a, b, c, d)
	}
	last := entries[chunkEntries-1]
	return span{start: entries[0].At, end: last.At, flipped: anySet &^ allSet, largest: largest, last: last.Value}
}

// group is some chunks, and the second level of summaries. The chunks are either coded or part of a repetition.
type group struct {
	span
	*codedChunks
	repetition *repetition
}

// codedChunks is the chunks of a group that one model has coded.
type codedChunks struct {
	chunks [groupChunks]span
	sizes  [groupChunks]uint16 // Of the chunks' codes, which follow one another in code.
	code   []byte
	model  *model
	learnt int // The memory of the steps that the model learnt in this group, once the group is full.
}

// codeOf returns the code of a chunk, and whatever follows it.
func (g *group) codeOf(chunk int) []byte {
	start := 0
	for _, size := range g.sizes[:chunk] {
		start += int(size)
	}
	return g.code[start:]
}

// weight is the memory that is counted for a chunk.
func (g *group) weight(chunk int) int {
	if g.repetition != nil {
		return repeatedChunkWeight
	}
	weight := int(g.sizes[chunk]) + chunkOverhead
	if chunk == groupChunks-1 {
		weight += g.learnt
	}
	return weight
}

// coder codes the chunks of one column.
type coder struct {
	learner
	code []byte // Of the group being filled.
	// The sizes of the model's first group and of its latest, and its steps when that ended.
	firstSize, lastSize, stepsCounted int
}

// startGroup begins the column's nth group. It trains a new model early in a run, now and then, and when the groups'
// size shows that the traffic has changed.
func (c *coder) startGroup(n int, first *batch) *group {
	const slack = 256
	drift := max(c.lastSize-c.firstSize, c.firstSize-c.lastSize)
	due := n%trainingInterval == 0 || n == 1 || n == trainingInterval/8
	if due || drift > c.firstSize/4+slack {
		c.train(first)
		c.firstSize, c.stepsCounted = 0, 0
	}
	c.code = c.code[:0]
	return &group{span: span{start: first[0].At}, codedChunks: &codedChunks{model: c.model}}
}

// add codes entries, which follow last, as a chunk of g.
func (c *coder) add(g *group, chunk int, entries *batch, last Entry, buffer *codeBuffer) {
	k, size := spanOf(entries, last.Value), c.encode(buffer, entries, last)
	g.chunks[chunk], g.sizes[chunk] = k, uint16(size)
	g.end, g.flipped, g.largest, g.last = k.end, g.flipped|k.flipped, max(g.largest, k.largest), k.last
	g.code = append(c.code, buffer[:size+overrunBytes]...) //nolint:gocritic // The group shares c.code until it is full.
	c.code = g.code[:len(g.code)-overrunBytes]
	if chunk < groupChunks-1 {
		return
	}
	g.code = slices.Clone(g.code)
	g.learnt = (len(c.steps) - c.stepsCounted) * stepBytes
	c.lastSize, c.stepsCounted = len(g.code), len(c.steps)
	if c.firstSize == 0 {
		c.firstSize = c.lastSize
	}
}

func (c *Column) group(i int) *group { return c.groups[i/groupChunks-c.dropped/groupChunks] }

func (c *Column) chunk(i int) span {
	g := c.group(i)
	if g.repetition != nil {
		return g.repetition.span(i*chunkEntries, chunkEntries)
	}
	return g.chunks[i%groupChunks]
}

// deltaBound is longer than any time between two entries of chunk i.
func (c *Column) deltaBound(i int) uint64 {
	g := c.group(i)
	if g.repetition != nil {
		return g.repetition.deltaBound
	}
	return deltaBound(g.codeOf(i % groupChunks))
}

// seal codes entries as the column's next chunk.
func (c *Column) seal(entries *batch) {
	if c.coder == nil {
		c.coder = &coder{}
	}
	i := c.sealed
	if i%groupChunks == 0 {
		c.groups = append(c.groups, c.coder.startGroup(i/groupChunks, entries))
	}
	g := c.group(i)
	c.coder.add(g, i%groupChunks, entries, c.before(i), &c.trace.buffer)
	c.sealed++
	if !c.neverDropped {
		c.trace.addChunk(c, g.weight(i%groupChunks))
	}
}

// dropChunk forgets the oldest chunk, and returns its end and its weight. Memory is freed a group at a time.
func (c *Column) dropChunk() (end simtime.Time, weight int) {
	weight = c.group(c.dropped).weight(c.dropped % groupChunks)
	c.lastDropped = c.before(c.dropped + 1)
	c.dropped++
	if c.dropped%groupChunks == 0 {
		c.groups[0], c.groups = nil, c.groups[1:]
	}
	return c.lastDropped.At, weight
}

// before is the entry just before chunk i.
func (c *Column) before(i int) Entry {
	if i == c.dropped {
		return c.lastDropped
	}
	k := c.chunk(i - 1)
	return Entry{k.end, k.last}
}

// entries decodes chunk i; one past the last is the open entries. The result lasts until the next call.
func (c *Column) entries(i int) []Entry {
	if i == c.sealed {
		return c.openEntries()
	}
	if c.cached != i {
		c.cached = i
		if c.cache == nil {
			c.cache = new(batch)
		}
		if g := c.group(i); g.repetition != nil {
			g.repetition.fill(c.cache[:], i*chunkEntries)
		} else {
			g.model.decode(c.cache, g.codeOf(i%groupChunks), c.before(i))
		}
	}
	return c.cache[:]
}
