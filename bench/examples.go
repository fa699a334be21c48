package bench

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// The groups of examples. A bus with a title has a group too.
const (
	groupPort   = "Parallel port"
	groupChips  = "Peripheral chips"
	groupFaults = "Field faults"
)

// Example is a bench that is built in.
type Example struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Summary is the first sentence of the comment that heads its file.
	Summary string `json:"summary"`
	Group   string `json:"group"`
}

// Examples lists the built-in examples, group by group.
func Examples() []Example { return slices.Clone(examples()) }

var examples = sync.OnceValue(func() (all []Example) {
	for _, name := range assets.Examples() {
		source, _ := assets.Example(name)
		if b, err := Parse(source); err == nil {
			all = append(all, Example{name, b.Title, firstSentence(source), groupOf(name, b)})
		}
	}
	order := []string{groupPort, groupChips}
	for _, f := range part.Families(parts.Builtin) {
		order = append(order, f.Title)
	}
	order = append(order, groupFaults)
	// These go to the head of their groups, a later one before an earlier.
	openers := []string{"gpib-query", "cd1283-printer", "hello-printer", assets.FirstExample}
	slices.SortStableFunc(all, func(a, b Example) int {
		return cmp.Or(slices.Index(order, a.Group)-slices.Index(order, b.Group), slices.Index(openers, b.Name)-slices.Index(openers, a.Name))
	})
	return all
})

func firstSentence(source string) string {
	var words []string
	for line := range strings.Lines(source) {
		comment, ok := strings.CutPrefix(line, "#")
		if !ok {
			break
		}
		words = append(words, strings.Fields(comment)...)
	}
	if end := slices.IndexFunc(words, func(word string) bool { return strings.HasSuffix(word, ".") }); end >= 0 {
		words = words[:end+1]
	}
	return strings.Join(words, " ")
}

func groupOf(name string, b *Bench) string {
	if assets.IsFault(name) {
		return groupFaults
	}
	for _, l := range b.Links {
		if title := l.Family().Title; title != "" {
			return title
		}
	}
	if slices.ContainsFunc(b.Parts, isPeripheralChip) {
		return groupChips
	}
	return groupPort
}

func isPeripheralChip(p *Part) bool {
	connectors := p.Type.Connectors()
	return p.Type.Group == part.Chips && len(connectors) > 0 && !connectors[0].End.Leads
}
