package bench

import (
	"errors"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/parts/part"
)

// A short edit can be costly: one op may expand aliases, or visit every action. A server applies edits one at a time,
// and again whenever it loads a session, so the cost of an edit is limited. Cost is counted in YAML nodes.
const (
	maxEditCost   = 500_000
	bytesPerNode  = 64
	parseTimeCost = 3 // The cost of parsing an action's or a note's time.
)

var errEditCost = errors.New("the edit is too much work at once; make it as several")

// nodeCount counts the nodes of a tree. A long text counts as several nodes.
func nodeCount(n *yaml.Node) int {
	if n == nil {
		return 0
	}
	total := 1 + len(n.Value)/bytesPerNode
	for _, c := range n.Content {
		total += nodeCount(c)
	}
	return total
}

func itemCount(list *yaml.Node) int {
	if list == nil {
		return 0
	}
	return len(list.Content)
}

// cost estimates the work that an op will take.
func (e editor) cost(op Op) int {
	switch op.Kind {
	case OpAdd, OpSet, OpFile, OpParam: // What aliases add is counted by [editor.nodesAdded].
		return len(op.Text) / bytesPerNode
	case OpRemove, OpUnlink:
		n := len(op.Ends) * len(e.ends(op.Link)) / bytesPerNode
		for _, section := range []string{"links", "actions", expectKey, notesKey} {
			n += nodeCount(child(e.top, section))
		}
		links := itemCount(child(e.top, "links"))
		return n + links*links/bytesPerNode
	case OpLink:
		return len(op.Ends)
	case OpSplice:
		return nodeCount(child(child(child(e.top, "parts"), op.Part), part.ParamScript)) / 16
	case OpNote, OpUnnote:
		return parseTimeCost * itemCount(child(e.top, notesKey))
	}
	return 0
}

// nodesAdded counts the nodes that an op has made from its text, with aliases expanded.
func (e editor) nodesAdded(op Op) int {
	switch {
	case op.Kind == OpAdd:
		return nodeCount(child(child(e.top, "parts"), op.Part))
	case op.Kind == OpFile:
		return nodeCount(child(child(e.top, filesKey), op.Key))
	case op.Kind == OpSet && slices.Contains(wholeSections, op.Key):
		return nodeCount(child(e.top, op.Key))
	}
	return 0
}
