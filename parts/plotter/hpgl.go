package plotter

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The errors that OE reports.
const (
	errInstruction = 1
	errCount       = 2
	errParameter   = 3
)

const (
	etx       = 0x03
	maxToken  = 24
	maxArgs   = 8
	maxNumber = 32768
	pens      = 8
)

// parser is how far an instruction has come.
type parser struct {
	name  string
	token []byte
	args  []float64
	bad   bool
}

// instruction is one mnemonic, and the numbers of parameters that it takes.
type instruction struct {
	counts []int
	run    func(p *plotter, a []float64)
}

func output(answer func(p *plotter) string) instruction {
	return instruction{[]int{0}, func(p *plotter, _ []float64) { p.answer(answer(p) + "\r\n") }}
}

// ignored is an instruction that makes no mark on this paper.
var ignored = instruction{[]int{0, 1, 2}, func(*plotter, []float64) {}}

var instructions = map[string]instruction{
	"IN": {[]int{0}, func(p *plotter, _ []float64) { p.initialize() }},
	"DF": {[]int{0}, func(p *plotter, _ []float64) { p.defaults() }},
	"SP": {[]int{0, 1}, (*plotter).selectPen},
	"IP": {[]int{0, 2, 4}, (*plotter).inputPoints},
	"SC": {[]int{0, 4}, (*plotter).scale},
	"CI": {[]int{1, 2}, (*plotter).circle},
	"AA": {[]int{3, 4}, func(p *plotter, a []float64) { p.arc(p.absolute(a), a[2:]) }},
	"AR": {[]int{3, 4}, func(p *plotter, a []float64) { p.arc(p.offset(a), a[2:]) }},
	"EA": {[]int{2}, func(p *plotter, a []float64) { p.rectangle(p.absolute(a)) }},
	"ER": {[]int{2}, func(p *plotter, a []float64) { p.rectangle(p.offset(a)) }},
	"SI": {[]int{0, 2}, func(p *plotter, a []float64) { p.setSize(a, point{unitsPerCM, unitsPerCM}) }},
	"SR": {[]int{0, 2}, func(p *plotter, a []float64) { p.setSize(a, (p.p2.minus(p.p1)).times(point{0.01, 0.01})) }},
	"DI": {[]int{0, 2}, (*plotter).setDirection},
	"IM": {[]int{0, 1, 2, 3}, func(p *plotter, a []float64) {
		masks := []float64{223, 0, 0}
		copy(masks, a)
		p.errorMask, p.srqMask, p.pollMask = byte(int(masks[0])), byte(int(masks[1])), byte(int(masks[2]))
	}},
	"VS": ignored, "PT": ignored,
	"OI": output(func(p *plotter) string { return p.env.Settings.Text("id") }),
	"OF": output(func(*plotter) string { return "40,40" }),
	"OH": output(func(*plotter) string { return fmt.Sprintf("0,0,%d,%d", paperWidth, paperHeight) }),
	"OP": output(func(p *plotter) string { return p.p1.String() + "," + p.p2.String() }),
	"OA": output(func(p *plotter) string { return fmt.Sprintf("%v,%d", p.at, p.Status()&penIsDown) }),
	"OS": output(func(p *plotter) string {
		status := p.Status() | readyForData
		p.fresh = false
		return fmt.Sprint(status)
	}),
	"OE": output(func(p *plotter) string {
		code := p.lastError
		p.lastError = 0
		return fmt.Sprint(code)
	}),
}

// answer replaces an answer that nobody has come for, and follows one that is being read.
func (p *plotter) answer(text string) {
	if !p.bus.Talking() {
		p.bus.Discard()
	}
	p.bus.Say(text, true)
}

func (p *plotter) fail(code int) {
	p.bad = true
	if p.errorMask>>(code-1)&1 != 0 {
		p.lastError = code
	}
}

func (p *plotter) isMove() bool {
	return p.name == "PU" || p.name == "PD" || p.name == "PA" || p.name == "PR"
}

// interpret takes the next byte. An instruction ends at a semicolon, LF or the next one's first letter.
func (p *plotter) interpret(b byte) {
	ends, letter := b == ';' || b == '\n', b|0x20 >= 'a' && b|0x20 <= 'z'
	switch {
	case p.name == "LB" && b == p.terminator:
		p.name = ""
	case p.name == "LB":
		p.letter(b)
	case p.name == "DT":
		p.name, p.terminator = "", b
		if ends {
			p.terminator = etx
		}
	case ends:
		p.finish()
	case p.name == "*":
		p.collect(b)
	case letter && len(p.name) == 1:
		p.start(p.name + string(rune(b&^0x20)))
	case letter:
		p.finish()
		p.name = string(rune(b &^ 0x20))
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
	}
}

func (p *plotter) collect(b byte) {
	if len(p.token) < maxToken {
		p.token = append(p.token, b)
	}
}

func (p *plotter) start(name string) {
	p.name, p.bad = name, false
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
	case p.bad:
	case err != nil || math.Abs(v) > maxNumber:
		p.fail(errParameter)
	case len(p.args) < maxArgs:
		p.args = append(p.args, v)
	}
	if p.isMove() && len(p.args) == 2 {
		to := p.absolute(p.args)
		if p.relative {
			to = p.offset(p.args)
		}
		p.moveTo(to)
		p.margin, p.args = p.at, p.args[:0]
	}
}

func (p *plotter) finish() {
	if p.name != "*" {
		p.endNumber()
	}
	switch in, known := instructions[p.name]; {
	case p.name == "*" && strings.EqualFold(strings.TrimSpace(string(p.token)), "IDN?"):
		p.answer(p.env.Settings.Text("id") + "\n")
	case p.name == "" || p.bad || p.isMove() && len(p.args) == 0:
	case !known && !p.isMove():
		p.fail(errInstruction)
	case !slices.Contains(in.counts, len(p.args)):
		p.fail(errCount)
	default:
		in.run(p, p.args)
	}
	p.parser = parser{token: p.token[:0], args: p.args[:0]}
}
