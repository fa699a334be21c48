package session

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/merge"
)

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
	growth := 0
	for _, c := range merge.DiffText(was, now) {
		ops = append(ops, bench.Op{Kind: bench.OpSplice, Part: part, At: c.From + growth, Delete: c.To - c.From, Text: string(c.Insert)})
		growth += len(c.Insert) - (c.To - c.From)
	}
	return ops
}
