package trace

// In a steady transfer a column's time deltas, and often its values, repeat from chunk to chunk. Comparing is cheaper
// than encoding, so a chunk that repeats a recent chunk's times or values shares the encoded bytes.

// sampleStride picks the entries that make a chunk's key.
const sampleStride = 17

// pattern is the times or the values of a recent chunk.
type pattern struct {
	numbers *[chunkEntries]uint64 // Times count from the chunk's start.
	code    code                  // Nil until the key has been seen twice, as most data never repeats.
	summary Summary               // Of values.
}

// patterns is a ring of recent patterns. Several are needed because a transfer's period seldom divides a chunk's length.
type patterns struct {
	keys [16]uint64
	ring [16]pattern
	next int
}

// find returns the pattern with that key for which same is true. If there is none, find remembers the key, and for a
// key that it has seen before returns an empty pattern for the caller to fill.
func (ps *patterns) find(key uint64, same func(*[chunkEntries]uint64) bool) (p *pattern, found bool) {
	seen := false
	for i := range ps.keys {
		if ps.keys[i] != key {
			continue
		}
		p, seen = &ps.ring[i], true
		if p.code != nil && same(p.numbers) {
			return p, true
		}
	}
	p = &ps.ring[ps.next]
	ps.keys[ps.next], p.code = key, nil
	ps.next = (ps.next + 1) % len(ps.ring)
	if !seen {
		return nil, false
	}
	if p.numbers == nil {
		all := new([len(ps.ring)][chunkEntries]uint64)
		for i := range ps.ring {
			ps.ring[i].numbers = &all[i]
		}
	}
	return p, false
}

// coder codes the chunks of one column.
type coder struct {
	times, values               patterns
	timeSqueezer, valueSqueezer squeezer
	spare                       []byte // For detach.
}

// encode makes a chunk of entries. Bytes that are not shared go at the start of buffer, and used counts them. A lasting
// chunk, which is never dropped, leaves none there.
func (c *coder) encode(w *workspace, buffer []byte, entries *batch, lasting bool) (k chunk, used int) {
	k.start, k.end = entries[0].At, entries[chunkEntries-1].At
	var timesKey, valuesKey uint64
	for i := 0; i < chunkEntries; i += sampleStride {
		timesKey = (timesKey + uint64(entries[i].At-k.start)) * hashMultiplier
		valuesKey = (valuesKey + entries[i].Value) * hashMultiplier
	}
	store := func(data []byte, willBeShared bool) code {
		k.size += len(data)
		if willBeShared || lasting {
			return c.detach(data)
		}
		used += len(data)
		return codeOf(data)
	}

	p, found := c.times.find(timesKey, func(times *[chunkEntries]uint64) bool { return sameTimes(entries, times) })
	if found {
		k.times = p.code
	} else {
		k.times = store(w.encodeTimes(buffer, entries, &c.timeSqueezer), p != nil)
		if p != nil {
			p.code = k.times
			for i := range entries {
				p.numbers[i] = uint64(entries[i].At - k.start)
			}
		}
	}

	var summary Summary
	p, found = c.values.find(valuesKey, func(values *[chunkEntries]uint64) bool { return sameValues(entries, values) })
	if found {
		k.values, summary = p.code, p.summary
	} else {
		summary = summarize(entries)
		k.values = store(w.encodeValues(buffer[used:], entries, summary.Flipped, &c.valueSqueezer), p != nil)
		if p != nil {
			p.code, p.summary = k.values, summary
			for i := range entries {
				p.numbers[i] = entries[i].Value
			}
		}
	}
	k.flipped, k.largest, k.last = summary.Flipped, summary.Max, summary.Last
	return k, used
}

// detach copies long-lived code into a small block, so that it does not keep a large block of dropped chunks in memory.
func (c *coder) detach(data []byte) code {
	if len(c.spare) < maxCodeBytes {
		c.spare = make([]byte, blockBytes/8)
	}
	detached := code(c.spare)
	c.spare = c.spare[copy(c.spare, data):]
	return detached
}

func sameTimes(entries *batch, times *[chunkEntries]uint64) bool {
	start := uint64(entries[0].At)
	for i := 0; i < chunkEntries-3; i += 4 {
		if uint64(entries[i].At)-times[i] != start || uint64(entries[i+1].At)-times[i+1] != start ||
			uint64(entries[i+2].At)-times[i+2] != start || uint64(entries[i+3].At)-times[i+3] != start {
			return false
		}
	}
	return true
}

func sameValues(entries *batch, values *[chunkEntries]uint64) bool {
	for i := 0; i < chunkEntries-3; i += 4 {
		if entries[i].Value != values[i] || entries[i+1].Value != values[i+1] ||
			entries[i+2].Value != values[i+2] || entries[i+3].Value != values[i+3] {
			return false
		}
	}
	return true
}
