package custom

import (
	"fmt"

	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

var handshakeAndSRQ = []string{"DAV", "NRFD", "SRQ"}

var reasons = instrument.Reasons(
	part.Reason{For: handshakeAndSRQ, When: part.InState(parserColumn, parserStates[starting].Name), Text: "{part} takes no message until the last line of its script has run"},
	part.Reason{
		For: handshakeAndSRQ, When: part.InState(parserColumn, parserStates[executing].Name), Text: "{part} is still busy with a message",
		Advice: "Wait longer than the instrument takes.",
	},
	part.Reason{
		For: []string{"DAV", "SRQ"}, When: part.Waits(parserColumn), Then: part.On(part.MessageEnd),
		Text: "{part} waits for the end of a message, and so has nothing to say",
	},
	part.Reason{
		For: []string{part.Finished}, When: part.Waits(parserColumn), Then: part.On(part.MessageEnd),
		Text: "{part} is left waiting for the end of a message, and never carries it out",
	},
	part.Reason{
		For: []string{"SRQ"}, When: func(v *part.View) bool { return v.Value(statusColumn) != 0 }, Column: statusColumn,
		Text:   "{part}'s status byte is {detail}, but it requests no service for those bits",
		Detail: func(v *part.View) string { return fmt.Sprintf("0x%02X", v.Value(statusColumn)) },
		Advice: "Enable one of them with *SRE or `service_enable`, or have the script call request_service().",
	},
)
