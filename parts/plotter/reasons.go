package plotter

import (
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

var reasons = instrument.Reasons(part.Reason{
	For: []string{"NRFD"}, When: part.Waits(stateColumn), Text: "{part}'s buffer is full, until it has drawn more",
}, part.Reason{
	For: []string{"DAV", "SRQ"}, When: func(v *part.View) bool { return v.Value(part.FIFOLevel) > 0 },
	Text: "{part} is still drawing what it was sent", Advice: "Wait longer than the drawing takes.",
}, part.Reason{
	For: []string{"DAV", "SRQ", part.Finished}, When: func(v *part.View) bool { return v.Value(labelColumn) != 0 }, Column: labelColumn, Final: true,
	Text:   "{part}'s last LB has had no terminator, so it takes all that follows for the label's text",
	Advice: "End each label with ETX (0x03), or with the character that DT has set. A semicolon does not end it.",
}, part.Reason{
	For: []string{"DAV", "SRQ", part.Finished}, When: func(v *part.View) bool { return v.Value(openColumn) != 0 }, Column: openColumn, Final: true,
	Text:   "{part}'s last instruction has had no terminator, so it has not been carried out to its end",
	Advice: "End it with a semicolon or LF, or send EOI with its last byte.",
}, part.Reason{
	For: []string{part.Finished}, When: isBlank(penNeverDown), Column: blankColumn,
	Text:   "{part} has moved its pen about without ever lowering it, so the sheet is blank",
	Advice: "Send PD before the points that should be joined.",
}, part.Reason{
	For: []string{part.Finished}, When: isBlank(allClipped), Column: blankColumn,
	Text:   "every line that {part} has been given lies outside its window, so the sheet is blank",
	Advice: "Check the coordinates against the paper, and against SC, IP and IW.",
}, part.Reason{
	For: []string{"SRQ"}, When: func(v *part.View) bool { return v.Value(maskColumn) == 0 }, Column: maskColumn,
	Text: "{part}'s S-mask is 0, so nothing makes it request service", Advice: "Set the mask with the second parameter of IM.",
}, part.Reason{
	For: []string{part.Discard}, Text: "the answer to a later output instruction takes its place",
	Advice: "Read each answer before sending the next output instruction.",
})
