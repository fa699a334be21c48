package bench

import (
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/parts/part"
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
	var moves []Op
	var others []string
	for _, p := range b.Parts {
		pos, kept := places[p.Name]
		if !kept {
			others = append(others, p.Name)
			continue
		}
		moves = append(moves, Op{Kind: OpMove, Part: p.Name, Pos: &pos})
		for _, f := range b.filesOf(p) {
			put(e.section(filesKey, yaml.MappingNode), f.Name, f.reference())
		}
	}
	for _, op := range append(moves, b.Remove(others...)...) {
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

// Paste is the ops that add another bench's parts, links and files under free names, with each part at the place given
// for it. It also returns the parts' new names.
func (b *Bench) Paste(other *Bench, places map[string]Pos) (ops []Op, parts []string) {
	fileNames := map[string]string{}
	for _, f := range other.Files {
		name := b.pastedFileName(f, other)
		fileNames[f.Name] = name
		if b.File(name) == nil {
			ops = append(ops, Op{Kind: OpFile, Key: name, Text: encode(clone(f.node))})
		}
	}
	renamed := map[*Part]string{}
	for _, p := range other.Parts {
		name := FreeName(p.Name, func(name string) bool { return b.Part(name) != nil || slices.Contains(parts, name) })
		renamed[p] = name
		parts = append(parts, name)
		ops = append(ops, Op{Kind: OpAdd, Part: name, Text: encode(clone(p.node))}, Op{Kind: OpMove, Part: name, Pos: new(places[p.Name])})
		for _, param := range p.Type.Params {
			if file := p.Settings.Text(param.Name); param.Kind == part.File && fileNames[file] != file {
				ops = append(ops, Op{Kind: OpSet, Part: name, Key: param.Name, Text: fileNames[file], Literal: true})
			}
		}
	}
	var links []string
	for _, l := range other.Links {
		op := Op{Kind: OpLink, Link: FreeName(l.Name, func(name string) bool { return b.Link(name) != nil || slices.Contains(links, name) })}
		for _, e := range l.Ends {
			op.Ends = append(op.Ends, renamed[e.Part]+"."+e.Port.Name)
		}
		ops = append(ops, op)
		links = append(links, op.Link)
		for _, key := range cableKeys {
			if given := child(other.linkNode(l), key); !isNull(given) {
				ops = append(ops, Op{Kind: OpSet, Link: op.Link, Key: key, Text: settingText(given)})
			}
		}
	}
	return ops, parts
}

// pastedFileName is the name in b for a file of another bench: its own, unless b has other content under that name.
func (b *Bench) pastedFileName(f *File, other *Bench) string {
	extension := path.Ext(f.Name)
	taken := func(stem string) bool {
		name := stem + extension
		if present := b.File(name); present != nil {
			return present.Hash != f.Hash
		}
		return name != f.Name && other.File(name) != nil
	}
	return FreeName(strings.TrimSuffix(f.Name, extension), taken) + extension
}
