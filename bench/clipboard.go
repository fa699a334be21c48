package bench

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// Excerpt is a bench of its own that holds some parts, at the given places, and the links among them.
func (b *Bench) Excerpt(places map[string]Pos) (*Bench, error) {
	e := editor{top: clone(b.root).Content[0], catalogue: b.catalogue}
	if _, err := b.substitute(e.top); err != nil { // The excerpt has the parameters' values, and no parameters.
		return nil, err
	}
	for _, key := range keys(e.top) {
		if key != "parts" && key != "links" && key != "version" {
			put(e.top, key, nil)
		}
	}
	for _, p := range b.Parts {
		if _, kept := places[p.Name]; kept {
			for _, f := range b.filesOf(p) {
				put(e.section(filesKey, yaml.MappingNode), f.Name, f.reference())
			}
		}
	}
	for _, p := range b.Parts {
		op := Op{Kind: OpRemove, Part: p.Name}
		if pos, kept := places[p.Name]; kept {
			op.Kind, op.Pos = OpMove, &pos
		}
		if _, err := e.apply(op); err != nil {
			return nil, err
		}
	}
	for _, l := range b.Links {
		if _, err := e.entry("links", l.Name); err == nil && len(e.ends(l.Name)) == 1 {
			_, _ = e.unlink(Op{Link: l.Name}) // The link exists, so this cannot fail.
		}
	}
	e.top.HeadComment = ""
	e.top.Content[0].HeadComment = ""
	return b.reparse(&yaml.Node{Kind: yaml.DocumentNode, Content: []*yaml.Node{e.top}})
}

// Paste is the ops that add another bench's parts and links under free names, with each part at the place given for
// it. It also returns the parts' new names.
func (b *Bench) Paste(other *Bench, places map[string]Pos) (ops []Op, parts []string) {
	for _, f := range other.Files {
		if b.File(f.Name) == nil {
			ops = append(ops, Op{Kind: OpFile, Key: f.Name, Text: encode(clone(f.node))})
		}
	}
	renamed := map[*Part]string{}
	for _, p := range other.Parts {
		name := FreeName(p.Name, func(name string) bool { return b.Part(name) != nil || slices.Contains(parts, name) })
		renamed[p], parts = name, append(parts, name)
		ops = append(ops, Op{Kind: OpAdd, Part: name, Text: encode(clone(p.node))}, Op{Kind: OpMove, Part: name, Pos: new(places[p.Name])})
	}
	var links []string
	for _, l := range other.Links {
		op := Op{Kind: OpLink, Link: FreeName(l.Name, func(name string) bool { return b.Link(name) != nil || slices.Contains(links, name) })}
		for _, e := range l.Ends {
			op.Ends = append(op.Ends, renamed[e.Part]+"."+e.Port.Name)
		}
		ops, links = append(ops, op), append(links, op.Link)
		for _, key := range cableKeys {
			if given := child(child(child(other.root.Content[0], "links"), l.Name), key); !isNull(given) {
				ops = append(ops, Op{Kind: OpSet, Link: op.Link, Key: key, Text: settingText(given)})
			}
		}
	}
	return ops, parts
}
