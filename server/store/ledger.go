package store

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/strobe/strobe/internal/atomicfile"
	"github.com/strobe/strobe/server/session"
)

// ledger is a folder beside the embedded store, with a file for each session. It shows that records have gone missing,
// which the blocks themselves cannot, and it keeps the keys if they have.
type ledger string

func ledgerOf(dataDir string) ledger { return ledger(filepath.Join(dataDir, "ledger")) }

// head is what the ledger knows of a session. It is written after the record that it names, so it is never ahead.
type head struct {
	Oldest uint64 `json:"oldest"` // The position of the first record that is kept.
	Pos    uint64 `json:"pos"`
	Seq    uint64 `json:"seq"`
	Keys   Keys   `json:"keys"`
}

func (l ledger) file(id string) string { return filepath.Join(string(l), id+".json") }

// write replaces a head. New keys wait for the disk; an edit need not, since an older head raises no alarm.
func (l ledger) write(id string, h head, durable bool) error {
	file, err := atomicfile.Create(l.file(id))
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := file.Write(session.Encode(h)); err != nil {
		return err
	}
	if durable {
		if err := file.Sync(); err != nil {
			return err
		}
	}
	return file.Commit()
}

// read returns the heads by session, or nil if the folder is from before there was a ledger. A head that a power cut has
// left unreadable is zero.
func (l ledger) read() (map[string]head, error) {
	files, err := os.ReadDir(string(l))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	heads := map[string]head{}
	for _, file := range files {
		if id, isHead := strings.CutSuffix(file.Name(), ".json"); isHead {
			var h head
			if data, err := os.ReadFile(l.file(id)); err != nil || json.Unmarshal(data, &h) != nil {
				h = head{}
			}
			heads[id] = h
		}
	}
	return heads, err
}

func (l *Log) head() head {
	return head{Oldest: l.checkpoints[0].Pos, Pos: l.pos, Seq: l.Seq, Keys: l.Keys}
}

// writeHead brings the ledger up to a record that has been stored. An outside NATS has no ledger.
func (s *Store) writeHead(id string, h head, durable bool) error {
	if s.embedded == nil {
		return nil
	}
	return ledgerOf(s.config.Dir).write(id, h, durable)
}

func (s *Store) removeHead(id string) error {
	if s.embedded == nil {
		return nil
	}
	if err := os.Remove(ledgerOf(s.config.Dir).file(id)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// completeLedger adds the sessions that the ledger lacks, such as all those of a folder from the first release.
func (s *Store) completeLedger(ctx context.Context) error {
	sessionLedger := ledgerOf(s.config.Dir)
	if err := os.MkdirAll(string(sessionLedger), 0o700); err != nil {
		return err
	}
	heads, err := sessionLedger.read()
	if err != nil {
		return err
	}
	ids, err := s.sessions(ctx)
	for _, id := range ids {
		if heads[id].Pos != 0 {
			continue
		}
		var h head // A session that does not load gets a head that claims nothing.
		if log := s.Log(id); log.Sync(ctx) == nil {
			h = log.head()
		}
		if err := sessionLedger.write(id, h, false); err != nil {
			return err
		}
	}
	return err
}
