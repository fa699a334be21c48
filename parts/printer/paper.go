package printer

import (
	"sort"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// outputColumn has an entry for each byte or run taken: the byte, and above it the total so far.
const outputColumn = "output"

// Paper is the record of all that a printer has taken.
type Paper struct {
	scope  *engine.Scope
	output *engine.Column
	total  uint64
}

// NewPaper makes a part's paper.
func NewPaper(env *part.Env) *Paper {
	return &Paper{scope: env.Scope, output: env.Column(outputColumn).Keep()}
}

// Print adds copies of a byte, and notes in flow that it has left.
func (p *Paper) Print(flow part.Flow, b byte, copies int) {
	for range copies - 1 {
		flow.Note(part.Expanded, part.Slot(b))
	}
	flow.Note(part.Out, part.Slot(b))
	p.total += uint64(copies)
	p.output.Add(p.scope.Now(), p.total<<8|uint64(b))
}

// takenCount counts the bytes on the record.
func takenCount(v *part.View) uint64 { return v.Value(outputColumn) >> 8 }

// takenBytes is the bytes of the record from one count up to another.
func takenBytes(v *part.View, from, to uint64) []byte {
	output := v.Column(outputColumn)
	bytes := make([]byte, 0, to-from)
	for i := sort.Search(output.Len(), func(i int) bool { return output.Entry(i).Value>>8 > from }); from < to; i++ {
		for entry := output.Entry(i).Value; from < min(entry>>8, to); from++ {
			bytes = append(bytes, byte(entry))
		}
	}
	return bytes
}
