package processor

import (
	"cmp"

	"github.com/strobe/strobe/parts/part"
)

// Progress is where a DMA channel has got to.
type Progress struct {
	Channel     int
	Out         bool
	Address     int  // Of the next transfer.
	Left, Total int  // In bytes.
	Repeats     bool // The channel arms itself again at terminal count. The trace does not keep this.
}

// An entry of dmaColumn holds Left in its low bits, and the other fields of [Progress] from these bits up.
const (
	addressShift = 25
	channelShift = 49
	outShift     = 52
)

func unpackProgress(entry uint64) Progress {
	return Progress{
		Left:    int(entry & (1<<addressShift - 1)),
		Address: int(entry >> addressShift & (MemorySize - 1)),
		Channel: int(entry >> channelShift & 7),
		Out:     entry>>outShift != 0,
	}
}

// Publish records a channel's progress.
func (c *Core) Publish(p Progress) {
	packed := uint64(p.Left) | uint64(p.Address%MemorySize)<<addressShift | uint64(p.Channel)<<channelShift
	if p.Out {
		packed |= 1 << outShift
	}
	c.dma.Add(c.env.Now(), packed)
	c.dmaTotal.Set(c.env.Now(), uint64(p.Total))
	c.account(p)
}

// account keeps the ledger of a channel's block.
func (c *Core) account(p Progress) {
	const widestTransfer = 2
	block, now := &c.env.Ledger.DMA[p.Channel], c.env.Now()
	switch moved := block.Left - p.Left; {
	case p.Left == 0 && (moved > widestTransfer || p.Total == 0):
		block.StoppedAt = cmp.Or(block.StoppedAt, now)
	case p.Left == p.Total || p.Total != block.Total:
		*block = part.DMABlock{Out: p.Out, Repeats: p.Repeats, Left: p.Left, Total: p.Total, ArmedAt: now}
	case moved > 0:
		block.Left, block.MovedAt = p.Left, now
	}
}

// ProgressOf reads the progress of the channel that was last armed or served. Total is 0 if none has been.
func ProgressOf(v *part.View) Progress {
	p := unpackProgress(v.Value(dmaColumn))
	p.Total = int(v.Value(dmaTotalColumn))
	return p
}

// maxTransfersScanned is how many transfers of other channels [ChannelProgress] looks back over.
const maxTransfersScanned = 1 << 16

// ChannelProgress is [ProgressOf] for one channel. Total is 0 if that has not been armed.
func ChannelProgress(v *part.View, channel int) Progress {
	then, column := *v, v.Column(dmaColumn)
	for i, least := column.Count(v.At)-1, max(column.First(), column.Count(v.At)-maxTransfersScanned); i >= least; i-- {
		then.At = column.Entry(i).At
		if p := ProgressOf(&then); p.Channel == channel {
			return p
		}
	}
	return Progress{Channel: channel}
}
