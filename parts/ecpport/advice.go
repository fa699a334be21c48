package ecpport

import "github.com/strobe/strobe/parts/part"

var advice = part.Advice{
	"dma-width":      "Use a channel, and a count, that fit the port's PWord.",
	"epp-control":    "Put ecr in mode 100, and write that value to dcr, before an EPP access.",
	"epp-timeout":    "Test bit 0 of dsr after each cycle; clear it, and run the cycle again.",
	"fifo-lost":      "Wait for ecr's empty bit, or read the FIFO out, before leaving the mode.",
	"fifo-misuse":    "Set ecr's mode and dcr's direction before using the FIFO.",
	"fifo-overrun":   "Test ecr's full bit before each write.",
	"fifo-underrun":  "Test ecr's empty bit before each read.",
	"fifo-width":     "Reach the FIFO a whole PWord at a time.",
	"mode-switch":    "Change the direction in mode 001, and go from one standard mode to another through 000 or 001.",
	"recovery-count": "Send the whole block again after a recovery, or turn compression off.",
}
