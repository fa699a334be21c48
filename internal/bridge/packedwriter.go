package bridge

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// maxPhrase bounds the calls that one code stands for, and so the work between two calls of a replay.
	maxPhrase = 256
	// A code is three digits, from "(" to "~". That is more codes than fit in a bench.
	firstDigit   = '('
	base         = '~' - firstDigit + 1
	codeDigits   = 3
	codesPerLine = 40

	callLine = "    lambda: %s,\n"
)

// unpacker is the format of the script that replays the codes. It takes the table of calls, the codes, and the constants above.
const unpacker = `# It is too long to write out. CALLS has each distinct call once, and CODES their order, compressed by LZW.
CALLS = [
%s]
CODES = r"""
%s"""

def replay():
    phrases, last = [[call] for call in CALLS], []
    for line in CODES.split():
        for i in range(0, len(line), %d):
            code = 0
            for digit in line[i:i + %[3]d].elem_ords():
                code = code * %d + digit - %d
            phrase = phrases[code] if code < len(phrases) else last + last[:1]
            if last and len(last) < %d:
                phrases.append(last + phrase[:1])
            for call in phrase:
                call()
            last = phrase

replay()
`

// packedWriter compresses calls by LZW as they come. compress/lzw will not do: its symbols are bytes, and its table is too
// small to learn a driver's way of sending each of them.
type packedWriter struct {
	calls   []string
	numbers map[string]phrase
	longer  map[[2]phrase]phrase // A phrase and a call, to the phrase that they make.
	codes   []phrase
	open    phrase // The calls that have matched since the last code.
	length  int    // Of open, in calls.
	cost    int    // In bytes of a bench.
}

// phrase is a run of calls: the complement of a call's number, or an entry in the table.
type phrase int32

func newPackedWriter() packedWriter {
	return packedWriter{numbers: map[string]phrase{}, longer: map[[2]phrase]phrase{}}
}

func callCost(call string) int { return len(callLine) + len(call) + lineCost }

// maxCost is the most bytes that adding a call could cost.
func (p *packedWriter) maxCost(call string) int { return callCost(call) + codeDigits + lineCost }

// add returns the bytes by which the script has grown.
func (p *packedWriter) add(call string) (cost int) {
	single, known := p.numbers[call]
	if !known {
		single = ^phrase(len(p.calls))
		p.calls = append(p.calls, call)
		p.numbers[call] = single
		cost = callCost(call)
	}
	key := [2]phrase{p.open, single}
	if next, ok := p.longer[key]; ok && p.length > 0 {
		p.open, p.length = next, p.length+1
		return 0
	}
	if p.length > 0 {
		p.codes = append(p.codes, p.open)
		if p.length < maxPhrase {
			p.longer[key] = phrase(len(p.longer))
		}
	}
	p.open, p.length = single, 1
	cost += codeDigits
	if len(p.codes)%codesPerLine == 0 {
		cost += lineCost
	}
	p.cost += cost
	return cost
}

func (p *packedWriter) script() string {
	var calls, codes strings.Builder
	for _, call := range p.calls {
		fmt.Fprintf(&calls, callLine, call)
	}
	all := p.codes
	if p.length > 0 {
		all = append(slices.Clip(all), p.open)
	}
	for line := range slices.Chunk(all, codesPerLine) {
		for _, c := range line {
			n := len(p.calls) + int(c)
			if c < 0 {
				n = int(^c)
			}
			codes.Write([]byte{byte(firstDigit + n/base/base), byte(firstDigit + n/base%base), byte(firstDigit + n%base)})
		}
		codes.WriteByte('\n')
	}
	return fmt.Sprintf(unpacker, &calls, &codes, codeDigits, base, firstDigit, maxPhrase)
}
