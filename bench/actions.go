package bench

import (
	"errors"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// CableActions lists what can be done to a wire of a cable or a GPIB.
var CableActions = []string{"break", "mend", "stick-low", "stick-high"}

func (p *parser) actions(top *yaml.Node) error {
	items, err := listSection(top, "actions", "each like {at: 2ms, part: printer, do: paper-out}", MaxActions, "actions")
	if err != nil {
		return err
	}
	if err := p.checkInherited(); err != nil {
		return err
	}
	p.b.Actions = slices.Grow(p.b.Actions, len(items))
	for i, n := range items {
		if p.inherited != nil && p.inherited[i] != nil {
			p.b.Actions = append(p.b.Actions, p.inherited[i].action)
			continue
		}
		a, err := p.action(n)
		if err != nil {
			return err
		}
		p.b.Actions = append(p.b.Actions, a)
	}
	return nil
}

// checkInherited checks that the actions taken from an earlier bench mean the same in this one. A write depends on
// settings and links too; any other action only on the kind of its part or link.
func (p *parser) checkInherited() error {
	if p.inherited == nil {
		return nil
	}
	targetsKept := p.b.keepsTargetsOf(p.earlier)
	checked := map[Action]bool{}
	for _, known := range p.inherited {
		if known == nil || targetsKept && known.action.Do != part.Write {
			continue
		}
		withoutTime := known.action
		withoutTime.At = 0
		if checked[withoutTime] {
			continue
		}
		checked[withoutTime] = true
		if a, err := p.action(clone(known.node)); err != nil || a != known.action {
			return errorAt(known.node, "the action has changed its meaning")
		}
	}
	return nil
}

func (p *parser) action(n *yaml.Node) (a Action, err error) {
	if err := fields(n, "an action", "at", "part", "do", "link", "wire", "value"); err != nil {
		return a, err
	}
	has := func(key string) bool { return !isNull(child(n, key)) }
	switch {
	case !has("at") || !has("do") || has("part") == has("link"):
		return a, errorAt(n, "an action needs at, do, and either part or link")
	case has("link") != has("wire"):
		return a, errorAt(n, "an action on a link names a wire, and one on a part does not")
	}
	verbs := CableActions
	var wires []string
	err = firstError(
		scalar(n, "at", "at", &a.At, engine.ParseTime),
		scalar(n, "part", "part", &a.Part, func(name string) (string, error) {
			it, err := p.b.findPart(name)
			if err != nil {
				return "", err
			}
			verbs = spell.Names(it.actions(), func(a part.Action) string { return a.Name })
			return it.Name, nil
		}),
		scalar(n, "link", "link", &a.Link, func(name string) (string, error) {
			l, err := p.b.FindLink(name)
			if err != nil {
				return "", err
			}
			wires = l.Wires()
			if wires == nil {
				return "", errors.New(l.Name + " is a bus; only a cable's wires, or a GPIB's, can be given faults")
			}
			return l.Name, nil
		}),
	)
	if err != nil {
		return a, err
	}
	// The part or link has now settled which wires and verbs there are.
	err = firstError(scalar(n, "wire", "wire", &a.Wire, oneOf("wire", wires)), scalar(n, "do", "do", &a.Do, oneOf("action", verbs)))
	if err != nil {
		return a, err
	}
	if err = p.actionValue(n, &a); err != nil {
		return a, err
	}
	for key, value := range map[string]string{"part": a.Part, "link": a.Link, "do": a.Do, "wire": a.Wire} {
		if value != "" {
			child(n, key).Value = value
		}
	}
	return a, nil
}

func (p *Part) actions() []part.Action {
	return slices.Concat(p.Type.AllActions(), p.Type.WriteActions())
}

// actionValue reads an action's value. A value is required if the action declares one, and refused otherwise.
func (p *parser) actionValue(n *yaml.Node, a *Action) error {
	var declared part.Action
	if it := p.b.Part(a.Part); it != nil {
		all := it.actions()
		declared = all[slices.IndexFunc(all, func(d part.Action) bool { return d.Name == a.Do })]
	}
	err := scalar(n, "value", "value", &a.Value, func(text string) (string, error) {
		switch {
		case declared.Value == "":
			return "", errors.New(a.Do + " takes no value")
		case a.Do == part.Write:
			_, err := p.b.WriteCycles(p.b.Part(a.Part), text)
			return text, err
		case declared.Check != nil:
			return text, declared.Check(text)
		}
		return text, nil
	})
	if err == nil && declared.Value != "" && a.Value == "" {
		return errorAt(n, "%s needs a value, such as value: %q", a.Do, declared.Value)
	}
	return err
}

// actionOf reads back an action that has been parsed or written.
func actionOf(n *yaml.Node) Action {
	a := actionWithoutTime(n)
	a.At, _ = engine.ParseTime(valueOf(n, "at")) // A bad time is refused when the edit is parsed.
	return a
}

// actionWithoutTime leaves out the time, which takes longest to read.
func actionWithoutTime(n *yaml.Node) Action {
	return Action{Part: valueOf(n, "part"), Link: valueOf(n, "link"), Do: valueOf(n, "do"), Wire: valueOf(n, "wire"), Value: valueOf(n, "value")}
}

func (a Action) node() *yaml.Node {
	n := flow(yaml.MappingNode, text("at"), plain(a.At.String()))
	for _, field := range [][2]string{{"part", a.Part}, {"link", a.Link}, {"do", a.Do}, {"wire", a.Wire}, {"value", a.Value}} {
		if field[1] != "" {
			put(n, field[0], text(field[1]))
		}
	}
	return n
}
