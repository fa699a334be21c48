package processor

import "github.com/strobe/strobe/internal/parts/part"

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
