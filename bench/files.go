package bench

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// Limits of a bench's files, which are counted apart from [MaxBytes].
const (
	MaxFileBytes = 32 << 20 // Of all files together.
	// MaxSourceBytes bounds a text with its files inlined. Base64 takes 4 bytes for 3, and may be wrapped and indented.
	MaxSourceBytes = MaxBytes + MaxFileBytes*8/5
	maxFiles       = 256
	maxFileName    = 200
)

// The key of the files, and the keys of one file.
const (
	filesKey  = "files"
	pathKey   = "path"
	base64Key = "base64"
	textKey   = "text"
	hashKey   = "sha256"
	sizeKey   = "size"
)

var (
	errFilesTooLarge = fmt.Errorf("the bench's files are over the limit of %d MiB in all", MaxFileBytes>>20)
	validHash        = regexp.MustCompile(`^[0-9a-f]{64}$`)
)

// File is a file that a bench carries, for its scripts and parts to read.
type File struct {
	Name string
	Hash string // The SHA-256 of the content, in hex.
	Size int
	// Data is the content, which must not be changed. It is nil if the file is detached and its content has not been supplied.
	Data []byte
	// Detached is true if the bench's text gives only the file's hash and size. See [Bench.Detach].
	Detached bool

	node *yaml.Node
}

// NewFile makes a file to add to a bench with [File.Op].
func NewFile(name string, data []byte) *File {
	if data == nil {
		data = []byte{}
	}
	sum := sha256.Sum256(data)
	return &File{Name: name, Hash: hex.EncodeToString(sum[:]), Size: len(data), Data: data}
}

// File finds a file by its exact name, or returns nil.
func (b *Bench) File(name string) *File {
	return find(b.Files, func(f *File) bool { return f.Name == name })
}

// findFile looks up a file by its exact name, or else in any letter case. Its error offers the nearest.
func (b *Bench) findFile(name string) (*File, error) {
	if f := b.File(name); f != nil {
		return f, nil
	}
	if len(b.Files) == 0 {
		return nil, fmt.Errorf("there is no file %s: the bench lists none under files", spell.Quote(name))
	}
	i, err := spell.Find("file", name, spell.Names(b.Files, func(f *File) string { return f.Name }))
	if err != nil {
		return nil, err
	}
	return b.Files[i], nil
}

func (p *parser) files(top *yaml.Node) error {
	section := child(top, filesKey)
	switch {
	case isNull(section):
		return nil
	case section.Kind != yaml.MappingNode:
		return errorAt(section, "files must map each file's name to its content, such as hills.png: {path: hills.png}")
	case len(section.Content) > 2*maxFiles:
		return errorAt(section.Content[2*maxFiles], "the bench is over the limit of %d files", maxFiles)
	}
	room := MaxFileBytes
	for i := 0; i < len(section.Content); i += 2 {
		key, n := section.Content[i], section.Content[i+1]
		switch {
		case !validFileName(key.Value):
			return errorAt(key, "%s cannot name a file; use 1 to %d printable letters", spell.Quote(key.Value), maxFileName)
		case keyIndex(section, key.Value) < i:
			return errorAt(key, "there is already a file named %s", key.Value)
		}
		f, err := p.file(key.Value, n, room)
		if err != nil {
			return err
		}
		f.node = n
		room -= f.Size
		p.b.Files = append(p.b.Files, f)
	}
	return nil
}

func validFileName(name string) bool {
	return name != "" && utf8.RuneCountInString(name) <= maxFileName && !strings.ContainsFunc(name, unicode.IsControl)
}

// file reads one entry, of at most room bytes.
func (p *parser) file(name string, n *yaml.Node, room int) (*File, error) {
	if err := fields(n, name, pathKey, base64Key, textKey, hashKey, sizeKey); err != nil {
		return nil, err
	}
	keyCount := len(n.Content) / 2
	if child(n, hashKey) != nil && keyCount == 2 {
		return p.detachedFile(name, n, room)
	}
	if keyCount != 1 || child(n, hashKey) != nil || child(n, sizeKey) != nil {
		return nil, errorAt(n, "%s needs exactly one of path, base64 and text", name)
	}
	form, value := n.Content[0].Value, n.Content[1]
	if value.Kind != yaml.ScalarNode {
		return nil, errorAt(value, "%s.%s must be a single value", name, form)
	}
	var data []byte
	var err error
	switch form {
	case pathKey:
		data, err = p.origin.readBelow(value.Value, room)
		p.inlined = true
	case base64Key:
		data, err = decodeBase64(value.Value)
		p.fileText += inlineSize(value)
	default:
		data = []byte(value.Value)
		p.fileText += inlineSize(value)
	}
	if len(data) > room || errors.Is(err, errFilesTooLarge) {
		return nil, tooLargeAt(value, name+": "+errFilesTooLarge.Error())
	}
	if err != nil {
		return nil, errorAt(value, "%s: %v", name, err)
	}
	return NewFile(name, data), nil
}

// inlineSize is about how much of the bench's text a value takes up, with the indent of each of its lines.
func inlineSize(value *yaml.Node) int {
	const deepestIndent = 16
	return len(value.Value) + deepestIndent*(strings.Count(value.Value, "\n")+strings.Count(value.Value, " "))
}

func (p *parser) detachedFile(name string, n *yaml.Node, room int) (*File, error) {
	hash, sizeNode := child(n, hashKey), child(n, sizeKey)
	if sizeNode == nil {
		return nil, errorAt(n, "%s needs exactly one of path, base64 and text", name)
	}
	size, isNumber := spell.Integer(sizeNode.Value)
	switch {
	case !validHash.MatchString(hash.Value):
		return nil, errorAt(hash, "%s: sha256 must be 64 hex digits, in lower case", name)
	case !isNumber || size < 0:
		return nil, errorAt(sizeNode, "%s: size must be a number of bytes", name)
	case size > int64(room):
		return nil, tooLargeAt(sizeNode, name+": "+errFilesTooLarge.Error())
	}
	f := &File{Name: name, Hash: hash.Value, Size: int(size), Detached: true}
	if p.origin.Contents != nil {
		f.Data = p.origin.Contents(f.Hash)
	}
	if f.Data != nil && len(f.Data) != f.Size {
		return nil, errorAt(sizeNode, "%s: its size is %d, and not %d", name, len(f.Data), f.Size)
	}
	return f, nil
}

// decodeBase64 takes either alphabet, with or without padding, and wrapped in any way.
func decodeBase64(encoded string) ([]byte, error) {
	if data, err := base64.StdEncoding.DecodeString(encoded); err == nil {
		return data, nil
	}
	bare := strings.NewReplacer(" ", "", "\t", "", "\n", "", "\r", "", "-", "+", "_", "/").Replace(encoded)
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(bare, "="))
	if at, ok := errors.AsType[base64.CorruptInputError](err); ok {
		return nil, fmt.Errorf("this is not base64: it goes wrong at character %d", int64(at)+1)
	}
	return data, err
}

// checkFilesPresent refuses a bench with a detached file whose content has not been supplied.
func (b *Bench) checkFilesPresent() error {
	missing := b.Missing()
	if len(missing) == 0 {
		return nil
	}
	f := missing[0]
	return &Error{
		File: b.file, Line: f.node.Line, Column: f.node.Column,
		Message: f.Name + ": the bench gives only this file's hash, and its content is not here; add the file again",
	}
}

// fileSetting reads a setting that names a file, or none if it is empty.
func (b *Bench) fileSetting(name string) (part.Value, error) {
	if name == "" {
		return part.Value{}, nil
	}
	f, err := b.findFile(name)
	if err != nil {
		return part.Value{}, err
	}
	return part.Value{Text: f.Name, Data: f.Data}, nil
}

// lacksFile reports whether a setting of the part names a file whose content has not been supplied.
func (p *Part) lacksFile() bool {
	return slices.ContainsFunc(p.Type.Params, func(param part.Param) bool {
		value := p.Settings[param.Name]
		return param.Kind == part.File && value.Text != "" && value.Data == nil
	})
}

// filesOf lists the files that a part's settings name.
func (b *Bench) filesOf(p *Part) (files []*File) {
	for _, param := range p.Type.Params {
		if f := b.File(p.Settings.Text(param.Name)); f != nil && param.Kind == part.File {
			files = append(files, f)
		}
	}
	return files
}
