package pc

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/engine"
)

// Arm programs a channel for demand mode with the bus cycles that a driver would use.
func (d *dmaPair) Arm(n int, out bool, address, bytes int) error {
	size := sizeOf(n)
	page := size << 16
	switch {
	case n == cascadeChannel:
		return errors.New("channel 4 cascades the first 8237, and moves no data")
	case bytes > page:
		return fmt.Errorf("channel %d moves at most %d bytes at a time, not %d", n, page, bytes)
	case (address|bytes)%size != 0:
		return fmt.Errorf("channel %d moves words, so the address and the length must be even", n)
	case address%page+bytes > page:
		d.env.Report(engine.Finding{
			Severity: engine.Warning, Rule: "dma-wraps", Source: "8237",
			Text:   fmt.Sprintf("%d bytes from 0x%X cross a %d KiB page, so the address wraps to the page's start", bytes, address, page>>10),
			Advice: "Keep the buffer within one page, or split the block where the page ends.",
		})
	}
	write, index := d.core.Out, uint8(n%4)
	write(dmaPort(n, dmaSingleMask), setChannelBit|index)
	if bytes == 0 {
		d.channels[n].counting = false
		d.publish(n)
		return nil
	}
	transfer := toMemory
	if out {
		transfer = fromMemory
	}
	write(dmaPort(n, dmaClearFlipFlop), 0)
	write(dmaPort(n, dmaMode), uint8(modeKind.Of(demand)|modeTransfer.Of(transfer))|index)
	write(pagePort[n], uint8(address>>16))
	for i, value := range []int{address / size, bytes/size - 1} {
		write(dmaPort(n, 2*int(index)+i), uint8(value))
		write(dmaPort(n, 2*int(index)+i), uint8(value>>8))
	}
	write(dmaPort(n, dmaSingleMask), index)
	return nil
}
