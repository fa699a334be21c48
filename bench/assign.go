package bench

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// Assignment gives a value to a parameter, or to a setting whose Name is written PART.SETTING or LINK.SETTING.
type Assignment struct{ Name, Value string }

// ParseAssignment reads NAME=VALUE.
func ParseAssignment(text string) (Assignment, error) {
	name, value, ok := strings.Cut(text, "=")
	if !ok {
		return Assignment{}, fmt.Errorf("%s is not NAME=VALUE", spell.Quote(text))
	}
	return Assignment{strings.TrimSpace(name), value}, nil
}

// assignedName is what an op of [Bench.Assign] sets, in its declared spelling.
func (op Op) assignedName() string {
	if op.Kind == OpParam {
		return op.Key
	}
	return op.Part + op.Link + "." + op.Key
}

// Resolve returns an assignment in its declared spelling. It checks the name, and a parameter's value.
func (b *Bench) Resolve(a Assignment) (Assignment, error) {
	op, err := b.Assign(a)
	return Assignment{op.assignedName(), op.Text}, err
}

// Assign returns the edit that makes an assignment.
func (b *Bench) Assign(a Assignment) (Op, error) {
	owner, setting, isSetting := strings.Cut(a.Name, ".")
	if !isSetting {
		param, err := b.FindParam(a.Name)
		if err != nil {
			return Op{}, err
		}
		value, err := param.accept(a.Value)
		if err != nil {
			return Op{}, fmt.Errorf("%s: %w", param.Name, err)
		}
		return Op{Kind: OpParam, Key: param.Name, Text: value}, nil
	}
	op := Op{Kind: OpSet, Text: a.Value}
	var settings []string
	p, partErr := b.findPart(owner)
	l, linkErr := b.FindLink(owner)
	switch {
	case partErr == nil:
		op.Part = p.Name
		settings = spell.Names(p.Type.Params, func(param part.Param) string { return param.Name })
		settings = slices.DeleteFunc(settings, func(name string) bool { return name == part.ParamScript })
	case linkErr == nil:
		op.Link = l.Name
		settings = slices.Concat(cableKeys, electricalKeys(l))
	default:
		return Op{}, partErr
	}
	i, err := spell.Find("setting", setting, settings)
	if err != nil {
		return Op{}, fmt.Errorf("%s: %w", op.Part+op.Link, err)
	}
	op.Key = settings[i]
	return op, nil
}

// With returns the bench with other values for some parameters or settings. Unlike an edit it reads no text again, so
// it is cheap however large the files are, and messages still give the lines of the original file.
func (b *Bench) With(assignments ...Assignment) (*Bench, error) {
	if len(assignments) == 0 {
		return b, nil
	}
	next := &Bench{
		Until: defaultUntil, Patience: defaultPatience, Files: b.Files,
		catalogue: b.catalogue, contents: b.contents, file: b.file, source: b.source, root: clone(b.root),
	}
	e := editor{top: next.root.Content[0], catalogue: b.catalogue}
	for _, a := range assignments {
		op, err := b.Assign(a)
		if err != nil {
			return nil, err
		}
		if _, err := e.apply(op); err != nil {
			return nil, err
		}
	}
	p := parser{b: next}
	if err := p.sections(e.top); err != nil {
		return nil, withoutPlace(err)
	}
	for i, it := range next.Parts {
		it.scriptFile = b.Parts[i].scriptFile
	}
	next.inlined = sync.OnceValue(next.encodeInliningPaths)
	return next, nil
}
