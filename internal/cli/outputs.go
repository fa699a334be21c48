package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/internal/atomicfile"
)

// errNamedTwice means that two outputs of a command are one file.
var errNamedTwice = errors.New("is named for two outputs; a file holds one")

// fileSet tracks the files that one command line reads and writes. It keeps an output from replacing an input or another
// output.
type fileSet struct {
	inputs []fs.FileInfo
	paths  []string // Of the outputs, with links resolved.

	mu      sync.Mutex // Execute may discard the outputs while the command still runs.
	outputs []*atomicfile.File
}

type fileSetKey struct{}

func filesOf(cmd *cobra.Command) *fileSet { return cmd.Context().Value(fileSetKey{}).(*fileSet) }

// noteInput protects a file that has been read.
func (s *fileSet) noteInput(name string) {
	if info, err := os.Stat(name); err == nil {
		s.inputs = append(s.inputs, info)
	}
}

// noteStream protects the file, if any, from which a stream comes.
func (s *fileSet) noteStream(r io.Reader) {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			s.inputs = append(s.inputs, info)
		}
	}
}

// create starts an output, which takes its place when it is committed. It returns nil for an empty name.
func (s *fileSet) create(name string) (*atomicfile.File, error) {
	if name == "" {
		return nil, nil
	}
	info, err := os.Stat(name)
	exists := err == nil
	if !exists || info.Mode().IsRegular() { // A device or a pipe can take any number of outputs.
		if exists && slices.ContainsFunc(s.inputs, func(input fs.FileInfo) bool { return os.SameFile(input, info) }) {
			return nil, fmt.Errorf("%s is one of the inputs, and would be lost; choose another name", name)
		}
		path := resolve(name)
		if slices.Contains(s.paths, path) {
			return nil, fmt.Errorf("%s %w", name, errNamedTwice)
		}
		s.paths = append(s.paths, path)
	}
	file, err := atomicfile.Create(name)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.outputs = append(s.outputs, file)
	return file, nil
}

// write makes a whole output.
func (s *fileSet) write(name string, data []byte) error {
	file, err := s.create(name)
	if err != nil {
		return err
	}
	return file.Finish(data)
}

// discardUnfinished drops the outputs that were not committed.
func (s *fileSet) discardUnfinished() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, file := range s.outputs {
		file.Discard()
	}
}

// resolve gives the same path for any two names of a file, which need not exist yet.
func resolve(name string) string {
	name, _ = filepath.Abs(name) // It fails only with no working folder, and then so does the writing.
	if path, err := filepath.EvalSymlinks(name); err == nil {
		return path
	}
	if dir, err := filepath.EvalSymlinks(filepath.Dir(name)); err == nil {
		return filepath.Join(dir, filepath.Base(name))
	}
	return name
}

// checkedWriter keeps the first error of writing, for output that is printed without a check.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	if w.err == nil {
		w.err = err
	}
	return n, err
}
