package store

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// DamageError says why a data folder was not opened.
type DamageError struct {
	Dir      string
	Problems []string
}

func (e *DamageError) Error() string {
	const mostListed = 5
	problems := e.Problems
	if more := len(problems) - mostListed; more > 0 {
		problems = append(problems[:mostListed:mostListed], fmt.Sprintf("and %d more", more))
	}
	return fmt.Sprintf("the data folder %[1]s is damaged, and nothing in it has been changed:\n  %[2]s\n"+
		"Put a backup in its place, or save what can be saved, and serve the new folder:\n  strobe salvage --data %[1]s --out NEW-FOLDER",
		e.Dir, strings.Join(problems, "\n  "))
}

// progress is how far a session's records reach from the oldest that its head names, without a gap.
type progress struct {
	pos, seq uint64
	broken   bool
}

func (p *progress) take(h head, m message) {
	if m.pos < h.Oldest || m.pos > h.Pos || p.broken {
		return
	}
	var r struct{ Edit, Checkpoint *struct{ Seq uint64 } }
	_ = json.Unmarshal(m.data, &r) // A record that cannot be read leaves a gap.
	onlyCheckpoint := r.Edit == nil && r.Checkpoint != nil
	switch {
	case m.pos == h.Oldest && r.Checkpoint != nil:
		p.pos, p.seq = m.pos, r.Checkpoint.Seq
	case p.pos != 0 && r.Edit != nil && r.Edit.Seq == p.seq+1:
		p.pos, p.seq = m.pos, r.Edit.Seq
	case p.pos != 0 && onlyCheckpoint && r.Checkpoint.Seq == p.seq:
		p.pos = m.pos
	default:
		p.broken = true
	}
}

// inspect reads a data folder, changing nothing, and returns a [*DamageError] if NATS would lose something of it.
func inspect(dir string) error {
	heads, err := ledgerOf(dir).read()
	if err != nil {
		return err
	}
	reached := map[string]*progress{}
	for id := range heads {
		reached[id] = &progress{}
	}
	var problems []string
	streams, _ := os.ReadDir(streamsDir(dir)) // A new folder has none.
	for _, stream := range streams {
		if !stream.IsDir() || strings.HasPrefix(stream.Name(), ".") { // NATS puts a dot before the name of a stream that it is deleting.
			continue
		}
		streamDir := filepath.Join(streamsDir(dir), stream.Name())
		flaws, err := scanStream(streamDir, func(m message) {
			if id, isRecord := strings.CutPrefix(m.subject, logPrefix); isRecord && reached[id] != nil {
				reached[id].take(heads[id], m)
			}
		})
		if err != nil {
			return err
		}
		for _, f := range flaws {
			// The ledger shows whether a half-written last record was ever acknowledged.
			mayBeUnacknowledged := f.atEnd && heads != nil && stream.Name() == streamName
			if !mayBeUnacknowledged {
				problems = append(problems, f.String())
			}
		}
		problems = append(problems, missingFiles(streamDir)...)
	}
	for _, id := range slices.Sorted(maps.Keys(heads)) {
		if reached[id].pos != heads[id].Pos {
			problems = append(problems, fmt.Sprintf("session %s had reached edit %d, and some of its records are gone", id, heads[id].Seq))
		}
	}
	if len(problems) > 0 {
		return &DamageError{dir, problems}
	}
	return nil
}

// missingFiles finds the files that a stream has lost: an index needs a block, and a block needs the stream's settings.
func missingFiles(streamDir string) (problems []string) {
	exists := func(name ...string) bool {
		_, err := os.Stat(filepath.Join(streamDir, filepath.Join(name...)))
		return err == nil
	}
	hasBlocks := len(blockNumbers(streamDir)) > 0
	if !hasBlocks && exists("msgs", "index.db") {
		problems = append(problems, filepath.Join(streamDir, "msgs")+" has lost its block files")
	}
	settings, _ := os.ReadFile(filepath.Join(streamDir, "meta.inf"))
	if hasBlocks && (!json.Valid(settings) || !exists("meta.sum")) {
		problems = append(problems, streamDir+" has lost its meta.inf or meta.sum")
	}
	return problems
}
