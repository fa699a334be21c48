package plotter

import "github.com/strobe/strobe/parts/part"

// The errors that OE reports.
const (
	errInstruction  = 1
	errCount        = 2
	errParameter    = 3
	errCharacterSet = 5

	defaultErrorMask = 223 // Every error but the sixth.
)

var errorTexts = map[int]string{
	errInstruction:  "Instruction not recognized",
	errCount:        "Wrong number of parameters",
	errParameter:    "Bad parameter",
	errCharacterSet: "Unknown character set",
}

func (p *plotter) fail(code int) {
	p.instructionError = code
	if p.errorMask>>(code-1)&1 != 0 {
		p.lastError = code
	}
}

func (p *plotter) reportError() {
	if p.instructionError == 0 {
		return
	}
	trouble := part.Trouble{Code: p.instructionError, Text: errorTexts[p.instructionError], Command: p.name + string(p.text)}
	if p.instructionError == errInstruction {
		trouble.Rule = part.UnknownInstruction
		trouble.Advice = "It is passed over. If a program made this plot, have it write for an HP 7475A."
		trouble.Minor = p.name == "PG" // Many plots end with this request for a new sheet, and lose nothing by it.
	}
	p.env.Trouble(trouble)
}
