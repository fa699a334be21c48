package follow

import (
	"maps"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/kit/processor"
)

// regionGap is the most unwritten bytes that lie within one region.
const regionGap = 64

// Cell is a byte of a processor's memory.
type Cell struct {
	Byte    byte `json:"byte"`
	Written bool `json:"written,omitempty"` // Since power-on.
	Fresh   bool `json:"fresh,omitempty"`   // It has just been written.
	Unknown bool `json:"unknown,omitempty"` // The trace no longer goes back far enough to tell.
}

// Region is a stretch of memory.
type Region struct {
	Address int `json:"address"`
	Size    int `json:"size"`
}

// Memory returns n bytes of a processor's memory at a time. Those written within recent are fresh.
func (s Tracer) Memory(partName string, address, n int, at, recent engine.Time) []Cell {
	p := s.Bench.Part(partName)
	hasMemory := p != nil && p.Type.Slots != nil
	inRange := address >= 0 && address < processor.MemorySize && n >= 0
	if !hasMemory || !inRange {
		return nil
	}
	x := s.memoryIndex(p)
	end := x.column.Count(at)
	since := x.last(cleared, end)
	cells := make([]Cell, min(n, processor.MemorySize-address))
	for page := address - address%pageBytes; page < address+len(cells); page += pageBytes {
		var known pageSet
		for _, posting := range slices.Backward(x.postings(page, since+1, end)) {
			hasNew := posting.set.beyond(known)
			for i := min((posting.block+1)*blockEntries, end) - 1; hasNew && i >= max(posting.block*blockEntries, since+1); i-- {
				e := x.column.Entry(i)
				first, size, data := processor.WriteOf(e.Value)
				for a := max(first, page); a < min(first+size, page+pageBytes); a++ {
					if !known.has(a) && a >= address && a < address+len(cells) {
						cells[a-address] = Cell{Byte: byte(data >> (8 * (a - first))), Written: true, Fresh: at-e.At <= recent}
					}
					known.add(a)
				}
			}
		}
	}
	for i := range cells {
		cells[i].Unknown = !cells[i].Written && since == noEntry && x.column.First() > 0
	}
	return cells
}

// Regions returns the stretches of a processor's memory that the run has written so far, in order of address.
func (s Tracer) Regions(partName string) []Region {
	p := s.Bench.Part(partName)
	if p == nil || p.Type.Slots == nil {
		return nil
	}
	x := s.memoryIndex(p)
	memo := tracequery.MemoOf[struct {
		entries int
		regions []Region
	}](x.column, "regions")
	if memo.entries != x.next {
		memo.entries, memo.regions = x.next, x.regions()
	}
	return memo.regions
}

func (x addressIndex) regions() (regions []Region) {
	add := func(address, size int) {
		if last := len(regions) - 1; last >= 0 && address-regions[last].Address-regions[last].Size <= regionGap {
			regions[last].Size = address + size - regions[last].Address
		} else {
			regions = append(regions, Region{address, size})
		}
	}
	for _, number := range slices.Sorted(maps.Keys(x.pages)) {
		first, set := number*pageBytes, &x.pages[number].all
		if *set == wholePage {
			add(first, pageBytes)
			continue
		}
		for address := first; address < min(first+pageBytes, processor.MemorySize); address++ {
			if set.has(address) {
				add(address, 1)
			}
		}
	}
	return regions
}
