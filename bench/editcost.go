package bench

import (
	"errors"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/parts/part"
)

// A short edit can ask for a great deal: an op may expand aliases, or go through every action. A server makes edits
// one at a time, and again whenever it loads a session, so their work is bounded. It is counted in values.
const (
	maxToil       = 500_000
	bytesPerValue = 64
	timeToil      = 3 // Of reading an action's or a note's time.
)

var errToil = errors.New("the edit is too much work at once; make it as several")

// bulk is the values in a tree, with long texts counted as several.
func bulk(n *yaml.Node) int {
	if n == nil {
		return 0
	}
	total := 1 + len(n.Value)/bytesPerValue
	for _, c := range n.Content {
		total += bulk(c)
	}
	return total
}

func items(list *yaml.Node) int {
	if list == nil {
		return 0
	}
	return len(list.Content)
}

// toil is about the work that an op will take.
func (e editor) toil(op Op) int {
	switch op.Kind {
	case OpAdd, OpSet: // What aliases add is counted by [editor.grown].
		return len(op.Text) / bytesPerValue
	case OpRemove, OpUnlink:
		n := len(op.Ends) * len(e.ends(op.Link)) / bytesPerValue
		for _, section := range []string{"links", "actions", expectKey, notesKey} {
			n += bulk(child(e.top, section))
		}
		return n + items(child(e.top, "links"))*items(child(e.top, "links"))/bytesPerValue
	case OpLink:
		return len(op.Ends)
	case OpSplice:
		return bulk(child(child(child(e.top, "parts"), op.Part), part.ParamScript)) / 16
	case OpNote, OpUnnote:
		return timeToil * items(child(e.top, notesKey))
	}
	return 0
}

// grown is the values that an op has made out of its text.
func (e editor) grown(op Op) int {
	switch {
	case op.Kind == OpAdd:
		return bulk(child(child(e.top, "parts"), op.Part))
	case op.Kind == OpSet && op.Key == expectKey:
		return bulk(child(e.top, expectKey))
	}
	return 0
}
