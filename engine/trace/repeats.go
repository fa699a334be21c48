package trace

// In a steady transfer a column's time deltas, and often its values, repeat from chunk to chunk. Comparing is cheaper
// than encoding, so a chunk that repeats a recent chunk's times or values shares the encoded bytes.

// sampleStride picks the entries that make a chunk's key.
const sampleStride = 17

// pattern is the times or the values of a recent chunk.
type pattern struct {
	numbers *[chunkEntries]uint64 // Times count from the chunk's start.
	code    []byte                // Nil until the key has been seen twice, as most data never repeats.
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
	times, values patterns
	spare         []byte // For detach.
}

// encode makes a chunk of entries. Bytes that are not shared go at the start of buffer, and used counts them.
func (c *coder) encode(buffer []byte, entries *batch) (k chunk, used int) {
	k.start, k.end = entries[0].At, entries[chunkEntries-1].At
	var timesKey, valuesKey uint64
	for i := 0; i < chunkEntries; i += sampleStride {
		timesKey = (timesKey + uint64(entries[i].At-k.start)) * hashMultiplier
		valuesKey = (valuesKey + entries[i].Value) * hashMultiplier
	}

	p, found := c.times.find(timesKey, func(times *[chunkEntries]uint64) bool { return sameTimes(entries, times) })
	if found {
		k.times = p.code
	} else {
		k.times = encodeTimes(buffer, entries)
		if p == nil {
			used = len(k.times)
		} else {
			k.times = c.detach(k.times)
			p.code, k.size = k.times, len(k.times)
			for i := range entries {
				p.numbers[i] = uint64(entries[i].At - k.start)
			}
		}
	}

	p, found = c.values.find(valuesKey, func(values *[chunkEntries]uint64) bool { return sameValues(entries, values) })
	if found {
		k.values, k.Summary = p.code, p.summary
	} else {
		k.Summary = summarize(entries)
		k.values = encodeValues(buffer[used:], entries, k.Flipped)
		if p == nil {
			used += len(k.values)
		} else {
			k.values = c.detach(k.values)
			p.code, p.summary, k.size = k.values, k.Summary, k.size+len(k.values)
			for i := range entries {
				p.numbers[i] = entries[i].Value
			}
		}
	}
	k.size += used
	return k, used
}

// detach copies long-lived code into a small block, so that it does not keep a large block of dropped chunks in memory.
func (c *coder) detach(code []byte) []byte {
	if len(c.spare) < len(code)+overrunBytes {
		c.spare = make([]byte, blockBytes/16)
	}
	code = append(c.spare[:0], code...)
	c.spare = c.spare[len(code):]
	return code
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
