package bench

import (
	"errors"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
)

const (
	scriptFileKey = "script_file"

	defaultUntil    = 10 * engine.Second
	defaultPatience = engine.Second
)

var benchKeys = []string{
	"version", "title", "until", "patience", "parts", "links", "actions",
	expectKey, notesKey, filesKey, paramsKey, checksKey, editableKey, lessonKey,
}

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
	b := &Bench{file: origin.File, catalogue: origin.Catalogue, contents: origin.Contents, Until: defaultUntil, Patience: defaultPatience}
	p := parser{origin: origin, earlier: earlier, b: b}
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
	inlined  bool // A script or a file has been read from disk.
	fileText int  // How much of the source is the content of files.

	earlier   *Bench
	inherited []*knownAction // For each action, what the earlier bench knows of it, or nil.
}

func (p *parser) parse(source string) (err error) {
	b := p.b
	if len(source) <= MaxSourceBytes {
		b.source = toPlainUTF8(source)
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
	if err := fields(top, "the bench", benchKeys...); err != nil {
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

// sections reads every section except the files.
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

func (p *parser) header(top *yaml.Node) error {
	if child(top, "version") == nil {
		return errorAt(top, "the bench has no version; it starts with %q", strings.TrimSpace(Empty))
	}
	return firstError(
		scalar(top, "title", "title", &p.b.Title, func(title string) (string, error) { return shortText(oneLine(title)) }),
		scalar(top, "until", "until", &p.b.Until, engine.ParseTime),
		scalar(top, "patience", "patience", &p.b.Patience, positiveTime),
	)
}
