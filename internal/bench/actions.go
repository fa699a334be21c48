package bench

import (
	"errors"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/spell"
)

// CableActions is what can be done to a cable's wire.
var CableActions = []string{"break", "mend", "stick-low", "stick-high"}

var cableFaults = map[string]func(*engine.Cable, uint64){
	"break": (*engine.Cable).Break, "mend": (*engine.Cable).Mend,
	"stick-low": (*engine.Cable).StickLow, "stick-high": (*engine.Cable).StickHigh,
}

func (p *parser) actions(top *yaml.Node) error {
	list := child(top, "actions")
	switch {
	case isNull(list):
		return nil
	case list.Kind != yaml.SequenceNode:
		return errorAt(list, "actions must be a list, each like {at: 2ms, part: printer, do: paper-out}")
	case len(list.Content) > MaxActions:
		return errorAt(list.Content[MaxActions], "the bench is over the limit of %d actions", MaxActions)
	}
	for _, n := range list.Content {
		a, err := p.action(n)
		if err != nil {
			return err
		}
		p.b.Actions = append(p.b.Actions, a)
	}
	return nil
}

// oneOf reads a name from a list, in any letter case.
func oneOf(what string, names []string) func(string) (string, error) {
	return func(typed string) (string, error) {
		i, err := spell.Find(what, typed, names)
		if err != nil {
			return "", err
		}
		return names[i], nil
	}
}

func (p *parser) action(n *yaml.Node) (a Action, err error) {
	if err := fields(n, "an action", "at", "part", "do", "link", "wire"); err != nil {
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
	err = first(
		scalar(n, "at", "at", &a.At, engine.ParseTime),
		scalar(n, "part", "part", &a.Part, func(name string) (string, error) {
			it, err := p.b.findPart(name)
			if err != nil {
				return "", err
			}
			verbs = spell.Names(it.Type.AllActions(), func(a part.Action) string { return a.Name })
			return it.Name, nil
		}),
		scalar(n, "link", "link", &a.Link, func(name string) (string, error) {
			l, err := p.b.FindLink(name)
			if err != nil {
				return "", err
			}
			if !l.Family().Cable {
				return "", errors.New(l.Name + " is a bus; only a cable's wires can be given faults")
			}
			return l.Name, nil
		}),
		scalar(n, "wire", "wire", &a.Wire, oneOf("wire", ieee1284.Wires)),
	)
	if err = first(err, scalar(n, "do", "do", &a.Do, oneOf("action", verbs))); err != nil {
		return a, err
	}
	for key, value := range map[string]string{"part": a.Part, "link": a.Link, "do": a.Do, "wire": a.Wire} {
		if value != "" {
			child(n, key).Value = value
		}
	}
	return a, nil
}

// actionOf reads back an action that has been parsed or written.
func actionOf(n *yaml.Node) (a Action) {
	value := func(key string) string {
		if isNull(child(n, key)) {
			return ""
		}
		return child(n, key).Value
	}
	at, _ := engine.ParseTime(value("at")) // A bad time is refused when the edit is parsed.
	return Action{At: at, Part: value("part"), Link: value("link"), Do: value("do"), Wire: value("wire")}
}

func (a Action) node() *yaml.Node {
	n := flow(yaml.MappingNode, text("at"), plain(a.At.String()))
	for _, field := range [][2]string{{"part", a.Part}, {"link", a.Link}, {"do", a.Do}, {"wire", a.Wire}} {
		if field[1] != "" {
			put(n, field[0], text(field[1]))
		}
	}
	return n
}
