package ecpport

import "github.com/strobe/strobe/parts/part"

// defect is a set of faults in the port's design. Each is one that the ECP Compliance Test looks for.
type defect uint32

const (
	stuckBit defect = 1 << iota
	noServiceInterrupt
	ignoresBusy
	noServiceBit
	extraInterrupt
	earlyLatch
	earlyRelease
	untaggedCommands
	noExpansion
	wrongTransceiverBit
	noOverride
	noSnapshot
	noFaultEdge
	noFaultOnEnable
	noAckInterrupt
	frozenStatus
)

// defectNames is in the order of the bits.
var defectNames = []string{
	"stuck-bit", "no-service-interrupt", "ignores-busy", "no-service-bit", "extra-interrupt", "early-latch", "early-release",
	"untagged-commands", "no-expansion", "wrong-transceiver-bit", "no-override", "no-snapshot", "no-fault-edge",
	"no-fault-on-enable", "no-ack-interrupt", "frozen-status",
}

func defectsOf(s part.Settings) (set defect) {
	for i, name := range defectNames {
		if s.Has("defects", name) {
			set |= 1 << i
		}
	}
	return set
}

func (p *port) hasDefect(d defect) bool { return p.defects&d != 0 }
