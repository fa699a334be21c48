package diagnose

import (
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/parts/part"
)

// The faults that a review of the parts finds.
var (
	fullIgnored = bus.Rule{Name: "full-ignored", Advice: "Test the bit before each write, or use DMA."}
	unsentBytes = bus.Rule{Name: "unsent-bytes", Advice: "Clear what holds the bytes up, and wait until they have left before the script ends."}
	unreadBytes = bus.Rule{Name: "unread-bytes", Advice: "Read until the chip is empty."}
	unreadReply = bus.Rule{Name: "unread-reply", Advice: "Read each reply to its end."}
	abandoned   = bus.Rule{Name: "abandoned", Advice: "Check what the call returns, and give it a longer timeout if the device is only slow."}
	unfinished  = bus.Rule{Name: "unfinished", Advice: "Finish that before the script ends."}
	lateSample  = bus.Rule{Name: "late-sample", Advice: "Read the answer while it is on the wires."}
	noDevice    = bus.Rule{Name: "no-device", Advice: addressAdvice}
)

var rules = []bus.Rule{fullIgnored, unsentBytes, unreadBytes, unreadReply, abandoned, unfinished, lateSample, noDevice}

// Rules lists the rules under which a bench with links of some families is reviewed. Several may share a name.
func Rules(families []*bus.Family) (all []bus.Rule) {
	all = append(all, rules...)
	for _, family := range families {
		if e, ok := family.Protocol.(explain.Explainer); ok {
			all = append(all, e.Diagnoses()...)
		}
	}
	return all
}

// RuleNames lists the rules that explanations report under, on a bench of some families.
func RuleNames(families []*bus.Family) []string {
	names := []string{explain.Stall, explain.Contention, explain.DataLine, explain.LostBytes, part.DeviceError, part.UnknownInstruction, part.Unmodelled}
	for _, r := range Rules(families) {
		if !slices.Contains(names, r.Name) {
			names = append(names, r.Name)
		}
	}
	return names
}
