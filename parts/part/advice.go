package part

import (
	"maps"
	"slices"
)

// Advice is a part's table of the rules that it reports. Each has a sentence on what to try.
type Advice map[string]string

// Rules lists the table's rules and some others, for [Type.Rules].
func (a Advice) Rules(others ...string) []string {
	return slices.Sorted(slices.Values(slices.AppendSeq(others, maps.Keys(a))))
}
