package bench

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// editableKey lists what a reader may change. If a bench has it, all else that bears on the run is locked, except
// for the values of its parameters.
const editableKey = "editable"

// editableSections lists the sections that can be unlocked as a whole.
var editableSections = []string{"actions", filesKey, "links", "parts"}

func (p *parser) editable(top *yaml.Node) error {
	list := child(top, editableKey)
	if isNull(list) {
		return nil
	}
	if list.Kind != yaml.SequenceNode {
		return errorAt(list, "editable must be a list of parts, links and settings, such as [pc.script, lpt1]")
	}
	names := slices.Clone(editableSections)
	for key := range p.b.lockableValues() {
		owner, _, _ := strings.Cut(key.name, ".")
		if key.section == "parts" || key.section == "links" {
			names = append(names, owner, key.name)
		}
	}
	slices.Sort(names)
	p.b.Editable = []string{}
	for _, n := range list.Content {
		i, err := spell.Find("part, link or setting", n.Value, names)
		if err != nil {
			return errorAt(n, "editable: %v", err)
		}
		p.b.Editable = append(p.b.Editable, names[i])
	}
	return nil
}

// Locked reports whether a reader may not change something: a part or link, a setting such as "pc.script", or a
// section such as "actions".
func (b *Bench) Locked(name string) bool {
	owner, _, _ := strings.Cut(name, ".")
	open := []string{name, owner}
	if b.Part(owner) != nil {
		open = append(open, "parts")
	} else if b.Link(owner) != nil {
		open = append(open, "links")
	}
	return b.Editable != nil && !slices.ContainsFunc(open, func(name string) bool { return slices.Contains(b.Editable, name) })
}

// Permits says why a reader of b may not turn it into next, if a lock forbids it.
func (b *Bench) Permits(next *Bench) error {
	if b.Editable == nil {
		return nil
	}
	was, now := b.lockableValues(), next.lockableValues()
	var changed []string
	for _, key := range slices.Concat(slices.Collect(maps.Keys(was)), slices.Collect(maps.Keys(now))) {
		if was[key] != now[key] && b.Locked(key.name) && b.Locked(key.section) {
			changed = append(changed, key.name)
		}
	}
	if changed == nil {
		return nil
	}
	open := append(slices.Clone(b.Editable), spell.Names(b.Params, func(p *Param) string { return p.Name })...)
	if len(open) == 0 {
		return fmt.Errorf("%s is locked, as is the whole bench", slices.Min(changed))
	}
	return fmt.Errorf("%s is locked; what may change is %s", slices.Min(changed), strings.Join(open, ", "))
}

// lockKey names one thing that a lock covers.
type lockKey struct{ section, name string }

// lockableValues lists all that bears on a run, as texts that are equal when the things are.
func (b *Bench) lockableValues() map[lockKey]string {
	all := map[lockKey]string{}
	whole := func(section string, value any) { all[lockKey{section, section}] = fmt.Sprint(value) }
	whole("until", b.Until)
	whole("patience", b.Patience)
	whole("actions", b.Actions)
	whole(expectKey, b.Expect)
	whole(filesKey, slices.Sorted(slices.Values(spell.Names(b.Files, func(f *File) string { return f.Name + f.Hash }))))
	for _, p := range b.Params {
		all[lockKey{paramsKey, "the range of " + p.Name}] = fmt.Sprint(p.Min, " ", p.Max, " ", p.Values)
	}
	setting := func(section, owner, key, value string) {
		if param := b.BoundTo(owner, key); param != "" {
			value = "{param: " + strings.ToLower(param) + "}"
		}
		all[lockKey{section, owner + "." + key}] = value
	}
	for _, p := range b.Parts {
		all[lockKey{"parts", p.Name}] = p.Type.Name
		for _, param := range p.Type.Params {
			value := param.Format(p.Settings[param.Name])
			if param.Kind == part.Script {
				value = strings.TrimRight(value, "\n")
			}
			setting("parts", p.Name, param.Name, value)
		}
	}
	for _, l := range b.Links {
		all[lockKey{"links", l.Name}] = fmt.Sprint(spell.Names(l.Ends, End.String))
		for _, key := range cableKeys {
			given := child(b.linkNode(l), key)
			setting("links", l.Name, key, strings.Join(scalars(given), " "))
		}
	}
	return all
}
