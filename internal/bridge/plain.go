package bridge

import (
	"fmt"
	"strings"
	"unique"
)

const (
	// maxPlainBytes is the longest script that is worth writing out for people.
	maxPlainBytes = 256 << 10
	// maxPlainCalls is where the attempt is given up.
	maxPlainCalls = 1 << 20
	// maxLoop is the most calls in the body of a loop.
	maxLoop = 16
	// maxRemark is the most bytes of an answer that are shown.
	maxRemark = 60
)

// plain is calls as the lines of a script, each with what it returned.
type plain struct {
	lines         []unique.Handle[string]
	open, tooLong bool // Open is while the last line awaits its remark.
}

func (p *plain) add(call string) {
	p.tooLong = p.tooLong || len(p.lines) == maxPlainCalls
	if p.tooLong {
		p.lines, p.open = nil, false
		return
	}
	p.lines, p.open = append(p.lines, unique.Make(call)), true
}

// pause follows a call that is not recorded.
func (p *plain) pause() { p.open = false }

// remark notes the result of the last call. It is no check, so that the bench can be changed and run again.
func (p *plain) remark(result any) {
	var text string
	switch r := result.(type) {
	case int64:
		text = fmt.Sprintf("0x%02X", r)
	case []byte:
		text = literal(r[:min(len(r), maxRemark)])
		if len(r) > maxRemark {
			text += "…"
		}
	}
	if p.open && text != "" {
		last := &p.lines[len(p.lines)-1]
		*last = unique.Make(last.Value() + "  # " + text)
	}
}

// script writes the calls, with repeats as loops, unless that would cost a bench more than room.
func (p *plain) script(room int) (script string, cost int, ok bool) {
	var out strings.Builder
	write := func(line string) {
		out.WriteString(line + "\n")
		cost += len(line) + lineCost
	}
	for rest := p.lines; len(rest) > 0 && cost <= room; {
		body, times := longestRepeat(rest)
		indent := ""
		if times > 1 {
			write(fmt.Sprintf("for _ in range(%d):", times))
			indent = "    "
		}
		for _, line := range rest[:body] {
			write(indent + line.Value())
		}
		rest = rest[body*times:]
	}
	return out.String(), cost, cost <= room && !p.tooLong
}

// longestRepeat finds the loop at the start of lines that saves the most of them. With none, it is one line once.
func longestRepeat(lines []unique.Handle[string]) (body, times int) {
	body, times = 1, 1
	for n, best := 1, 1; n <= maxLoop; n++ { // A loop costs a line itself.
		end := n
		for end < len(lines) && lines[end] == lines[end-n] {
			end++
		}
		if saved := end - end%n - n; saved > best {
			body, times, best = n, end/n, saved
		}
	}
	return body, times
}
