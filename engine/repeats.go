package engine

// A steady transfer gives a column the same rhythm chunk after chunk, and gives a state or a flag the same values.
// Comparing is cheaper than coding, so a chunk that repeats a recent one's times or values shares their code.

// sampleStride picks the entries that make a chunk's key.
const sampleStride = 17

// pattern is the times or the values of a recent chunk.
type pattern struct {
	numbers *[chunkEntries]uint64 // Times count from the chunk's start.
	code    []byte                // Nil until the key has been seen twice, as most data never repeats.
	summary Summary               // Of values.
}

// patterns is a ring. It holds several because a transfer's period is seldom a divisor of a chunk.
type patterns struct {
	keys [16]uint64
	ring [16]pattern
	next int
}

// find returns the pattern of that key which passes same. Failing that it notes the key, and if the key is not
// new it returns a pattern to be filled.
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

// encode makes a chunk of entries, with any code of its own at the start of room. used is how much of room that is.
func (c *coder) encode(room []byte, entries *batch) (k chunk, used int) {
	k.start, k.end = entries[0].At, entries[chunkEntries-1].At
	var timesKey, valuesKey uint64
	for i := 0; i < chunkEntries; i += sampleStride {
		timesKey = (timesKey + uint64(entries[i].At-k.start)) * golden
		valuesKey = (valuesKey + entries[i].Value) * golden
	}

	p, found := c.times.find(timesKey, func(times *[chunkEntries]uint64) bool { return sameTimes(entries, times) })
	if found {
		k.times = p.code
	} else if k.times = encodeTimes(room, entries); p == nil {
		used = len(k.times)
	} else {
		k.times = c.detach(k.times)
		p.code, k.size = k.times, len(k.times)
		for i := range entries {
			p.numbers[i] = uint64(entries[i].At - k.start)
		}
	}

	p, found = c.values.find(valuesKey, func(values *[chunkEntries]uint64) bool { return sameValues(entries, values) })
	if found {
		k.values, k.Summary = p.code, p.summary
	} else {
		k.Summary = summarize(entries)
		k.values = encodeValues(room[used:], entries, k.Flipped)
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

// detach copies code that will outlive its neighbours, so that it holds a small block in memory and not theirs.
func (c *coder) detach(code []byte) []byte {
	if len(c.spare) < len(code)+slack {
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
