package document

import (
	"errors"
	"io"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

// ErrCapture refuses a change to a capture.
var ErrCapture = errors.New("a capture can only be looked at")

// captured is a capture as a document. Like a bench it can be run again, by reading its file again.
type captured struct {
	bench *bench.Bench
	open  func() (*capture.Reader, error)
}

// ReadCapture makes a document of a logic analyser's file. The error may be a [*capture.MapError].
func ReadCapture(name string, file io.ReaderAt, size int64, o capture.Options) (Document, error) {
	c := captured{open: func() (*capture.Reader, error) { return capture.Open(name, file, size, o) }}
	reader, err := c.open()
	if err != nil {
		return nil, err
	}
	c.bench, _ = run.Replay(reader, run.Options{})
	return c, nil
}

func (c captured) Bench() *bench.Bench { return c.bench }
func (captured) Edit([]bench.Op) error { return ErrCapture }
func (captured) Undo() error           { return ErrCapture }
func (captured) Redo() error           { return ErrCapture }
func (captured) CanUndo() bool         { return false }
func (captured) CanRedo() bool         { return false }
