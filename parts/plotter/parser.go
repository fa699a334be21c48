package plotter

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	escape    = 0x1B
	maxToken  = 24
	maxArgs   = 1024 // Only UC takes more than a few.
	maxQuoted = 40
	maxNumber = 32768
)

// parser is how far an instruction has come.
type parser struct {
	name             string // The mnemonic so far, or "*" in a common command of IEEE 488.2.
	token            []byte // The number that is being read.
	args             []float64
	text             []byte // The start of the instruction, to quote in a finding.
	instructionError int    // The instruction's error, or 0.
	sequence         []byte // The start of an escape sequence that is being passed over.
}

// parameter returns a[i], or a default if the instruction left it out.
func parameter(a []float64, i int, otherwise float64) float64 {
	if i < len(a) {
		return a[i]
	}
	return otherwise
}

func (p *plotter) isMove() bool {
	return p.name == "PU" || p.name == "PD" || p.name == "PA" || p.name == "PR"
}

// awaitsTerminator reports whether an instruction still needs its terminator. A bare PU or PD has acted already.
func (p *plotter) awaitsTerminator() bool {
	return len(p.name) == 2 && p.name != "LB" && (!p.isMove() || len(p.token) > 0)
}

// interpret takes the next byte. An instruction ends at a semicolon, LF or the next one's first letter.
func (p *plotter) interpret(b byte) {
	capital := b &^ 0x20
	letter := capital >= 'A' && capital <= 'Z'
	ends := b == ';' || b == '\n'
	switch {
	case p.name == "LB" && b == p.terminator:
		p.finish()
	case p.name == "LB":
		p.letter(b)
	case p.name == "DT":
		p.terminator = b
		if ends {
			p.terminator = etx
		}
		p.finish()
	case p.name == "SM":
		p.symbol = 0
		if b > ' ' && b <= '~' && !ends {
			p.symbol = b
		}
		p.finish()
	case b == escape || len(p.sequence) > 0:
		p.passOverEscape(b)
	case ends:
		p.finish()
	case p.name == "*":
		p.collect(b)
	case letter && len(p.name) == 1:
		p.start(p.name + string(rune(capital)))
	case letter:
		p.finish()
		p.name = string(rune(capital))
	case b == '*':
		p.finish()
		p.name = "*"
	case len(p.name) < 2:
	case b == '+' || b == '-':
		p.endNumber()
		p.collect(b)
	case b == '.' || b >= '0' && b <= '9':
		p.collect(b)
	default:
		p.endNumber()
		p.quote(b)
	}
}

// passOverEscape skips what a file holds for other interfaces: RS-232 device control, such as ESC . N ;19: and a laser
// printer's wrapping, such as ESC % 0 B.
func (p *plotter) passOverEscape(b byte) {
	const takesParameters = "@HIMNPQST"
	var ended bool
	switch {
	case len(p.sequence) == 0:
	case len(p.sequence) == 1:
		ended = b > '/' || b <= ' '
	case p.sequence[1] != '.':
		ended = b >= '@' && b <= '^'
	case len(p.sequence) == 2:
		ended = !strings.ContainsRune(takesParameters, rune(b))
	default:
		ended = b == ':'
	}
	p.sequence = append(p.sequence, b)
	if ended || len(p.sequence) > maxQuoted {
		p.sequence = nil
	}
}

func (p *plotter) quote(b byte) {
	if len(p.text) < maxQuoted {
		p.text = append(p.text, b)
	}
}

func (p *plotter) collect(b byte) {
	p.quote(b)
	if len(p.token) < maxToken {
		p.token = append(p.token, b)
	}
}

func (p *plotter) start(name string) {
	p.name = name
	switch name {
	case "PU", "PD":
		p.down = name == "PD"
		p.moveTo(p.at)
	case "PA", "PR":
		p.relative = name == "PR"
	}
}

// endNumber takes a parameter. A move is made as soon as its pair is whole, so a list of them may be of any length.
func (p *plotter) endNumber() {
	if len(p.token) == 0 {
		return
	}
	v, err := strconv.ParseFloat(string(p.token), 64)
	p.token = p.token[:0]
	switch {
	case p.instructionError != 0:
	case err != nil || math.Abs(v) > maxNumber:
		p.fail(errParameter)
	case len(p.args) < maxArgs:
		p.args = append(p.args, v)
	}
	if p.isMove() && len(p.args) == 2 {
		p.plot(p.args)
		p.args = p.args[:0]
	}
}

// finish carries out the instruction that has just ended.
func (p *plotter) finish() {
	if p.name != "*" {
		p.endNumber()
	}
	in, known := instructions[p.name]
	switch {
	case p.name == "":
	case p.name == "*" && strings.EqualFold(strings.TrimSpace(string(p.token)), "IDN?"):
		p.answer(p.env.Settings.Text("id") + "\n")
	case !known:
		p.fail(errInstruction)
	case p.instructionError != 0:
	case in.counts == nil || slices.Contains(in.counts, len(p.args)):
		in.run(p, p.args)
	default:
		// Parameters past the most that an instruction takes are an error, but it is carried out without them.
		p.fail(errCount)
		if most := slices.Max(in.counts); len(p.args) > most {
			in.run(p, p.args[:most])
		}
	}
	p.reportError()
	p.parser = parser{token: p.token[:0], args: p.args[:0], text: p.text[:0]}
}
