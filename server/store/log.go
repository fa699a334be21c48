package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
)

const (
	// A checkpoint comes after this many edits, or once replaying them would parse this many bytes.
	checkpointEdits       = 64
	checkpointReplayBytes = 4 << 20

	maxHistoryBytes = 32 << 20
	maxCheckpoints  = 1024
	maxRecent       = 256
	maxRecentBytes  = 1 << 20
	maxAuthors      = 512
)

// Log is one session as of the last record read or written. A Log is not safe for concurrent use.
type Log struct {
	Seq   uint64
	Bench *bench.Bench
	Keys  Keys
	// OnRecord is called after each record that Sync reads or that is written, with its edit if it has one.
	OnRecord func(*session.Edit)

	store       *Store
	id          string
	pos         uint64
	authors     map[string]author
	checkpoints []checkpointRef
	replayBytes int // Bytes parsed since the last checkpoint.

	recent      []*record // The latest edits, without a gap.
	recentBytes int
}

// Create stores a new session. Its first state has Seq 1. It fails with ErrConflict if the id is taken.
func (s *Store) Create(ctx context.Context, id string, b *bench.Bench, keys Keys) error {
	pos, err := s.append(ctx, id, 0, session.Encode(record{
		Time: time.Now().UTC(), Summary: "shared the bench", Edit: &session.Edit{Seq: 1, Sum: session.Sum(b)},
		Checkpoint: &checkpoint{Seq: 1, Bench: b.Source(), Keys: keys},
	}))
	if err != nil {
		return err
	}
	return s.writeHead(id, head{Oldest: pos, Pos: pos, Seq: 1, Keys: keys}, true)
}

// Log is a session's log with nothing read yet. Sync loads it.
func (s *Store) Log(id string) *Log { return &Log{store: s, id: id, OnRecord: func(*session.Edit) {}} }

func (l *Log) lastCheckpoint() *checkpointRef { return &l.checkpoints[len(l.checkpoints)-1] }

// Sync reads the records that are new to the log. It fails with ErrNotFound if the session has been deleted.
func (l *Log) Sync(ctx context.Context) error {
	last, err := l.store.last(ctx, l.id)
	switch {
	case err != nil || last.pos == l.pos:
		return err
	case last.pos < l.pos:
		return fmt.Errorf("the store has gone back from record %d to %d", l.pos, last.pos)
	case l.pos == 0:
		return l.load(ctx, last)
	case last.Checkpoint == nil && last.Edit.Seq == l.Seq+1 && last.Start == l.lastCheckpoint().Pos:
		_, err = l.read(last) // No other record is new.
		return err
	}
	return l.store.walk(ctx, l.id, l.pos+1, last.pos, l.read)
}

// load starts from the latest checkpoint. It also reads, without applying them, the edits since the one before, so
// that clients who return after a restart get the edits that they missed.
func (l *Log) load(ctx context.Context, last *record) error {
	start := last
	if last.Checkpoint == nil {
		err := l.store.walk(ctx, l.id, last.Start, last.Start, func(r *record) (bool, error) {
			start = r
			return false, nil
		})
		if err != nil {
			return err
		}
	}
	if c := start.Checkpoint; c != nil && len(c.Marks) > 0 {
		err := l.store.walk(ctx, l.id, c.Marks[len(c.Marks)-1].Pos, start.pos, func(r *record) (bool, error) {
			if r.pos < start.pos {
				l.addRecent(r)
			}
			return true, nil
		})
		if err != nil {
			return err
		}
	}
	if _, err := l.read(start); err != nil {
		return err
	}
	return l.store.walk(ctx, l.id, start.pos+1, last.pos, l.read)
}

func (l *Log) read(r *record) (more bool, err error) {
	if r.Checkpoint == nil && (r.Edit.Seq != l.Seq+1 || l.pos == 0) {
		return false, fmt.Errorf("%w: edit %d follows edit %d", ErrDamaged, r.Edit.Seq, l.Seq)
	}
	next, err := r.after(l.Bench)
	if err == nil {
		l.advance(r, next)
	}
	return true, err
}

func (l *Log) advance(r *record, next *bench.Bench) {
	l.pos, l.Seq, l.Bench = r.pos, r.seq(), next
	l.replayBytes += len(next.Source())
	if c := r.Checkpoint; c != nil {
		l.Keys = c.Keys
		l.checkpoints = slices.Concat(c.Marks, []checkpointRef{{Seq: c.Seq, Pos: r.pos}})
		l.replayBytes = 0
		l.authors = map[string]author{}
		maps.Copy(l.authors, c.Authors)
	}
	l.lastCheckpoint().Bytes += r.size
	if e := r.Edit; e != nil && e.Author != "" {
		l.authors[e.Author] = author{e.N, e.Seq}
	}
	l.addRecent(r)
	l.OnRecord(r.Edit)
}

func (l *Log) addRecent(r *record) {
	if r.Edit == nil {
		return
	}
	if n := len(l.recent); n > 0 && l.recent[n-1].Edit.Seq+1 != r.Edit.Seq {
		l.recent, l.recentBytes = nil, 0
	}
	l.recent = append(l.recent, &record{Edit: r.Edit, size: r.size})
	l.recentBytes += r.size
	for len(l.recent) > maxRecent || l.recentBytes > maxRecentBytes {
		l.recentBytes -= l.recent[0].size
		l.recent = slices.Delete(l.recent, 0, 1)
	}
}

// Since is the edits after seq, and the sum of the bench at seq, if they are still in memory.
func (l *Log) Since(seq uint64) (edits []session.Edit, sum uint32, ok bool) {
	if seq == l.Seq {
		return nil, session.Sum(l.Bench), true
	}
	n := uint64(len(l.recent))
	if seq > l.Seq || l.Seq-seq >= n || l.recent[n-1].Edit.Seq != l.Seq {
		return nil, 0, false
	}
	from := n - (l.Seq - seq)
	for _, r := range l.recent[from:] {
		edits = append(edits, *r.Edit)
	}
	return edits, l.recent[from-1].Edit.Sum, true
}

// Stored is the N of an author's last edit, or zero.
func (l *Log) Stored(name string) uint64 { return l.authors[name].N }

// Append stores an edit that turns the bench into next. After ErrConflict, call Sync and rebase the edit.
func (l *Log) Append(ctx context.Context, e session.Edit, next *bench.Bench, who string) error {
	e.Base, e.From = 0, 0 // Only a proposed edit has these.
	e.Seq = l.Seq + 1
	e.Sum = session.Sum(next)
	r := &record{Who: who, Summary: describe(e, l.Bench, next), Edit: &e}
	if e.Seq-l.lastCheckpoint().Seq >= checkpointEdits || l.replayBytes+len(next.Source()) > checkpointReplayBytes {
		r.Checkpoint = l.checkpoint(e.Seq, l.Keys)
		if !r.replaces() {
			r.Checkpoint.Bench = next.Source()
		}
	}
	return l.write(ctx, r, next)
}

// SetKeys stores new keys. A change of keys is not an edit, so Seq does not change.
func (l *Log) SetKeys(ctx context.Context, keys Keys) error {
	r := &record{Checkpoint: l.checkpoint(l.Seq, keys)}
	r.Checkpoint.Bench = l.Bench.Source()
	return l.write(ctx, r, l.Bench)
}

// checkpoint makes a checkpoint. It lists the earlier checkpoints within the history's limits, and the latest authors.
func (l *Log) checkpoint(seq uint64, keys Keys) *checkpoint {
	first, bytes := len(l.checkpoints), 0
	for first > 0 && len(l.checkpoints)-first < maxCheckpoints {
		bytes += l.checkpoints[first-1].Bytes
		if bytes > maxHistoryBytes {
			break
		}
		first--
		if seq-l.checkpoints[first].Seq >= l.store.config.History {
			break
		}
	}
	c := &checkpoint{Seq: seq, Keys: keys, Marks: slices.Clone(l.checkpoints[first:]), Authors: map[string]author{}}
	names := slices.SortedFunc(maps.Keys(l.authors), func(a, b string) int {
		return cmp.Compare(l.authors[b].Seq, l.authors[a].Seq)
	})
	for _, name := range names[:min(len(names), maxAuthors)] {
		c.Authors[name] = l.authors[name]
	}
	return c
}

func (l *Log) write(ctx context.Context, r *record, next *bench.Bench) (err error) {
	if r.Time.IsZero() {
		r.Time = time.Now().UTC()
	}
	r.Start = l.lastCheckpoint().Pos
	data := session.Encode(r)
	if r.pos, err = l.store.append(ctx, l.id, l.pos, data); err != nil {
		return err
	}
	r.size = len(data)
	oldest, keys := l.checkpoints[0].Pos, l.Keys
	l.advance(r, next)
	if err := l.store.writeHead(l.id, l.head(), l.Keys != keys); err != nil {
		// The record is stored. History stays as it is, since the old head still names it.
		l.store.config.Log.Warn("the ledger was not written", "session", l.id, "error", err)
		return nil
	}
	if l.checkpoints[0].Pos == oldest {
		return nil
	}
	// The edit is stored even if the purge fails, and the next checkpoint purges again.
	if err := l.store.purge(ctx, l.id, l.checkpoints[0].Pos); err != nil && !errors.Is(err, context.Canceled) {
		l.store.config.Log.Warn("old history was not removed", "session", l.id, "error", err)
	}
	return nil
}
