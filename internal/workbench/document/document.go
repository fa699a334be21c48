// Package document holds the open document, with its edits, its undo and the run that is computed from it.
package document

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/run"
)

// Model is the open document and its run.
type Model struct {
	// Options is passed to each run.
	Options run.Options
	// ReadOnly, if not empty, is why edits are refused.
	ReadOnly string
	// Unlocked sets the bench's locks aside for its author, until another document is opened.
	Unlocked bool
	// OnEdit is called after each attempt to change the document.
	OnEdit func()

	Document Document
	Bench    *bench.Bench // The version of the document that Run belongs to.
	Run      *run.Run
	Problem  error // Why the scripts do not compile. The run then stands at zero, without them.

	typing        typing
	files         files
	suspended     *bench.Bench // A bench that must not run.
	suspendReason error
}

// Document is a bench that can be edited.
type Document interface {
	Bench() *bench.Bench
	Edit(ops []bench.Op) error
	Undo() error
	Redo() error
	CanUndo() bool
	CanRedo() bool
}

// Restart runs the bench again from zero.
func (m *Model) Restart() {
	if m.Run != nil {
		m.Run.Close()
	}
	m.Problem = nil
	switch {
	case m.Bench == m.suspended:
		m.Problem = m.suspendReason
	case m.files.refusal != nil:
		m.Problem = m.files.refusal
	default:
		m.Run, m.Problem = m.start(m.Options)
	}
	if m.Problem != nil {
		withoutScripts := m.Options
		withoutScripts.NoScripts = true
		m.Run, _ = m.start(withoutScripts) // Without scripts a start cannot fail.
	}
	m.Run.Sim.Trace.DropByTier()
	m.Run.Sim.Run(0, 0) // The wires settle, and no script runs yet.
}

// Suspend stops the present bench from running until it is edited, with the reason as its problem. This takes effect
// at the next restart.
func (m *Model) Suspend(why string) {
	m.suspended, m.suspendReason = m.Bench, errors.New(why)
}

// change is the one way by which the document changes.
func (m *Model) change(f func() error) error {
	if why := m.Refusal(); why != "" {
		return errors.New(why)
	}
	defer m.OnEdit()
	return f()
}

// Edit applies ops to the document, as one step of undo, unless a lock forbids them.
func (m *Model) Edit(ops ...bench.Op) error {
	if err := m.checkLocks(ops...); err != nil {
		return err
	}
	return m.edit(ops...)
}

func (m *Model) edit(ops ...bench.Op) error {
	err := m.change(func() error { return m.Document.Edit(ops) })
	if err == nil {
		m.typing.editsSince++
		m.typing.undone = nil
	}
	return err
}

// Open puts another document in the present one's place. All that belonged to that one ends with it.
func (m *Model) Open(doc Document) {
	m.Document, m.Bench, m.typing = doc, nil, typing{}
	m.Unlocked = false
}

// start begins a run of the document.
func (m *Model) start(o run.Options) (*run.Run, error) {
	c, ok := m.Document.(captured)
	if !ok {
		return run.Start(m.Bench, o)
	}
	reader, err := c.open()
	if err != nil {
		return nil, err
	}
	_, replay := run.Replay(reader, o)
	return replay, nil
}

// Rerun begins another run like the document's, whose trace keeps at most so many bytes. The run must be closed.
func (m *Model) Rerun(traceBudget int) *run.Run {
	o := m.Options
	o.TraceBudget, o.NoScripts = min(cmp.Or(o.TraceBudget, traceBudget), traceBudget), m.Problem != nil
	again, _ := m.start(o) // The same start has succeeded before.
	return again
}

// Captured reports whether the document is a capture.
func (m *Model) Captured() bool { return m.Run.Capture != nil }

// Refusal is why edits are refused, or "" if they are not.
func (m *Model) Refusal() string {
	if m.Captured() {
		return ErrCapture.Error()
	}
	return m.ReadOnly
}

// ReadPercent is how much of a capture has been read, in percent, while there is more to read.
func (m *Model) ReadPercent() int {
	if !m.Captured() || m.Run.Status != run.Running {
		return 0
	}
	read, size := m.Run.Capture.Progress()
	return int(max(100*read/max(size, 1), 1))
}

// SetScript gives a part's script its new text.
func (m *Model) SetScript(name, text string) error {
	p := m.Bench.Part(name)
	if p == nil {
		return fmt.Errorf("there is no part %q", name)
	}
	if p.Script() == text {
		return nil
	}
	return m.Edit(bench.Splice(name, p.Script(), text))
}

// Replace puts a whole new text in the bench's place, as an edit that can be undone.
func (m *Model) Replace(source string) error {
	if _, err := m.Check(source); err != nil {
		return err
	}
	return m.Restore(source)
}

// Restore is Replace for a text that has been a bench before, whether or not its scripts compile.
func (m *Model) Restore(source string) error {
	b, err := m.Read(source)
	if err != nil {
		return err
	}
	return m.edit(bench.Op{Kind: bench.OpReplace, Text: b.Source()})
}

// RemoveAction takes an action away.
func (m *Model) RemoveAction(a bench.Action) error {
	return m.Edit(bench.Op{Kind: bench.OpUnact, Action: &a})
}

// Problem is a refusal, with its place if it has one.
type Problem struct {
	Message    string `json:"message"`
	Line       int    `json:"line,omitempty"`
	Column     int    `json:"column,omitempty"`
	Part       string `json:"part,omitempty"`
	ScriptLine int    `json:"scriptLine,omitempty"`
}

// ProblemOf describes an error.
func ProblemOf(err error) Problem {
	if e, ok := errors.AsType[*bench.Error](err); ok {
		return Problem{Message: e.Message, Line: e.Line, Column: e.Column, Part: e.Part, ScriptLine: e.ScriptLine}
	}
	return Problem{Message: err.Error()}
}
