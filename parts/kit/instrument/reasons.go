package instrument

import "github.com/strobe/strobe/parts/part"

// Reasons puts an instrument's own reasons among those that they all have.
func Reasons(own ...part.Reason) []part.Reason {
	all := append([]part.Reason{{For: []string{"DAV"}, When: part.Waits(sourceColumn), Then: part.On(sourceColumn)}}, own...)
	return append(all,
		part.Reason{For: []string{"DAV"}, Text: "{part} is the talker, and has nothing to say"},
		// A reply that the instrument requests service for is judged with that request.
		part.Reason{For: []string{part.Drain}, When: part.Waits(serviceColumn)},
		part.Reason{For: []string{"SRQ"}, Text: "{part} has no cause to request service"},
		part.Reason{For: []string{"NRFD"}, When: func(v *part.View) bool { return !v.High("port", "DAV") }, Then: AwaitRelease},
		part.Reason{For: []string{"NRFD", "NDAC"}, Then: part.On(acceptorColumn)},
	)
}
