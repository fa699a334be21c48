package workbench

import (
	"errors"
	"io"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

var errCapture = errors.New("a capture can only be looked at")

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
func (captured) Edit([]bench.Op) error { return errCapture }
func (captured) Undo() error           { return errCapture }
func (captured) Redo() error           { return errCapture }
func (captured) CanUndo() bool         { return false }
func (captured) CanRedo() bool         { return false }

// start begins a run of the document.
func (w *Workbench) start(o run.Options) (*run.Run, error) {
	c, ok := w.doc.(captured)
	if !ok {
		return run.Start(w.bench, o)
	}
	reader, err := c.open()
	if err != nil {
		return nil, err
	}
	_, run := run.Replay(reader, o)
	return run, nil
}

// Captured reports whether the document is a capture.
func (w *Workbench) Captured() bool { return w.run.Capture != nil }

// Refusal is why edits are refused, or "" if they are not.
func (w *Workbench) Refusal() string {
	if w.Captured() {
		return errCapture.Error()
	}
	return w.ReadOnly
}

// share is how much of a capture has been read, in percent, while there is more to read.
func (w *Workbench) share() int {
	if !w.Captured() || w.run.Status != run.Running {
		return 0
	}
	read, size := w.run.Capture.Progress()
	return int(max(100*read/max(size, 1), 1))
}
