package document

import (
	"errors"
	"slices"

	"github.com/strobe/strobe/bench"
)

// Locked reports whether the bench's locks are in force.
func (m *Model) Locked() bool { return m.Bench != nil && m.Bench.Editable != nil && !m.Unlocked }

// checkLocks refuses ops that change what is locked.
func (m *Model) checkLocks(ops ...bench.Op) error {
	if !m.Locked() || m.Refusal() != "" {
		return nil
	}
	next, _, err := m.Bench.Apply(ops...)
	if err != nil {
		return err
	}
	sameLocks := next.Editable != nil && slices.Equal(m.Bench.Editable, next.Editable)
	if !sameLocks || !m.Bench.ChecksLike(next) {
		return errors.New("the checks and the list of what is editable are locked")
	}
	return m.Bench.Permits(next)
}

// CanSetParams reports whether parameters can be changed. They can in an embed that is only for watching, since its
// bench is the reader's own.
func (m *Model) CanSetParams() bool {
	_, isOwn := m.Document.(*History)
	return isOwn || m.Refusal() == ""
}

// SetParam gives a parameter another value.
func (m *Model) SetParam(name, value string) error {
	param, err := m.Bench.FindParam(name)
	if err != nil {
		return err
	}
	op, err := m.Bench.Assign(bench.Assignment{Name: param.Name, Value: value})
	if err != nil {
		return err
	}
	if m.Refusal() != "" && m.CanSetParams() {
		defer m.OnEdit()
		return m.Document.Edit([]bench.Op{op})
	}
	return m.edit(op)
}
