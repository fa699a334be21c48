package processor

import (
	"sort"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// writerLineColumn has an entry for each call of mem_write. The low lineBits bits hold the script's line, and the bits
// above hold the index of the call's first entry in memoryColumn.
const (
	writerLineColumn = "memory.writers"
	lineBits         = 24
)

// noteWriterLine records that the script is about to write memory.
func (c *Core) noteWriterLine() {
	c.writerLines.Add(c.env.Now(), uint64(c.Memory.writes.Len())<<lineBits|uint64(c.script.Line()))
}

// WriterLineOf is the line of the last mem_write to have begun by entry i of [Writes], or 0 if that is not known.
func WriterLineOf(v *part.View, i int) int {
	writerLines := v.Column(writerLineColumn)
	first := writerLines.First()
	n := sort.Search(writerLines.Len()-first, func(j int) bool { return int(writerLines.Entry(first+j).Value>>lineBits) > i })
	if n == 0 {
		return 0
	}
	return int(writerLines.Entry(first+n-1).Value & (1<<lineBits - 1))
}

// Writes is the record of a processor's memory. See [WriteOf].
func Writes(v *part.View) *engine.Column { return v.Column(memoryColumn) }

// WriteOf unpacks an entry of [Writes]: n bytes of data, low byte first. If n is 0, all memory was cleared.
func WriteOf(entry uint64) (address, n int, data uint16) {
	return int(entry >> writeAddressShift), int(entry >> writeCountShift & 3), uint16(entry)
}

// Transfers has an entry whenever a DMA channel is armed or served. [ProgressOf] reads it.
func Transfers(v *part.View) *engine.Column { return v.Column(dmaColumn) }

// NextFetch unpacks an entry of [Transfers]: the address that the channel will read next, if it is to read any.
func NextFetch(entry uint64) (address, channel int, ok bool) {
	p := unpackProgress(entry)
	return p.Address, p.Channel, p.Out && p.Left != 0
}

// LatestShown is how many of [LatestWrites] a face has room for.
const LatestShown = 20
