package cli

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
)

// openBench reads a file, standard input, an example, a packed link or a live session.
func openBench(cmd *cobra.Command, catalogue parts.Catalogue, name string) (*bench.Bench, error) {
	if packed, ok := packedIn(name); ok {
		source, err := unpack(packed)
		if err != nil {
			return nil, err
		}
		return bench.ParseFrom(source, bench.Origin{File: "link", Catalogue: catalogue})
	}
	if isLink(name) {
		return fetchBench(cmd.Context(), catalogue, name)
	}
	if linkKey.MatchString(name) {
		return nil, errors.New("a session's link must start with http:// or https://")
	}
	files := filesOf(cmd)
	if name == "-" {
		files.noteStream(cmd.InOrStdin())
		source, err := bench.Read(cmd.InOrStdin(), "standard input")
		if err != nil {
			return nil, err
		}
		return bench.ParseFrom(source, bench.Origin{File: "stdin", Dir: ".", Catalogue: catalogue, OnRead: files.noteInput})
	}
	source, err := bench.ReadFile(name)
	if err == nil {
		files.noteInput(name)
		return bench.ParseFrom(source, bench.Origin{File: name, Dir: filepath.Dir(name), Catalogue: catalogue, OnRead: files.noteInput})
	}
	examples := assets.Examples()
	if i, ok := spell.Match(name, examples); ok {
		source, _ = assets.Example(examples[i])
		return bench.ParseFrom(source, bench.Origin{File: examples[i], Catalogue: catalogue})
	}
	if errors.Is(err, fs.ErrNotExist) && filepath.Ext(name) == "" {
		return nil, spell.Unknown("file or example", name, examples)
	}
	return nil, err
}
