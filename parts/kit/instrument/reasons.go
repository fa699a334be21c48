package instrument

import "github.com/strobe/strobe/parts/part"

// clearsColumn has an entry for each DCL or SDC that the instrument obeys.
const clearsColumn = "clears"

// Reasons puts an instrument's own reasons among those that they all have.
func Reasons(own ...part.Reason) []part.Reason {
	all := append([]part.Reason{
		{For: []string{"DAV"}, When: part.Waits(sourceColumn), Then: part.On(sourceColumn)},
		{
			For: []string{part.Discard}, When: part.JustNow(clearsColumn), Column: clearsColumn, Text: "a device clear (DCL or SDC) empties {part}'s buffers",
			Advice: "Let the instrument finish, and read its reply, before clearing it.",
		},
	}, own...)
	return append(all,
		part.Reason{For: []string{"DAV"}, Text: "{part} is the talker, and has nothing to say"},
		// A reply that the instrument requests service for is judged with that request.
		part.Reason{For: []string{part.Drain}, When: part.Waits(serviceColumn)},
		part.Reason{For: []string{"SRQ"}, Text: "{part} has no cause to request service"},
		part.Reason{For: []string{"NRFD"}, When: func(v *part.View) bool { return !v.High("port", "DAV") }, Then: AwaitRelease},
		part.Reason{For: []string{"NRFD", "NDAC"}, Then: part.On(acceptorColumn)},
	)
}
