package bench

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// editor changes a document's tree. The editor validates little, because the result is parsed afterwards.
type editor struct {
	top       *yaml.Node
	catalogue parts.Catalogue
	totalCost *int // See [maxEditCost].
}

func (e editor) apply(op Op) (inverse []Op, err error) {
	if !utf8.ValidString(op.Text) {
		return nil, errors.New("the text is not UTF-8")
	}
	switch op.Kind {
	case OpAdd:
		return e.add(op)
	case OpRemove:
		return e.remove(op)
	case OpMove:
		return e.move(op)
	case OpSet:
		return e.set(op)
	case OpLink:
		return e.link(op)
	case OpUnlink:
		return e.unlink(op)
	case OpSplice:
		return e.splice(op)
	case OpAct, OpUnact:
		return e.act(op)
	case OpNote, OpUnnote:
		return e.note(op)
	case OpParam:
		return e.param(op)
	case OpFile:
		return e.file(op)
	case OpReplace:
		return nil, errors.New("replace must be the only op of its edit")
	}
	return nil, fmt.Errorf("unknown op %s", spell.Quote(string(op.Kind)))
}

// section is one of the bench's collections, made if need be.
func (e editor) section(name string, kind yaml.Kind) *yaml.Node {
	if n := child(e.top, name); isNull(n) || len(n.Content) == 0 {
		put(e.top, name, &yaml.Node{Kind: kind})
	}
	return child(e.top, name)
}

// prune drops a collection that has become empty.
func (e editor) prune(name string) {
	if n := child(e.top, name); n != nil && len(n.Content) == 0 {
		put(e.top, name, nil)
	}
}

func (e editor) entry(section, name string) (*yaml.Node, error) {
	if n := child(child(e.top, section), name); n != nil {
		return n, nil
	}
	return nil, fmt.Errorf("there is no %s %s", strings.TrimSuffix(section, "s"), spell.Quote(name))
}

func (e editor) add(op Op) ([]Op, error) {
	if op.Part == "" {
		return nil, errors.New("a part needs a name")
	}
	if _, err := e.entry("parts", op.Part); err == nil {
		return nil, fmt.Errorf("there is already a part named %s", op.Part)
	}
	document, err := decode(op.Text)
	if err != nil {
		return nil, err
	}
	if _, err := typeOf(e.catalogue, op.Part, document.Content[0]); err != nil {
		return nil, err
	}
	put(e.section("parts", yaml.MappingNode), op.Part, document.Content[0])
	return []Op{{Kind: OpRemove, Part: op.Part}}, nil
}

func (e editor) remove(op Op) ([]Op, error) {
	n, err := e.entry("parts", op.Part)
	if err != nil {
		return nil, err
	}
	inverse := []Op{{Kind: OpAdd, Part: op.Part, Text: encode(n)}}
	expected := e.dropExpected("part", op.Part)
	if links := child(e.top, "links"); links != nil {
		for _, name := range keys(links) {
			own := slices.DeleteFunc(e.ends(name), func(end string) bool { return !strings.HasPrefix(end, op.Part+".") })
			if len(own) == 0 {
				continue
			}
			// Any link but a processor's bus goes whole. Stored sessions replay this op, so [Bench.Remove] spares a GPIB.
			if !strings.HasSuffix(own[0], ".bus") {
				own = nil
			}
			undo, _ := e.unlink(Op{Link: name, Ends: own}) // The link and the ends are there.
			inverse = append(inverse, undo...)
		}
	}
	inverse = append(inverse, e.dropActions(func(a Action) bool { return a.Part == op.Part })...)
	put(child(e.top, "parts"), op.Part, nil)
	e.prune("parts")
	return slices.Concat(inverse, expected, e.detachNotes("part", op.Part)), nil
}

func (e editor) move(op Op) ([]Op, error) {
	n, err := e.entry("parts", op.Part)
	if err != nil {
		return nil, err
	}
	was := Part{node: n}
	if err := position(&was); err != nil {
		return nil, err
	}
	var pos *yaml.Node
	if op.Pos != nil {
		pos = flow(yaml.SequenceNode, plain(strconv.Itoa(op.Pos[0])), plain(strconv.Itoa(op.Pos[1])))
	}
	put(n, "pos", pos)
	return []Op{{Kind: OpMove, Part: op.Part, Pos: was.Pos}}, nil
}

func (e editor) ends(link string) []string {
	return scalars(child(child(child(e.top, "links"), link), "ends"))
}

func (e editor) link(op Op) ([]Op, error) {
	if len(op.Ends) == 0 || op.Link == "" {
		return nil, errors.New("a link needs ends, and a name")
	}
	links := e.section("links", yaml.MappingNode)
	if child(links, op.Link) == nil {
		put(links, op.Link, flow(yaml.MappingNode, text("ends"), flow(yaml.SequenceNode)))
	}
	ends := child(child(links, op.Link), "ends")
	for _, end := range op.Ends {
		ends.Content = append(ends.Content, text(end))
	}
	return []Op{{Kind: OpUnlink, Link: op.Link, Ends: op.Ends}}, nil
}

func (e editor) unlink(op Op) ([]Op, error) {
	n, err := e.entry("links", op.Link)
	if err != nil {
		return nil, err
	}
	leaving := op.Ends
	if len(leaving) == 0 {
		leaving = e.ends(op.Link)
	}
	ends := child(n, "ends")
	for _, end := range leaving {
		i := slices.IndexFunc(ends.Content, func(n *yaml.Node) bool { return strings.EqualFold(n.Value, end) })
		if i < 0 {
			return nil, fmt.Errorf("%s is not on %s", spell.Quote(end), op.Link)
		}
		ends.Content = slices.Delete(ends.Content, i, i+1)
	}
	inverse := []Op{{Kind: OpLink, Link: op.Link, Ends: leaving}}
	if len(ends.Content) > 0 {
		return inverse, nil
	}
	for _, key := range cableKeys {
		if was := child(n, key); !isNull(was) {
			inverse = append(inverse, Op{Kind: OpSet, Link: op.Link, Key: key, Text: settingText(was)})
		}
	}
	inverse = append(inverse, e.dropExpected("link", op.Link)...)
	inverse = append(inverse, e.detachNotes("link", op.Link)...)
	put(child(e.top, "links"), op.Link, nil)
	e.prune("links")
	return append(inverse, e.dropActions(func(a Action) bool { return a.Link == op.Link })...), nil
}

func (e editor) splice(op Op) ([]Op, error) {
	n, err := e.entry("parts", op.Part)
	if err != nil {
		return nil, err
	}
	var script []rune
	if was := child(n, part.ParamScript); !isNull(was) {
		script = []rune(was.Value)
	}
	startsInside := 0 <= op.At && op.At <= len(script)
	if !startsInside || op.Delete < 0 || op.Delete > len(script)-op.At {
		return nil, fmt.Errorf("the splice is outside %s's script", op.Part)
	}
	deleted := string(script[op.At : op.At+op.Delete])
	var spliced *yaml.Node
	if value := string(script[:op.At]) + op.Text + string(script[op.At+op.Delete:]); value != "" {
		spliced = text(value)
	}
	put(n, part.ParamScript, spliced)
	return []Op{{Kind: OpSplice, Part: op.Part, At: op.At, Delete: utf8.RuneCountInString(op.Text), Text: deleted}}, nil
}

func (e editor) act(op Op) ([]Op, error) {
	if op.Action == nil || op.Action.At < 0 {
		return nil, errors.New("the op has no action")
	}
	list := e.section("actions", yaml.SequenceNode)
	if op.Kind == OpAct {
		list.Content = append(list.Content, op.Action.node())
		return []Op{{Kind: OpUnact, Action: op.Action}}, nil
	}
	for i, n := range slices.Backward(list.Content) {
		*e.totalCost += parseTimeCost
		if actionOf(n) == *op.Action {
			list.Content = slices.Delete(list.Content, i, i+1)
			e.prune("actions")
			return []Op{{Kind: OpAct, Action: op.Action}}, nil
		}
	}
	return nil, errors.New("there is no such action")
}

// dropActions removes the actions that match, whatever their time.
func (e editor) dropActions(match func(Action) bool) (inverse []Op) {
	list := e.section("actions", yaml.SequenceNode)
	list.Content = slices.DeleteFunc(list.Content, func(n *yaml.Node) bool {
		if !match(actionWithoutTime(n)) {
			return false
		}
		inverse = append(inverse, Op{Kind: OpAct, Action: new(actionOf(n))})
		return true
	})
	e.prune("actions")
	return inverse
}
