package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
)

// ErrDamaged means that a session's records do not make sense. Trying again will not help.
var ErrDamaged = errors.New("the stored session is damaged")

// Keys is the SHA-256 of a session's two keys, in hexadecimal.
type Keys struct {
	Edit string `json:"edit"`
	View string `json:"view"`
}

// record is one message of the stream. It holds an edit, a checkpoint or both.
type record struct {
	Time time.Time `json:"time"`
	// Start is the position of the latest checkpoint before it.
	Start      uint64        `json:"start,omitempty"`
	Who        string        `json:"who,omitempty"`
	Summary    string        `json:"summary,omitempty"`
	Edit       *session.Edit `json:"edit,omitempty"`
	Checkpoint *checkpoint   `json:"checkpoint,omitempty"`

	pos  uint64 // Its sequence in the stream, which all sessions share.
	size int
}

// checkpoint is the whole state of a session after one record.
type checkpoint struct {
	Seq uint64 `json:"seq"`
	// Bench is left out if the record's edit is a replace, which holds it.
	Bench   string            `json:"bench,omitempty"`
	Keys    Keys              `json:"keys"`
	Authors map[string]author `json:"authors,omitempty"`
	// Marks are the earlier checkpoints that are kept, oldest first.
	Marks []checkpointRef `json:"marks,omitempty"`
}

// author is the last edit stored from one author.
type author struct {
	N   uint64 `json:"n"`
	Seq uint64 `json:"seq"`
}

// checkpointRef is where a checkpoint is, and the Bytes of the records from it up to the next.
type checkpointRef struct {
	Seq   uint64 `json:"seq"`
	Pos   uint64 `json:"pos"`
	Bytes int    `json:"bytes"`
}

func decode(m *jetstream.RawStreamMsg, err error) (*record, error) {
	if err != nil {
		return nil, classify(err)
	}
	r := &record{pos: m.Sequence, size: len(m.Data)}
	if json.Unmarshal(m.Data, r) != nil || r.Edit == nil && r.Checkpoint == nil {
		return nil, fmt.Errorf("%w: record %d cannot be read", ErrDamaged, r.pos)
	}
	return r, nil
}

func (r *record) seq() uint64 {
	if r.Edit != nil {
		return r.Edit.Seq
	}
	return r.Checkpoint.Seq
}

func (r *record) replaces() bool {
	return r.Edit != nil && len(r.Edit.Ops) == 1 && r.Edit.Ops[0].Kind == bench.OpReplace
}

// after returns the bench after the record, given the bench before it.
func (r *record) after(b *bench.Bench) (next *bench.Bench, err error) {
	switch {
	case r.replaces():
		next, err = parseAfter(b, r.Edit.Ops[0].Text)
	case r.Checkpoint != nil:
		next, err = parseAfter(b, r.Checkpoint.Bench)
	case b == nil:
		err = errors.New("no checkpoint comes before it")
	default:
		next, _, err = b.Apply(r.Edit.Ops...)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: record %d: %s", ErrDamaged, r.pos, err.Error())
	}
	return next, nil
}

// parseAfter reads a bench. Given another state of its session, it need not read again the actions that the two share.
func parseAfter(other *bench.Bench, source string) (*bench.Bench, error) {
	if other == nil {
		return bench.Parse(source)
	}
	next, _, err := other.Apply(bench.Op{Kind: bench.OpReplace, Text: source})
	return next, err
}
