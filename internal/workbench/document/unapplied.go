package document

import (
	"errors"

	"github.com/strobe/strobe/bench"
)

// Unapplied is YAML that has been typed and is not yet the bench.
type Unapplied struct {
	Base string `json:"base"` // The bench's text when the typing began.
	Text string `json:"text"`
}

// typing is the unapplied YAML, and its place among the edits that can be undone.
type typing struct {
	unapplied *Unapplied
	undone    *Unapplied // What Redo brings back.
	// editsSince counts the user's edits since the last keystroke, and benchThen is the bench's text at that keystroke.
	editsSince int
	benchThen  string
	// undosSince counts the edits undone after the YAML was, which Redo must make first.
	undosSince int
}

// Unapplied is the YAML that waits to be applied, or nil.
func (m *Model) Unapplied() *Unapplied { return m.typing.unapplied }

// TypeYAML notes what the YAML editor now holds. base is used only if no typing is under way, and is the present bench
// if it is empty.
func (m *Model) TypeYAML(base, text string) {
	switch {
	case m.typing.unapplied != nil:
		base = m.typing.unapplied.Base
	case base == "":
		base = m.Bench.Source()
	}
	m.typing = typing{benchThen: m.Bench.Source()}
	if text != base {
		m.typing.unapplied = &Unapplied{Base: base, Text: text}
	}
}

// RevertYAML sets the unapplied YAML aside. Redo brings it back.
func (m *Model) RevertYAML() {
	if m.typing.unapplied != nil {
		m.typing = typing{undone: m.typing.unapplied}
	}
}

// ApplyYAML makes in the bench the changes that the unapplied YAML makes to its base. It returns the places that the
// bench has changed too.
func (m *Model) ApplyYAML() (clashes []string, err error) {
	if m.typing.unapplied == nil {
		return nil, nil
	}
	clashes, err = m.Merge(*m.typing.unapplied)
	if err == nil {
		m.typing = typing{}
	}
	return clashes, err
}

// Merge makes in the bench the changes that a text makes to its base, as one edit.
func (m *Model) Merge(u Unapplied) (clashes []string, err error) {
	edited, _, err := m.Bench.Apply(bench.Op{Kind: bench.OpReplace, Text: u.Text})
	if err != nil {
		return nil, err
	}
	base, _, err := m.Bench.Apply(bench.Op{Kind: bench.OpReplace, Text: u.Base})
	if err != nil {
		return nil, errors.New("the bench that this text was typed into can no longer be read; copy your changes, and press Revert")
	}
	merged, clashes, err := m.Document.Bench().Merge(base, edited)
	if err != nil {
		return nil, err
	}
	if err := m.checkLocks(bench.Op{Kind: bench.OpReplace, Text: merged.Source()}); err != nil {
		return nil, err
	}
	return clashes, m.Restore(merged.Source())
}

// yamlIsLatest reports whether typing the unapplied YAML is the last thing that the user did.
func (m *Model) yamlIsLatest() bool {
	noEditSince := m.typing.editsSince <= 0 || m.Bench.Source() == m.typing.benchThen || !m.Document.CanUndo()
	return m.typing.unapplied != nil && noEditSince
}

// Undo takes back the last thing that the user did: an edit, or typing YAML that has not been applied.
func (m *Model) Undo() error {
	if m.yamlIsLatest() {
		m.RevertYAML()
		return nil
	}
	err := m.change(m.Document.Undo)
	if err == nil {
		m.typing.editsSince--
		m.typing.undosSince++
	}
	return err
}

// Redo takes back the last Undo.
func (m *Model) Redo() error {
	undone := m.typing.undone
	if undone != nil && (m.typing.undosSince <= 0 || !m.Document.CanRedo()) {
		m.TypeYAML(undone.Base, undone.Text)
		return nil
	}
	err := m.change(m.Document.Redo)
	if err == nil {
		m.typing.editsSince++
		m.typing.undosSince--
	}
	return err
}

// CanUndo reports whether Undo has something to take back.
func (m *Model) CanUndo() bool { return m.typing.unapplied != nil || m.Document.CanUndo() }

// CanRedo reports whether there is an Undo to take back.
func (m *Model) CanRedo() bool { return m.typing.undone != nil || m.Document.CanRedo() }

// CheckYAML is why the unapplied YAML is not a bench, or nil.
func (m *Model) CheckYAML() error {
	if m.typing.unapplied == nil {
		return nil
	}
	_, _, err := m.Bench.Apply(bench.Op{Kind: bench.OpReplace, Text: m.typing.unapplied.Text})
	return err
}
