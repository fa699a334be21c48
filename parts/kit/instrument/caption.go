package instrument

import "github.com/strobe/strobe/engine"

// Bounds on a caption: its length, and the distinct texts kept.
const (
	maxCaption  = 80
	maxCaptions = 1 << 14
)

// Caption publishes lines of text, as the states of a machine.
type Caption struct {
	scope  *engine.Scope
	column *engine.Column
	ids    map[string]uint64
}

// NewCaption makes a part's caption, which starts blank.
func NewCaption(s *engine.Scope, name string) *Caption {
	return &Caption{scope: s, column: s.Machine(name, namedStates("", "…")), ids: map[string]uint64{"": 0}}
}

// Show publishes a line, with a dot for each byte that has no letter.
func (c *Caption) Show(text string) {
	const ellipsis = 1 // The state that stands for every text past the limit.
	line := make([]rune, min(len(text), maxCaption))
	for i := range line {
		line[i] = rune(text[i])
		if text[i] < ' ' || text[i] > '~' {
			line[i] = '·'
		}
	}
	text = string(line)
	id, known := c.ids[text]
	switch {
	case known:
	case len(c.ids) >= maxCaptions:
		id = ellipsis
	default:
		id = uint64(len(c.column.States))
		c.ids[text], c.column.States = id, append(c.column.States, engine.State{Name: text})
	}
	c.column.Add(c.scope.Now(), id)
}
