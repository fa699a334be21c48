package multimeter

import (
	"fmt"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

const triggerAdvice = "Send *TRG or GET, or set TRIG:SOUR IMM."

var handshakeAndSRQ = []string{"DAV", "NRFD", "SRQ"}

var reasons = instrument.Reasons(
	part.Reason{For: handshakeAndSRQ, When: part.Waits(triggerColumn), Text: "{part} is armed, and waits for a trigger", Advice: triggerAdvice},
	part.Reason{
		For: handshakeAndSRQ, When: part.InState(triggerColumn, triggerStates[measuring].Name), Text: "{part} is still measuring",
		Advice: "Wait longer than the measurement takes.",
	},
	part.Reason{
		For: []string{"DAV", "SRQ"}, When: part.Waits(parserColumn), Then: part.On(part.MessageEnd),
		Text: "{part} waits for the end of a command, and so has nothing to say",
	},
	part.Reason{
		For: []string{"SRQ"}, When: func(v *part.View) bool { return v.Value(enableColumn) == 0 },
		Text: "{part}'s service request enable register is 0: no *SRE has reached it", Advice: "Send *SRE with the bits that should request service.",
	},
	part.Reason{
		For: []string{"SRQ"}, When: func(v *part.View) bool { return v.Value(enableColumn)&esb != 0 && v.Value(maskedEventsColumn) != 0 },
		Column: maskedEventsColumn, Advice: "Enable the event with *ESE, as well as ESB with *SRE.",
		Text:   "{part} has the events {detail} in its standard event register, but *ESE has not enabled them, so ESB stays clear",
		Detail: func(v *part.View) string { return fmt.Sprintf("0x%02X", v.Value(maskedEventsColumn)) },
	},
	part.Reason{
		For: []string{"SRQ"}, When: func(v *part.View) bool {
			return v.Value(statusColumn)&^mss != 0 && v.Value(statusColumn)&v.Value(enableColumn) == 0
		},
		Column: statusColumn, Advice: "Give *SRE the bit that is set: 16 for a reply, 32 for an event.",
		Text: "{part}'s status byte is {detail}, and those have no bit in common",
		Detail: func(v *part.View) string {
			return fmt.Sprintf("0x%02X, its *SRE is 0x%02X", v.Value(statusColumn), v.Value(enableColumn))
		},
	},
	part.Reason{
		For: []string{part.Finished}, When: part.Waits(triggerColumn), Column: triggerColumn,
		Text: "{part} is left armed, and no trigger comes, so it takes no reading", Advice: triggerAdvice,
	},
	part.Reason{
		For: []string{part.Finished}, When: part.Waits(parserColumn), Then: part.On(part.MessageEnd),
		Text: "{part} is left waiting for the end of a command, and never carries it out",
	},
	part.Reason{
		// Being made to talk with nothing to say is an error too, so one error is no news.
		For: []string{"DAV"}, When: func(v *part.View) bool { return v.Value(errorsColumn) > 1 },
		Text:   "{part} has nothing to say, and {detail} in its queue, which SYST:ERR? reads",
		Detail: func(v *part.View) string { return spell.Plural(v.Value(errorsColumn), "error") },
	},
)
