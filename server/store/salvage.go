package store

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"log/slog"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
)

// Salvaged is what became of one session of a damaged folder.
type Salvaged struct {
	ID string
	// Seq is the last edit that was saved, or 0 if the session is lost. Had is the last that it had, or 0 if unknown.
	Seq, Had uint64
	// LostFiles names the bench's files whose contents are gone.
	LostFiles []string
}

// Salvage makes a new data folder from the sound records of a damaged one, which it only reads. A session keeps its
// latest keys. Where those are not known it gets the keys that newKeys returns, and never ones that may have been replaced.
func Salvage(ctx context.Context, dir, out string, newKeys func(id string) Keys) (report []Salvaged, err error) {
	err = intoNewFolder(dir, out, func(scratch string) error {
		heads, records, err := soundRecords(dir)
		if err != nil {
			return err
		}
		s, err := Open(ctx, Config{Dir: scratch, History: math.MaxUint64, Log: slog.New(slog.DiscardHandler)})
		if err != nil {
			return err
		}
		defer s.Close()
		for _, id := range slices.Sorted(maps.Keys(heads)) {
			result := Salvaged{ID: id, Had: heads[id].Seq}
			if chain := lastUnbrokenChain(records[id]); len(chain) > 0 {
				log, err := s.restore(ctx, id, chain, latestKeys(heads[id], records[id], func() Keys { return newKeys(id) }))
				if err != nil {
					return err
				}
				result.Seq = log.Seq
				if result.LostFiles, err = s.restoreFiles(ctx, dir, id, log.Bench); err != nil {
					return err
				}
			}
			report = append(report, result)
		}
		return nil
	})
	return report, err
}

// soundRecords returns a head for each session that has not been deleted, and the records that can still be read.
func soundRecords(dir string) (heads map[string]head, records map[string][]*record, err error) {
	if heads, err = ledgerOf(dir).read(); err != nil {
		return nil, nil, err
	}
	records = map[string][]*record{}
	removed := map[uint64]bool{}
	_, err = scanStream(filepath.Join(streamsDir(dir), streamName), func(m message) {
		id := strings.TrimPrefix(m.subject, logPrefix)
		if m.removes {
			removed[m.pos] = true
		} else if r, err := decode(&jetstream.RawStreamMsg{Sequence: m.pos, Data: m.data}, nil); err == nil && session.ValidID(id) {
			records[id] = append(records[id], r)
		}
	})
	hasLedger := heads != nil
	if !hasLedger {
		heads = map[string]head{}
	}
	for id := range records {
		records[id] = slices.DeleteFunc(records[id], func(r *record) bool { return removed[r.pos] })
		if !hasLedger && len(records[id]) > 0 {
			heads[id] = head{}
		}
	}
	return heads, records, err
}

// lastUnbrokenChain is the latest records that start at a checkpoint and follow one another.
func lastUnbrokenChain(records []*record) (chain []*record) {
	var b *bench.Bench
	for _, r := range records {
		follows := len(chain) > 0 && r.Edit != nil && r.Edit.Seq == chain[len(chain)-1].seq()+1
		repeats := len(chain) > 0 && r.Edit == nil && r.seq() == chain[len(chain)-1].seq()
		if repeats || !follows && r.Checkpoint == nil {
			continue
		}
		next, err := r.after(b)
		if err != nil {
			continue
		}
		if !follows {
			chain = nil
		}
		chain = append(chain, r)
		b = next
	}
	return chain
}

func latestKeys(h head, records []*record, otherwise func() Keys) Keys {
	if h.Pos == 0 {
		return otherwise()
	}
	keys := h.Keys
	for _, r := range records {
		if r.pos > h.Pos && r.Checkpoint != nil {
			keys = r.Checkpoint.Keys
		}
	}
	return keys
}

// restore stores a chain of records again, with their numbers and times.
func (s *Store) restore(ctx context.Context, id string, chain []*record, keys Keys) (*Log, error) {
	first := *chain[0]
	first.Start = 0
	first.Checkpoint.Keys = keys
	first.Checkpoint.Marks = nil
	if _, err := s.append(ctx, id, 0, session.Encode(first)); err != nil {
		return nil, err
	}
	log := s.Log(id)
	if err := log.Sync(ctx); err != nil {
		return nil, err
	}
	for _, r := range chain[1:] {
		next, err := r.after(log.Bench)
		if err != nil {
			return nil, err
		}
		if old := r.Checkpoint; old != nil {
			r.Checkpoint = log.checkpoint(old.Seq, keys)
			r.Checkpoint.Bench = old.Bench
		}
		if err := log.write(ctx, r, next); err != nil {
			return nil, err
		}
	}
	return log, s.writeHead(id, log.head(), true)
}

// restoreFiles copies each content that is still whole, and returns the names of the bench's files that are lost.
func (s *Store) restoreFiles(ctx context.Context, dir, id string, b *bench.Bench) (lost []string, err error) {
	chunks, objects := map[string][]byte{}, map[string]jetstream.ObjectInfo{}
	_, err = scanStream(filepath.Join(streamsDir(dir), "OBJ_"+bucketPrefix+id), func(m message) {
		var object jetstream.ObjectInfo
		if _, upload, isChunk := strings.Cut(m.subject, ".C."); isChunk {
			chunks[upload] = append(chunks[upload], m.data...)
		} else if json.Unmarshal(m.data, &object) == nil {
			objects[object.Name] = object
		}
	})
	if err != nil {
		return nil, err
	}
	for hash, object := range objects {
		data := chunks[object.NUID]
		digest := sha256.Sum256(data)
		if object.Deleted || object.Digest != "SHA-256="+base64.URLEncoding.EncodeToString(digest[:]) {
			continue
		}
		if err := s.PutFile(ctx, id, &bench.File{Hash: hash, Size: len(data), Data: data}, b); err != nil {
			return nil, err
		}
	}
	for _, file := range b.Missing() {
		if s.CheckFile(ctx, id, file.Hash) != nil {
			lost = append(lost, file.Name)
		}
	}
	return lost, nil
}
