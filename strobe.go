// Package strobe runs benches from Go: in a test, under an emulator, or with parts and buses of one's own.
//
// [Load] reads a bench, [Start] powers it on, and [Run.Finish] simulates it to its end. A run depends on nothing but
// its bench, so it has the same hash here as on the command line and in the browser. [Attach] starts a bench
// with an emulator as the processor of its pc.
//
// Package [github.com/strobe/strobe/command] builds a strobe command that knows more types of part.
package strobe

import (
	"path/filepath"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// Bench is a valid bench. It never changes, so any number of runs can share it.
type Bench = bench.Bench

// Option changes how a bench is read.
type Option func(*loadOptions)

type loadOptions struct {
	types []*part.Type
}

// WithParts lets the bench use more types of part than the built-in ones. A bus comes with the types that have a
// port on it. No other bench is affected.
func WithParts(types ...*part.Type) Option {
	return func(o *loadOptions) { o.types = append(o.types, types...) }
}

// Load reads the YAML of a bench. A fault in the text is a [*bench.Error], with its line and column. Scripts are
// compiled later, by [Start].
func Load[Text ~string | ~[]byte](source Text, options ...Option) (*Bench, error) {
	return load(string(source), bench.Origin{}, options)
}

// LoadFile is [Load] for a bench on disk, which can name files beside it.
func LoadFile(name string, options ...Option) (*Bench, error) {
	source, err := bench.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return load(source, bench.Origin{File: name, Dir: filepath.Dir(name)}, options)
}

func load(source string, origin bench.Origin, options []Option) (*Bench, error) {
	var chosen loadOptions
	for _, option := range options {
		option(&chosen)
	}
	catalogue, err := parts.Builtin.With(chosen.types...)
	if err != nil {
		return nil, err
	}
	origin.Catalogue = catalogue
	return bench.ParseFrom(source, origin)
}
