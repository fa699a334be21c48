package bench

import (
	"encoding/base64"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// maxAttachedBytes is, for each form, the largest file that stays in the text of a detached bench, where it can be read
// and edited.
var maxAttachedBytes = map[string]int{textKey: 128 << 10, base64Key: 2 << 10, pathKey: -1}

// Contents returns the content that has a SHA-256 hash, or nil if it does not have it.
type Contents func(hash string) []byte

// Detach returns a bench whose text gives each large file by its hash and size alone, and so is cheap to edit, send
// and store. The bench still holds the contents. If there is nothing to detach, the result is b itself.
func (b *Bench) Detach() (*Bench, error) {
	mustShrink := len(b.source) > MaxBytes
	document := clone(b.root)
	changed := false
	for _, f := range b.Files {
		if !f.Detached && (mustShrink || f.Size > maxAttachedBytes[f.node.Content[0].Value]) {
			put(child(document.Content[0], filesKey), f.Name, f.reference())
			changed = true
		}
	}
	if !changed {
		return b, nil
	}
	return b.reparse(document)
}

func (f *File) reference() *yaml.Node {
	return flow(yaml.MappingNode, text(hashKey), text(f.Hash), text(sizeKey), plain(strconv.Itoa(f.Size)))
}

// Op is the edit that adds the file to a bench, detached, in place of any of the same name.
func (f *File) Op() Op { return Op{Kind: OpFile, Key: f.Name, Text: encode(f.reference())} }

// Missing lists the detached files whose content has not been supplied. The bench cannot run until there is none.
func (b *Bench) Missing() []*File {
	return slices.DeleteFunc(slices.Clone(b.Files), func(f *File) bool { return f.Data != nil })
}

// WithContents returns the bench with the contents of its detached files, and of those that edits add, taken from
// contents. It fails if a part refuses a file, now that the part can read it.
func (b *Bench) WithContents(contents Contents) (*Bench, error) {
	with := *b
	with.contents = contents
	if !slices.ContainsFunc(b.Missing(), func(f *File) bool { return contents(f.Hash) != nil }) {
		return &with, nil
	}
	return with.parseText(b.Source())
}

// knownContents finds a content among the bench's files, or else where the bench would itself have looked. It does not
// hold on to the bench.
func (b *Bench) knownContents() Contents {
	own, others := map[string][]byte{}, b.contents
	for _, f := range b.Files {
		own[f.Hash] = f.Data
	}
	return func(hash string) []byte {
		if own[hash] == nil && others != nil {
			return others(hash)
		}
		return own[hash]
	}
}

// Standalone is [Bench.Source] with the detached files inlined too: a text that runs by itself. A file that is
// [Bench.Missing] stays detached.
func (b *Bench) Standalone() string { return b.StandaloneWith(func(string) []byte { return nil }) }

// StandaloneWith is [Bench.Standalone] with the missing files taken from contents.
func (b *Bench) StandaloneWith(contents Contents) string {
	toInline := func(f *File) []byte {
		if f.Data == nil {
			return contents(f.Hash)
		}
		if f.Detached {
			return f.Data
		}
		return pathContent(f)
	}
	if !slices.ContainsFunc(b.Files, func(f *File) bool { return f.Detached && toInline(f) != nil }) {
		return b.Source()
	}
	return b.encodeInlining(toInline)
}

// pathContent is a file's content if the bench gives the file by its path, and otherwise nil.
func pathContent(f *File) []byte {
	if child(f.node, pathKey) == nil {
		return nil
	}
	return f.Data
}

func (b *Bench) encodeInliningPaths() string { return b.encodeInlining(pathContent) }

// encodeInlining writes the bench with the files for which content is not nil as base64. The YAML library is slow over
// megabytes, so it is given markers, which are then replaced.
func (b *Bench) encodeInlining(content func(*File) []byte) string {
	document := clone(b.root)
	var replacements []string
	for _, f := range b.Files {
		if data := content(f); data != nil {
			marker := "content" + f.Hash
			put(child(document.Content[0], filesKey), f.Name, flow(yaml.MappingNode, text(base64Key), plain(marker)))
			replacements = append(replacements, marker, `"`+base64.StdEncoding.EncodeToString(data)+`"`)
		}
	}
	return strings.NewReplacer(replacements...).Replace(encode(document))
}

// file adds, replaces or removes one file.
func (e editor) file(op Op) (inverse []Op, err error) {
	undo := Op{Kind: OpFile, Key: op.Key}
	if was := child(child(e.top, filesKey), op.Key); was != nil {
		undo.Text = encode(clone(was))
	}
	now, err := decodeValue(op.Text)
	if err != nil {
		return nil, err
	}
	put(e.section(filesKey, yaml.MappingNode), op.Key, now)
	e.prune(filesKey)
	return []Op{undo}, nil
}

// cloneForEdit copies the bench's tree for an edit. The result is no longer on disk, so files given by path are inlined.
func (b *Bench) cloneForEdit() *yaml.Node {
	document := b.cloneSharingActions()
	for _, f := range b.Files {
		if child(f.node, pathKey) != nil {
			inlined := flow(yaml.MappingNode, text(base64Key), text(base64.StdEncoding.EncodeToString(f.Data)))
			put(child(document.Content[0], filesKey), f.Name, inlined)
		}
	}
	return document
}
