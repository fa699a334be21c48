package bench

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

func (p *parser) parts(top *yaml.Node) error {
	return forEachNamed(top, "parts", "part", maxParts, func(name string, n *yaml.Node) error {
		t, err := typeOf(p.b.catalogue, name, n)
		if err != nil {
			return err
		}
		it := &Part{Name: name, Type: t, Settings: part.Settings{}, node: n}
		keys := append([]string{"type", "pos"}, spell.Names(t.Params, func(p part.Param) string { return p.Name })...)
		if it.Scripted() {
			keys = append(keys, scriptFileKey)
		}
		p.b.Parts = append(p.b.Parts, it)
		if err := fields(n, name, keys...); err != nil {
			return err
		}
		if v := t.Variation; v != nil { // Before the links, which depend on it.
			if err := scalar(n, v.Param.Name, name+"."+v.Param.Name, &it.Type, v.Pick); err != nil {
				return err
			}
		}
		return firstError(position(it), p.inlineScript(it))
	})
}

func typeOf(catalogue parts.Catalogue, name string, n *yaml.Node) (*part.Type, error) {
	if n.Kind != yaml.MappingNode {
		return nil, errorAt(n, "%s must be a mapping, such as {type: printer}", name)
	}
	for i := 0; i < len(n.Content); i += 2 {
		if strings.EqualFold(n.Content[i].Value, "type") {
			value := n.Content[i+1]
			t, err := catalogue.Find(value.Value)
			if err != nil {
				return nil, errorAt(value, "%s: %v", name, err)
			}
			return t, nil
		}
	}
	return nil, errorAt(n, "%s has no \"type\"; `strobe parts` lists the types", name)
}

func position(it *Part) error {
	n := child(it.node, "pos")
	if isNull(n) {
		return nil
	}
	var pos Pos
	for i := range pos {
		v := math.NaN()
		if n.Kind == yaml.SequenceNode && len(n.Content) == len(pos) {
			v = coordinate(n.Content[i].Value)
		}
		if !(math.Abs(v) <= maxPos) {
			return errorAt(n, "%s.pos must be two numbers within ±%d, such as [320, 80]", it.Name, maxPos)
		}
		pos[i] = int(v)
	}
	it.Pos = &pos
	return nil
}

func coordinate(text string) float64 {
	if n, ok := spell.Integer(text); ok {
		return float64(n)
	}
	if v, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
		return v
	}
	return math.NaN()
}

// inlineScript turns script_file into script.
func (p *parser) inlineScript(it *Part) error {
	i := keyIndex(it.node, scriptFileKey)
	if i < 0 {
		return nil
	}
	key, name := it.node.Content[i], strings.ReplaceAll(it.node.Content[i+1].Value, `\`, "/")
	switch {
	case child(it.node, part.ParamScript) != nil:
		return errorAt(key, "%s has both script and script_file", it.Name)
	case p.origin.Dir == "":
		return errorAt(key, "%s: script_file works only in a bench on disk; put the text itself under script", it.Name)
	case !filepath.IsLocal(name):
		return errorAt(key, "%s: script_file must name a file in the bench's folder or below it", it.Name)
	}
	it.scriptFile = filepath.Join(p.origin.Dir, name)
	script, err := p.origin.readBelow(name, MaxBytes)
	if errors.Is(err, errFilesTooLarge) {
		err = fmt.Errorf("%s is over the limit of %d MiB", name, MaxBytes>>20)
	}
	if err != nil {
		return errorAt(it.node.Content[i+1], "%s: %v", it.Name, err)
	}
	key.Value = part.ParamScript
	it.node.Content[i+1] = text(toPlainUTF8(string(script)))
	p.inlined = true
	return nil
}

// settings comes after the links, since some defaults depend on the processor.
func (p *parser) settings(*yaml.Node) error {
	for _, it := range p.b.Parts {
		for _, param := range it.Type.Params {
			value, err := p.setting(it, param)
			if err != nil {
				return err
			}
			it.Settings[param.Name] = value
		}
		if _, err := it.Type.SideWires(it.Settings); err != nil {
			return errorAt(it.place(part.ParamWires), "%s.%s: %v", it.Name, part.ParamWires, err)
		}
		if it.Type.Check != nil && !it.lacksFile() {
			if name, err := it.Type.Check(it.Settings); err != nil {
				return errorAt(it.place(name), "%s.%s: %v", it.Name, name, err)
			}
		}
	}
	return nil
}

// setting reads one setting of a part, or returns its default.
func (p *parser) setting(it *Part, param part.Param) (part.Value, error) {
	value, err := param.Parse(defaultOn(p.b.Processor(it), param))
	if err != nil {
		return value, err
	}
	if param.Kind == part.File {
		err = scalar(it.node, param.Name, it.Name+"."+param.Name, &value, p.b.fileSetting)
		return value, err
	}
	n := child(it.node, param.Name)
	if param.Kind == part.Mapping && n != nil && n.Kind == yaml.MappingNode {
		if value, err = param.Parse(mappingText(n)); err != nil {
			return value, errorAt(n, "%s.%s: %v", it.Name, param.Name, err)
		}
		return value, nil
	}
	isList := param.Kind == part.Set && n != nil && n.Kind == yaml.SequenceNode
	if !isList {
		err = scalar(it.node, param.Name, it.Name+"."+param.Name, &value, param.Parse)
		return value, err
	}
	if value, err = param.Parse(strings.Join(scalars(n), ",")); err != nil {
		return value, errorAt(n, "%s.%s: %v", it.Name, param.Name, err)
	}
	return value, nil
}

func defaultOn(processor *Part, param part.Param) string {
	if processor != nil && processor.Type.Name == "pc" && param.OnPC != "" {
		return param.OnPC
	}
	return param.Default
}

// place is where a setting is given, or else where the part is.
func (p *Part) place(param string) *yaml.Node {
	if n := child(p.node, param); n != nil {
		return n
	}
	return p.node
}
