package bench

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

const (
	paramsKey  = "params"
	paramKey   = "param"
	defaultKey = "default"

	maxParams      = 64
	maxParamValues = 256
)

// Param is a value of a bench that a reader may change. Its fields are written as in a bench file.
type Param struct {
	Name, Label string
	Value       string
	Values      []string // The choices, if it is a menu.
	// Min, Max and Step are numbers, or quantities of one kind such as times. Each may be empty.
	Min, Max, Step string

	isText bool // The default is a quoted word, so no value is read as a number.
}

// Param finds a parameter by its exact name, or returns nil.
func (b *Bench) Param(name string) *Param {
	return find(b.Params, func(p *Param) bool { return p.Name == name })
}

// FindParam looks up a parameter in any letter case. Its error offers the nearest.
func (b *Bench) FindParam(name string) (*Param, error) {
	if p := b.Param(name); p != nil {
		return p, nil
	}
	if len(b.Params) == 0 {
		return nil, fmt.Errorf("there is no parameter %s: the bench lists none under params", spell.Quote(name))
	}
	i, err := spell.Find("parameter", name, spell.Names(b.Params, func(p *Param) string { return p.Name }))
	if err != nil {
		return nil, err
	}
	return b.Params[i], nil
}

// Typed is the value as a script sees it: an int64, a float64, a bool or a string. A time is its nanoseconds.
func (p *Param) Typed() any {
	if p.isText {
		return p.Value
	}
	value := Literal(p.Value)
	if _, isWord := value.(string); isWord {
		if t, err := engine.ParseTime(p.Value); err == nil {
			return t.Nanoseconds()
		}
	}
	return value
}

// Literal reads a value as an int64, a float64 or a bool, if it is written as one, and otherwise leaves it a string.
func Literal(value string) any {
	startsAsNumber := strings.IndexAny(value, "0123456789+-.$") == 0 // The word "each" is not hex.
	if n, ok := spell.Integer(value); ok && startsAsNumber {
		return n
	}
	if x, err := strconv.ParseFloat(value, 64); err == nil && !math.IsInf(x, 0) && !math.IsNaN(x) {
		return x
	}
	if i, ok := spell.Match(value, []string{"false", "true"}); ok {
		return i == 1
	}
	return value
}

// magnitude reads a number or a quantity, so that it can be compared with others of its kind.
func magnitude(value string) (size float64, kind string) {
	switch n := Literal(value).(type) {
	case int64:
		return float64(n), "number"
	case float64:
		return n, "number"
	}
	if t, err := engine.ParseTime(value); err == nil {
		return float64(t), "time"
	}
	if n, err := parseLength(value); err == nil {
		return float64(n), "length"
	}
	for _, k := range []part.Kind{part.Frequency, part.Voltage} {
		if v, err := (part.Param{Kind: k, Min: math.MinInt64, Max: math.MaxInt64}).Parse(value); err == nil {
			return float64(v.Int), string(k)
		}
	}
	return 0, ""
}

// accept returns a value in its declared spelling, or says why the parameter cannot have it.
func (p *Param) accept(value string) (string, error) {
	size, kind := magnitude(value)
	if p.Values != nil {
		i := slices.Index(p.Values, value)
		if i < 0 && kind != "" {
			i = slices.IndexFunc(p.Values, func(choice string) bool {
				choiceSize, choiceKind := magnitude(choice)
				return choiceSize == size && choiceKind == kind
			})
		}
		if i >= 0 {
			return p.Values[i], nil
		}
		i, err := spell.Find("value", value, p.Values)
		if err != nil {
			return "", err
		}
		return p.Values[i], nil
	}
	if p.isText {
		return value, nil
	}
	for _, like := range []string{p.Value, p.Min, p.Max} {
		likeSize, likeKind := magnitude(like)
		eitherIsZero := likeSize == 0 || value == "0" // A zero needs no unit.
		if likeKind != "" && likeKind != kind && !eitherIsZero {
			return "", fmt.Errorf("%s is not a %s such as %s", spell.Quote(value), likeKind, like)
		} else if likeKind != "" && kind == "" {
			return "", fmt.Errorf("%s is not a number", spell.Quote(value))
		}
	}
	if least, _ := magnitude(p.Min); p.Min != "" && size < least {
		return "", fmt.Errorf("%s is below the least value, %s", value, p.Min)
	}
	if most, _ := magnitude(p.Max); p.Max != "" && size > most {
		return "", fmt.Errorf("%s is above the greatest value, %s", value, p.Max)
	}
	_, wasBool := Literal(p.Value).(bool)
	if wasBool {
		on, err := parseBool(value)
		return strconv.FormatBool(on), err
	}
	return value, nil
}

func (p *parser) params(top *yaml.Node) error {
	return forEachNamed(top, paramsKey, "parameter", maxParams, func(name string, n *yaml.Node) error {
		if err := fields(n, name, defaultKey, "min", "max", "step", "values", "label"); err != nil {
			return err
		}
		given := child(n, defaultKey)
		if isNull(given) || given.Kind != yaml.ScalarNode {
			return errorAt(n, "%s needs a default, which is a single value", name)
		}
		param := &Param{Name: name, Label: name}
		err := firstError(
			scalar(n, "label", name+".label", &param.Label, shortText),
			scalar(n, "min", name+".min", &param.Min, numberOrQuantity),
			scalar(n, "max", name+".max", &param.Max, numberOrQuantity),
			scalar(n, "step", name+".step", &param.Step, numberOrQuantity),
			paramValues(param, child(n, "values")),
		)
		if err != nil {
			return err
		}
		isRange := param.Min != "" || param.Max != ""
		if isRange && param.Values != nil {
			return errorAt(n, "%s has both values and a range; give one or the other", name)
		}
		isQuoted := given.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0
		_, timeErr := engine.ParseTime(given.Value)
		_, isWord := Literal(given.Value).(string)
		isTime := isWord && timeErr == nil // JSON has to quote a time.
		param.isText = isQuoted && !isRange && !isTime
		p.b.Params = append(p.b.Params, param)
		return scalar(n, defaultKey, name, &param.Value, param.accept)
	})
}

func numberOrQuantity(value string) (string, error) {
	if _, kind := magnitude(value); kind == "" {
		return "", fmt.Errorf("%s is not a number, or a quantity such as 2ms", spell.Quote(value))
	}
	return value, nil
}

func paramValues(param *Param, list *yaml.Node) error {
	if isNull(list) {
		return nil
	}
	isFlat := !slices.ContainsFunc(list.Content, func(n *yaml.Node) bool { return n.Kind != yaml.ScalarNode })
	lengthFits := len(list.Content) > 0 && len(list.Content) <= maxParamValues
	if list.Kind != yaml.SequenceNode || !isFlat || !lengthFits {
		return errorAt(list, "%s.values must be a list of 1 to %d single values", param.Name, maxParamValues)
	}
	param.Values = spell.Names(list.Content, func(n *yaml.Node) string { return n.Value })
	return nil
}

// structuralKeys lists the keys of a part or link that no parameter can stand for.
var structuralKeys = []string{"type", "pos", "ends", part.ParamScript, scriptFileKey}

// paramName returns the name in a {param: name}, if n is one.
func paramName(n *yaml.Node) (name string, ok bool) {
	hasOneKey := n != nil && n.Kind == yaml.MappingNode && len(n.Content) == 2
	if !hasOneKey || !strings.EqualFold(n.Content[0].Value, paramKey) {
		return "", false
	}
	return n.Content[1].Value, true
}

// substitute puts each parameter's value in place of its {param: name} in the settings of parts and links, so that
// the rest of the parser sees plain values. Calling restore puts the names back.
func (b *Bench) substitute(top *yaml.Node) (restore func(), err error) {
	was := map[*yaml.Node]yaml.Node{}
	var walk func(n *yaml.Node) error
	walk = func(n *yaml.Node) error {
		name, isParam := paramName(n)
		if !isParam {
			for _, c := range n.Content {
				if err := walk(c); err != nil {
					return err
				}
			}
			return nil
		}
		param, err := b.FindParam(name)
		if err != nil {
			return errorAt(n.Content[1], "%v", err)
		}
		was[n] = *n
		*n = yaml.Node{Kind: yaml.ScalarNode, Value: param.Value, Line: n.Line, Column: n.Column}
		if isNull(n) {
			n.Tag = "!!str"
		}
		return nil
	}
	for _, section := range []*yaml.Node{child(top, "parts"), child(top, "links")} {
		for _, entry := range values(section) {
			for i, setting := range values(entry) {
				if _, structural := spell.Match(entry.Content[2*i].Value, structuralKeys); !structural && err == nil {
					err = walk(setting)
				}
			}
		}
	}
	return func() {
		for n, original := range was {
			*n = original
		}
	}, err
}

// BoundTo names the parameter that a setting of a part or link follows, or is empty.
func (b *Bench) BoundTo(owner, setting string) string {
	top := b.root.Content[0]
	entry := child(child(top, "parts"), owner)
	if entry == nil {
		entry = child(child(top, "links"), owner)
	}
	name, _ := paramName(child(entry, setting))
	return name
}

// param gives a parameter another value, by changing its default.
func (e editor) param(op Op) (inverse []Op, err error) {
	n, err := e.entry(paramsKey, op.Key)
	if err != nil {
		return nil, err
	}
	was := child(n, defaultKey)
	if was == nil {
		return nil, errors.New("the parameter has no default")
	}
	now := *was
	now.Value, now.Tag = op.Text, ""
	if isNull(plain(op.Text)) {
		now.Style = yaml.DoubleQuotedStyle
	}
	put(n, defaultKey, &now)
	return []Op{{Kind: OpParam, Key: op.Key, Text: was.Value}}, nil
}

// Magnitude reads a number, or a quantity such as a time or a length, so that it can be placed on a scale.
func Magnitude(value string) (size float64, ok bool) {
	size, kind := magnitude(value)
	return size, kind != ""
}
