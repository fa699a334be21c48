package follow

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/kit/processor"
)

// memoryByte is a byte at an address of a processor's memory.
type memoryByte struct {
	Tracer
	owner   *bench.Part
	address int
	write   int         // The entry that put it there, or noEntry if it is a zero that nothing has written.
	at      engine.Time // When it was asked for.
}

// cleared is the address under which the clearing of all memory is indexed.
const cleared = processor.MemorySize + pageBytes

func (s Tracer) memoryIndex(p *bench.Part) addressIndex {
	return indexAddresses(processor.Writes(s.Run.Views[p.Name]), func(entry uint64) (int, int) {
		address, n, _ := processor.WriteOf(entry)
		if n == 0 {
			return cleared, 1
		}
		return address, n
	})
}

// memoryAt returns the byte at an address at a time. It fails if the write has been dropped from the trace.
func (s Tracer) memoryAt(p *bench.Part, address int, at engine.Time) (memoryByte, bool) {
	x := s.memoryIndex(p)
	n := x.column.Count(at)
	m := memoryByte{s, p, address, x.last(address, n), at}
	if x.last(cleared, n) > m.write {
		m.write = noEntry
		return m, true
	}
	return m, m.write != noEntry
}

// latestWrite returns a byte of [processor.LatestWrites].
func (s Tracer) latestWrite(p *bench.Part, slot int, at engine.Time) (place, bool) {
	v := s.view(p, at)
	writes, behind := processor.Writes(v), len(processor.LatestWrites(v, processor.LatestShown))-slot
	for i := writes.Count(at) - 1; behind > 0; i-- {
		address, n, _ := processor.WriteOf(writes.Entry(i).Value)
		behind -= n
		if behind <= 0 {
			return memoryByte{s, p, address - behind, i, at}, true
		}
	}
	return nil, false
}

// written returns when the byte was put there, and which of that write's bytes it is.
func (m memoryByte) written() (at engine.Time, lane int, b byte) {
	e, ok := tracequery.EntryOf(processor.Writes(m.Run.Views[m.owner.Name]), m.write)
	if !ok {
		return m.at, 0, 0
	}
	address, _, data := processor.WriteOf(e.Value)
	return e.At, m.address - address, byte(data >> (8 * (m.address - address)))
}

func (m memoryByte) stops() []Stop {
	at, _, b := m.written()
	text := fmt.Sprintf("%s memory, 0x%04X", m.owner.Name, m.address)
	if m.write == noEntry {
		text += ", never written"
	}
	return []Stop{{At: at, Kind: InMemory, Text: text, Byte: b, Part: m.owner.Name, Address: m.address}}
}

func (m memoryByte) back() place {
	if m.write == noEntry {
		return nil
	}
	at, lane, b := m.written()
	if c, ok := m.cycleDuring(m.owner, at); ok && c.Kind() == cpu.DMAIn && c.end == at {
		c.lane = lane
		if c.value() == b {
			return c
		}
	}
	return scriptLine(m.owner, processor.WriterLineOf(m.Run.Views[m.owner.Name], m.write), at, b)
}

// onward returns the DMA cycle that reads the byte: the first after the time asked for, or else the last before it.
func (m memoryByte) onward() []place {
	x := indexAddresses(processor.Transfers(m.Run.Views[m.owner.Name]), func(entry uint64) (int, int) {
		if address, _, ok := processor.NextFetch(entry); ok {
			return address, 2
		}
		return 0, 0
	})
	const tries = 6 // A byte-wide channel and an arming each name an address without reading it.
	var way []place
	i := x.column.Count(m.at)
	for n := 0; n < tries && x.last(m.address, i) != noEntry; n++ {
		i = x.last(m.address, i)
	}
	for n := 0; n < 2*tries && x.first(m.address, i) != noEntry; n++ {
		i = x.first(m.address, i) + 1
		if c, ok := m.fetchAfter(x.column, i-1); ok {
			way = []place{c}
			if c.end >= m.at {
				break
			}
		}
	}
	return way
}

// fetchAfter returns the cycle that next serves the channel of an entry of [processor.Transfers], if it reads the byte.
func (m memoryByte) fetchAfter(transfers *engine.Column, i int) (busByte, bool) {
	_, channel, _ := processor.NextFetch(transfers.Entry(i).Value)
	for j := i + 1; j < min(i+maxScanEntries, transfers.Len()); j++ {
		e := transfers.Entry(j)
		if _, other, _ := processor.NextFetch(e.Value); other != channel {
			continue
		}
		c, ok := m.cycleDuring(m.owner, e.At)
		if !ok || c.Kind() != cpu.DMAOut {
			break
		}
		first, n := c.fetched()
		c.lane = m.address - first
		then, _ := m.memoryAt(m.owner, m.address, c.start)
		return c, c.lane >= 0 && c.lane < n && then.write == m.write
	}
	return busByte{}, false
}

// fetched returns the bytes of memory that a DMA cycle to a chip has read.
func (c busByte) fetched() (address, n int) {
	before, after := processor.ProgressOf(c.view(c.master(), c.end-1)), processor.ProgressOf(c.view(c.master(), c.end))
	wasUnderWay := before.Channel == after.Channel && before.Left > 0
	if wasUnderWay && (c.Last() || before.Left == after.Left+c.Size()) {
		return before.Address, min(c.Size(), before.Left)
	}
	return max(after.Address-c.Size(), 0), c.Size()
}

func (c busByte) fromMemory() place {
	address, n := c.fetched()
	if c.lane >= n {
		return endpoint{At: c.start, Kind: InPart, Text: c.master().Name + " fills out the last word", Byte: c.value(), Part: c.master().Name}
	}
	if m, ok := c.memoryAt(c.master(), address+c.lane, c.start); ok {
		return m
	}
	return c.unseen(c.value())
}

func (c busByte) intoMemory() place {
	writes := processor.Writes(c.Run.Views[c.master().Name])
	for i := max(writes.Count(c.end-1), writes.First()); i < writes.Count(c.end); i++ {
		if address, n, data := processor.WriteOf(writes.Entry(i).Value); c.lane < n && byte(data>>(8*c.lane)) == c.value() {
			return memoryByte{c.Tracer, c.master(), address + c.lane, i, c.end}
		}
	}
	return dropped(c.master(), c.end, c.value(), c.master().Name+" has no place for it in memory")
}
