package w91284pic

import "github.com/strobe/strobe/parts/part"

var advice = part.Advice{
	"chain-command":      "Select the chip with one of E0 to E3.",
	"clock-scaling":      "Set CLKW in TCPR to make at least 500 ns at this clock.",
	"deselected-in-mode": "Terminate to compatibility mode before deselecting the chip.",
	"disabled-in-mode":   "Clear InterfaceEn only in compatibility mode.",
	"dma-direction":      "Set DMADir to match the channel, with DMAEn clear, and then set DMAEn.",
	"epp-timeout":        "Serve the FIFO sooner, or have the host check its timeout bit and try again.",
	"erratum-1":          "Fill the transmit FIFO before setting ReverseRequest.",
	"erratum-2":          "Negotiate plain ECP.",
	"fifo-enables":       "Set or clear RecvEnable and XmitEnable in one write of FDCR.",
	"fifo-overrun":       "Write only while the transmit FIFO is out of reset and has room.",
	"fifo-underrun":      "Test that the receive FIFO has a byte before each read.",
	"manual-direction":   "Clear ManualDataDir while the state machine is on.",
	"no-register":        "Correct the offset, or the chip's base.",
}
