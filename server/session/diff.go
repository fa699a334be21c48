package session

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
)

// maxDiffCells bounds the table that compares two scripts. Past it, the lines that differ count as one change.
const maxDiffCells = 1 << 20

// changes guesses the ops between two benches, as far as a [transformer] needs them: parts removed, and scripts spliced.
func changes(was, now *bench.Bench) (ops []bench.Op) {
	for _, p := range was.Parts {
		if q := now.Part(p.Name); q == nil {
			ops = append(ops, bench.Op{Kind: bench.OpRemove, Part: p.Name})
		} else if p.Script() != q.Script() {
			ops = append(ops, diff(p.Name, p.Script(), q.Script())...)
		}
	}
	return ops
}

// diff is one splice for each run of lines that differ.
func diff(part, was, now string) (ops []bench.Op) {
	a, b := slices.Collect(strings.Lines(was)), slices.Collect(strings.Lines(now))
	at := 0
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		at += utf8.RuneCountInString(a[0])
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	var i, j int
	for _, same := range append(commonLines(a, b), [2]int{len(a), len(b)}) {
		old, fresh := strings.Join(a[i:same[0]], ""), strings.Join(b[j:same[1]], "")
		if old != fresh {
			op := bench.Splice(part, old, fresh)
			op.At += at
			ops = append(ops, op)
		}
		i, j = same[0]+1, same[1]+1
		if i <= len(a) {
			at += utf8.RuneCountInString(fresh) + utf8.RuneCountInString(a[i-1])
		}
	}
	return ops
}

// commonLines is a longest common subsequence, as pairs of indexes.
func commonLines(a, b []string) (pairs [][2]int) {
	if len(a) == 0 || len(b) > maxDiffCells/len(a) {
		return nil
	}
	width := len(b) + 1
	longest := make([]int32, (len(a)+1)*width) // Of a[i:] and b[j:], at i*width+j.
	for i := range slices.Backward(a) {
		for j := range slices.Backward(b) {
			if k := i*width + j; a[i] == b[j] {
				longest[k] = longest[k+width+1] + 1
			} else {
				longest[k] = max(longest[k+width], longest[k+1])
			}
		}
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch k := i*width + j; {
		case a[i] == b[j]:
			pairs = append(pairs, [2]int{i, j})
			i, j = i+1, j+1
		case longest[k+width] >= longest[k+1]:
			i++
		default:
			j++
		}
	}
	return pairs
}
