package bench

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

const (
	scriptFileKey = "script_file"

	defaultUntil    = 10 * engine.Second
	defaultPatience = engine.Second
)

// Origin says where a bench's text came from.
type Origin struct {
	// File is its name in messages.
	File string
	// Dir is the folder in which a script_file and a file's path are looked for. If it is empty, they are refused.
	Dir string
	// OnRead, if it is set, is told the path of each file that is read from Dir.
	OnRead func(path string)
	// Contents, if it is set, supplies the contents of detached files.
	Contents Contents
	// Catalogue is the types of part that the bench can use. If it is nil, they are the built-in ones.
	Catalogue parts.Catalogue
}

// Parse reads a bench that is not on disk. Its error is an [*Error].
func Parse(source string) (*Bench, error) { return ParseFrom(source, Origin{}) }

// ParseFrom is Parse for a bench that has a name, and perhaps files beside it.
func ParseFrom(source string, origin Origin) (*Bench, error) { return parseAfter(nil, source, origin) }

// parseAfter is ParseFrom, and is quicker where the text has the actions of an earlier bench, which may be nil.
func parseAfter(earlier *Bench, source string, origin Origin) (*Bench, error) {
	if origin.Catalogue == nil {
		origin.Catalogue = parts.Builtin
	}
	p := parser{origin: origin, earlier: earlier, b: &Bench{file: origin.File, catalogue: origin.Catalogue, contents: origin.Contents, Until: defaultUntil, Patience: defaultPatience}}
	err := p.parse(source)
	if err != nil && p.inherited != nil { // A whole reading gives the fault its true place.
		return parseAfter(nil, source, origin)
	}
	if e, ok := errors.AsType[*Error](err); ok {
		e.File = origin.File
		return nil, e
	}
	return p.b, err
}

// parseText reads another text with the same catalogue and contents as b.
func (b *Bench) parseText(source string) (*Bench, error) {
	next, err := parseAfter(b, source, Origin{Catalogue: b.catalogue, Contents: b.knownContents()})
	if err != nil {
		return nil, err
	}
	next.contents = b.contents
	return next, nil
}

type parser struct {
	origin   Origin
	b        *Bench
	inlined  bool
	fileText int // How much of the source is the content of files.

	earlier   *Bench
	inherited []*knownAction // For each action, what the earlier bench knows of it, or nil.
}

func (p *parser) parse(source string) (err error) {
	b := p.b
	if len(source) <= MaxSourceBytes {
		b.source = clean(source)
	}
	if len(source) > MaxSourceBytes || tooLarge(b.source) {
		return tooLargeAt(&yaml.Node{}, "the bench is "+overLimit)
	}
	if p.earlier != nil {
		b.root, p.inherited = p.earlier.knownActions().decode(b.source)
	}
	if b.root == nil {
		if b.root, err = decode(b.source); err != nil {
			return err
		}
	}
	top := b.root.Content[0]
	if err := checkVersion(top); err != nil {
		return err
	}
	if err := fields(top, "the bench", "version", "title", "until", "patience", "parts", "links", "actions", expectKey, notesKey, filesKey, paramsKey, checksKey, editableKey, lessonKey); err != nil {
		return err
	}
	if err := p.files(top); err != nil {
		return err
	}
	if len(b.source)-p.fileText > MaxBytes {
		return tooLargeAt(&yaml.Node{}, "the bench is "+overLimit)
	}
	if err := p.sections(top); err != nil {
		return err
	}
	if len(b.Actions) >= minKnownActions {
		list, actions, inherited := actionList(b.root), b.Actions, p.inherited
		b.known = sync.OnceValue(func() knownActions { return learnActions(list, actions, inherited) })
	}
	if p.inlined {
		b.inlined = sync.OnceValue(b.encodeInliningPaths)
	}
	return nil
}

// sections reads all but the files.
func (p *parser) sections(top *yaml.Node) error {
	if err := p.params(top); err != nil {
		return err
	}
	restore, err := p.b.substitute(top)
	defer restore()
	if err != nil {
		return err
	}
	steps := []func(*yaml.Node) error{p.header, p.parts, p.links, p.settings, p.resources, p.actions, p.expectations, p.notes, p.checks, p.editable, p.lesson}
	for _, step := range steps {
		if err := step(top); err != nil {
			return err
		}
	}
	return nil
}

// checkVersion comes before all else, since another version may have other keys.
func checkVersion(top *yaml.Node) error {
	for i := 0; top.Kind == yaml.MappingNode && i < len(top.Content); i += 2 {
		if strings.EqualFold(top.Content[i].Value, "version") {
			n := top.Content[i+1]
			if v, ok := spell.Integer(n.Value); !ok || v != formatVersion {
				return errorAt(n, "version %s is not known; this Strobe reads version %d", spell.Quote(n.Value), formatVersion)
			}
		}
	}
	return nil
}

// fields checks that n is a mapping with only the given keys, and puts each in its proper case.
func fields(n *yaml.Node, what string, keys ...string) error {
	if n.Kind != yaml.MappingNode {
		return errorAt(n, "%s must be a mapping, with keys such as %s", what, strings.Join(keys[:min(3, len(keys))], ", "))
	}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		k, err := spell.Find("key", key.Value, keys)
		if err != nil {
			return errorAt(key, "%s: %v", what, err)
		}
		key.Value = keys[k]
		if keyIndex(n, key.Value) < i {
			return errorAt(key, "%s: %s is given twice", what, key.Value)
		}
	}
	return nil
}

// scalar reads an optional single value with parse. If the key is absent, into is not changed.
func scalar[T any](mapping *yaml.Node, key, what string, into *T, parse func(string) (T, error)) error {
	n := child(mapping, key)
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.ScalarNode {
		return errorAt(n, "%s must be a single value", what)
	}
	value, err := parse(n.Value)
	if err != nil {
		return errorAt(n, "%s: %v", what, err)
	}
	*into = value
	return nil
}

func positiveTime(text string) (engine.Time, error) {
	t, err := engine.ParseTime(text)
	if err == nil && t == 0 {
		err = errors.New("it must be longer than 0")
	}
	return t, err
}

func (p *parser) header(top *yaml.Node) error {
	if child(top, "version") == nil {
		return errorAt(top, "the bench has no version; it starts with %q", strings.TrimSpace(Empty))
	}
	return firstError(
		scalar(top, "title", "title", &p.b.Title, func(title string) (string, error) {
			if utf8.RuneCountInString(title) > maxTitle {
				return "", fmt.Errorf("it is over the limit of %d letters", maxTitle)
			}
			return oneLine(title), nil
		}),
		scalar(top, "until", "until", &p.b.Until, engine.ParseTime),
		scalar(top, "patience", "patience", &p.b.Patience, positiveTime),
	)
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// A name also names files and VCD scopes, so it is kept plain.
var validName = regexp.MustCompile(`^[\pL\pN_][\pL\pN\pM_-]*$`)

// forEachNamed calls each for every entry of a section that maps names to things.
func forEachNamed(top *yaml.Node, section, kind string, most int, each func(name string, n *yaml.Node) error) error {
	n := child(top, section)
	switch {
	case isNull(n):
		return nil
	case n.Kind != yaml.MappingNode:
		return errorAt(n, "%s must map each %s's name to its description", section, kind)
	case len(n.Content) > 2*most:
		return errorAt(n.Content[2*most], "the bench is over the limit of %d %s", most, section)
	}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		switch {
		case !validName.MatchString(key.Value) || utf8.RuneCountInString(key.Value) > maxName:
			return errorAt(key, "%s cannot name a %s; use up to %d letters, digits, - and _", spell.Quote(key.Value), kind, maxName)
		case keyIndex(n, key.Value) < i:
			return errorAt(key, "there is already a %s named %s", kind, key.Value)
		}
		if err := each(key.Value, n.Content[i+1]); err != nil {
			return err
		}
	}
	return nil
}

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
	key.Value, it.node.Content[i+1], p.inlined = part.ParamScript, text(clean(string(script))), true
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

// listSection is the items of a section that is a list, or none if it is absent. The example and the plural noun go
// into its errors.
func listSection(top *yaml.Node, key, example string, limit int, plural string) ([]*yaml.Node, error) {
	list := child(top, key)
	switch {
	case isNull(list):
		return nil, nil
	case list.Kind != yaml.SequenceNode:
		return nil, errorAt(list, "%s must be a list, %s", key, example)
	case len(list.Content) > limit:
		return nil, errorAt(list.Content[limit], "the bench is over the limit of %d %s", limit, plural)
	}
	return list.Content, nil
}
