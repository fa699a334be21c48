package bridge

import (
	"fmt"
	"strings"
	"unique"
)

const (
	// maxReadableBytes is the longest script that is worth writing out for people.
	maxReadableBytes = 256 << 10
	// maxReadableCalls is the number of calls at which a readable script is given up.
	maxReadableCalls = 1 << 20
	// maxLoop is the most calls in the body of a loop.
	maxLoop = 16
	// maxResultBytes is the most bytes of an answer that are shown.
	maxResultBytes = 60
)

// scriptWriter writes calls as a readable script: one to a line, with what it returned as a comment.
type scriptWriter struct {
	lines        []unique.Handle[string]
	awaitsResult bool // The last line's call has not yet returned.
	tooLong      bool
}

func (w *scriptWriter) add(call string) {
	w.tooLong = w.tooLong || len(w.lines) == maxReadableCalls
	if w.tooLong {
		w.lines, w.awaitsResult = nil, false
		return
	}
	w.lines, w.awaitsResult = append(w.lines, unique.Make(call)), true
}

// skip is called for a call that is not recorded, whose result must not be put on the line before.
func (w *scriptWriter) skip() { w.awaitsResult = false }

// noteResult adds the last call's result as a comment. An expect() would fail once the user changed the bench.
func (w *scriptWriter) noteResult(result any) {
	var text string
	switch r := result.(type) {
	case int64:
		text = fmt.Sprintf("0x%02X", r)
	case []byte:
		text = literal(r[:min(len(r), maxResultBytes)])
		if len(r) > maxResultBytes {
			text += "…"
		}
	}
	if w.awaitsResult && text != "" {
		last := &w.lines[len(w.lines)-1]
		*last = unique.Make(last.Value() + "  # " + text)
	}
}

// script writes the calls, with repeats as loops, unless that would cost a bench more than room.
func (w *scriptWriter) script(room int) (script string, cost int, ok bool) {
	var out strings.Builder
	write := func(line string) {
		out.WriteString(line + "\n")
		cost += len(line) + lineCost
	}
	for rest := w.lines; len(rest) > 0 && cost <= room; {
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
	return out.String(), cost, cost <= room && !w.tooLong
}

// longestRepeat finds the loop at the start of lines that saves the most of them. With no loop, it returns 1 and 1.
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
