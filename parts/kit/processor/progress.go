package processor

import "github.com/strobe/strobe/parts/part"

// Progress is where a DMA channel has got to.
type Progress struct {
	Channel     int
	Out         bool
	Address     int // Of the next transfer.
	Left, Total int // In bytes.
}

// Publish records a channel's progress.
func (c *Core) Publish(p Progress) {
	packed := uint64(p.Left) | uint64(p.Address%MemorySize)<<25 | uint64(p.Channel)<<49
	if p.Out {
		packed |= 1 << 52
	}
	c.dma.Add(c.env.Now(), packed)
	c.dmaTotal.Set(c.env.Now(), uint64(p.Total))
}

// ProgressOf reads the progress of the channel that was last armed or served. Its Total is 0 if none has been.
func ProgressOf(v *part.View) Progress {
	packed := v.Value(dmaColumn)
	return Progress{
		Left: int(packed & (1<<25 - 1)), Address: int(packed >> 25 & (MemorySize - 1)), Channel: int(packed >> 49 & 7),
		Out: packed>>52 != 0, Total: int(v.Value(dmaTotalColumn)),
	}
}

// channelReach is how many transfers of other channels [ChannelProgress] looks back over.
const channelReach = 1 << 16

// ChannelProgress is [ProgressOf] for one channel. Its Total is 0 if that has not been armed.
func ChannelProgress(v *part.View, channel int) Progress {
	then, column := *v, v.Column(dmaColumn)
	for i, least := column.Count(v.At)-1, max(column.First(), column.Count(v.At)-channelReach); i >= least; i-- {
		then.At = column.Entry(i).At
		if p := ProgressOf(&then); p.Channel == channel {
			return p
		}
	}
	return Progress{Channel: channel}
}
