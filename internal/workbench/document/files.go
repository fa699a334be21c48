package document

import (
	"maps"
	"slices"

	"github.com/strobe/strobe/bench"
)

// A document's text gives its large files by hash. This file joins them to their contents, which the page brings from
// the browser's store or from a session.

// maxContentBytes bounds the contents in memory. Those that the bench does not use are let go first, and the page brings
// one again if an undo needs it.
const maxContentBytes = 2 * bench.MaxFileBytes

// files is the contents at hand, and the latest bench that was joined to them.
type files struct {
	contents map[string][]byte // By hash.
	bare     *bench.Bench      // With only the hashes of its large files.
	joined   *bench.Bench      // The same bench with their contents.
	refusal  error             // Why a part refuses one of the contents.
}

func (m *Model) content(hash string) []byte { return m.files.contents[hash] }

// keepContents notes the contents of some files.
func (m *Model) keepContents(added ...*bench.File) {
	if m.files.contents == nil {
		m.files.contents = map[string][]byte{}
	}
	size := 0
	for _, data := range m.files.contents {
		size += len(data)
	}
	if size > maxContentBytes && m.Bench != nil {
		maps.DeleteFunc(m.files.contents, func(hash string, _ []byte) bool {
			return !slices.ContainsFunc(m.Bench.Files, func(f *bench.File) bool { return f.Hash == hash })
		})
	}
	for _, f := range added {
		if f.Data != nil {
			m.files.contents[f.Hash] = f.Data
		}
	}
}

// Latest is the document's bench with the contents that are at hand. It is the same pointer until either changes.
func (m *Model) Latest() *bench.Bench {
	bare := m.Document.Bench()
	if bare == m.files.bare {
		return m.files.joined
	}
	m.files.bare, m.files.joined, m.files.refusal = bare, bare, nil
	if bare == nil || len(bare.Files) == 0 {
		return bare
	}
	m.keepContents(bare.Files...)
	if joined, err := bare.WithContents(m.content); err == nil {
		m.files.joined = joined
	} else {
		m.files.refusal = err
	}
	return m.files.joined
}

// SupplyContent gives the content of a detached file.
func (m *Model) SupplyContent(data []byte) {
	m.keepContents(bench.NewFile("", data))
	m.files.bare = nil
	m.OnEdit()
}

// Read parses a text that is to be the document, and detaches its large files.
func (m *Model) Read(source string) (*bench.Bench, error) {
	b, err := bench.ParseFrom(source, bench.Origin{Contents: m.content})
	if err != nil {
		return nil, err
	}
	m.keepContents(b.Files...)
	return b.Detach()
}

// Check is [Model.Read] for a text whose scripts must compile too.
func (m *Model) Check(source string) (*bench.Bench, error) {
	b, err := m.Read(source)
	if err == nil {
		err = b.Compile()
	}
	return b, err
}

// AddFile adds a file to the bench together with other ops, as one edit. A part that is given the file may refuse it.
func (m *Model) AddFile(f *bench.File, more ...bench.Op) error {
	m.keepContents(f)
	ops := append([]bench.Op{f.Op()}, more...)
	b, err := m.Bench.WithContents(m.content)
	if err == nil {
		_, _, err = b.Apply(ops...)
	}
	if err != nil {
		return err
	}
	if err := m.Edit(ops...); err != nil {
		return err
	}
	m.SupplyContent(f.Data) // The edit changes nothing if the bench had the file, and lacked only its content.
	return nil
}
