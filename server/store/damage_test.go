package store

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/server/session"
)

var oldKeys, currentKeys = Keys{"old", "old"}, Keys{"current", "current"}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir string) (*Store, error) {
	return Open(t.Context(), Config{Dir: dir, History: 70, Log: slog.New(slog.DiscardHandler)})
}

func load(t *testing.T, s *Store) *Log {
	t.Helper()
	log := s.Log("a")
	must(t, log.Sync(t.Context()))
	return log
}

// retitle makes an edit that gives the bench its number as a title.
func retitle(t *testing.T, log *Log) error {
	op := bench.Op{Kind: bench.OpSet, Key: "title", Text: fmt.Sprint("edit ", log.Seq+1)}
	next, _, err := log.Bench.Apply(op)
	if err != nil {
		return err
	}
	return log.Append(t.Context(), session.Edit{Ops: []bench.Op{op}}, next, "")
}

// fill stores a session "a" of 201 edits with a file, whose keys are replaced last, and a session that is deleted.
func fill(t *testing.T, s *Store) {
	b, err := bench.Parse("version: 1\nfiles: {note: {text: hello}}\nparts: {}")
	must(t, err)
	must(t, errors.Join(s.Create(t.Context(), "a", b, oldKeys), s.Create(t.Context(), "deleted", b, oldKeys)))
	must(t, errors.Join(s.PutFile(t.Context(), "a", b.Files[0], b), s.Delete(t.Context(), "deleted")))
	log := load(t, s)
	for range 200 {
		must(t, retitle(t, log))
	}
	must(t, log.SetKeys(t.Context(), currentKeys))
}

func contents(dir string) map[string]string {
	files := map[string]string{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, _ error) error {
		data, _ := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(data)
		return nil
	})
	return files
}

func TestDamageIsRefusedAndSalvaged(t *testing.T) {
	sound := t.TempDir()
	s, err := open(t, sound)
	must(t, err)
	fill(t, s)
	s.Close()
	zeroMiddle := func(block []byte) []byte {
		clear(block[len(block)/2:][:4096])
		return block
	}
	halve := func(block []byte) []byte { return block[:len(block)/2] }
	for name, c := range map[string]struct {
		damage      func(block []byte) []byte
		noLedger    bool
		least, most uint64
		keys        Keys
	}{
		"zeroed":                         {damage: zeroMiddle, least: 201, most: 201, keys: currentKeys},
		"halved":                         {damage: halve, least: 64, most: 200, keys: currentKeys},
		"cut at the new keys":            {damage: func(block []byte) []byte { return block[:strings.Index(string(block), "current")] }, least: 201, most: 201, keys: currentKeys},
		"missing":                        {damage: func([]byte) []byte { return nil }},
		"halved, from the first release": {damage: halve, noLedger: true, least: 64, most: 200, keys: Keys{"new", "new"}},
	} {
		t.Run(name, func(t *testing.T) {
			dir, saved := t.TempDir(), filepath.Join(t.TempDir(), "saved")
			must(t, os.CopyFS(dir, os.DirFS(sound)))
			file := filepath.Join(streamsDir(dir), streamName, "msgs", "1.blk")
			block, err := os.ReadFile(file)
			must(t, errors.Join(err, os.Remove(file)))
			if block = c.damage(block); block != nil {
				must(t, os.WriteFile(file, block, 0o600))
			}
			if c.noLedger {
				must(t, os.RemoveAll(string(ledgerOf(dir))))
			}
			before := contents(dir)
			if _, err := open(t, dir); err == nil || !strings.Contains(err.Error(), "strobe salvage") {
				t.Fatalf("opening it gives %v", err)
			}
			if err := Backup(t.Context(), dir, saved); err == nil {
				t.Fatal("it was backed up")
			}
			report, err := Salvage(t.Context(), dir, saved, func(string) Keys { return Keys{"new", "new"} })
			must(t, err)
			if !reflect.DeepEqual(before, contents(dir)) {
				t.Error("the damaged folder has changed")
			}
			if got := report[0]; got.ID != "a" || got.Seq < c.least || got.Seq > c.most || !c.noLedger && len(report) != 1 {
				t.Fatalf("the report is %+v", report)
			}
			if c.most == 0 {
				return
			}
			s, err := open(t, saved)
			must(t, err)
			defer s.Close()
			log := load(t, s)
			file1, err := s.File(t.Context(), "a", log.Bench.Files[0].Hash)
			if log.Keys != c.keys || log.Bench.Title != fmt.Sprint("edit ", report[0].Seq) || string(file1) != "hello" {
				t.Errorf("it has the keys %v, the title %q and the file %q (%v)", log.Keys, log.Bench.Title, file1, err)
			}
			must(t, retitle(t, log))
		})
	}
}

func TestHalfARecordThatWasNeverAcknowledgedIsNoDamage(t *testing.T) {
	dir := t.TempDir()
	s, err := open(t, dir)
	must(t, err)
	fill(t, s)
	s.Close()
	file := filepath.Join(streamsDir(dir), streamName, "msgs", "1.blk")
	block, err := os.ReadFile(file)
	must(t, errors.Join(err, os.WriteFile(file, append(block, block[:40]...), 0o600)))
	s, err = open(t, dir)
	must(t, err)
	defer s.Close()
	if log := load(t, s); log.Seq != 201 {
		t.Errorf("it is at edit %d", log.Seq)
	}
}

func TestAFolderWithNoSessionsOpensAgain(t *testing.T) {
	dir := t.TempDir()
	for i := range 4 {
		s, err := open(t, dir)
		must(t, err)
		if i == 2 {
			fill(t, s)
			must(t, s.Delete(t.Context(), "a"))
		}
		s.Close()
	}
}

func TestABackupOfARunningStoreOpens(t *testing.T) {
	dir, out := t.TempDir(), filepath.Join(t.TempDir(), "backup")
	s, err := open(t, dir)
	must(t, err)
	defer s.Close()
	fill(t, s)
	log, backedUp := load(t, s), make(chan error, 1)
	go func() { backedUp <- Backup(t.Context(), dir, out) }()
	for len(backedUp) == 0 {
		must(t, retitle(t, log))
	}
	must(t, <-backedUp)
	link := filepath.Join(t.TempDir(), "link")
	must(t, os.Symlink(filepath.Join(dir, "jetstream"), link))
	for _, inside := range []string{filepath.Join(dir, "copies", "monday"), filepath.Join(link, "monday")} {
		if err := Backup(t.Context(), dir, inside); err == nil || !strings.Contains(err.Error(), "inside the data folder") {
			t.Errorf("a backup to %s gives %v", inside, err)
		}
	}

	restored, err := open(t, out)
	must(t, err)
	defer restored.Close()
	if got := load(t, restored); got.Seq < 201 || got.Keys != currentKeys {
		t.Errorf("the backup is at edit %d with the keys %v", got.Seq, got.Keys)
	}
	if err := restored.Log("deleted").Sync(t.Context()); !errors.Is(err, ErrNotFound) {
		t.Errorf("a deleted session gives %v", err)
	}
}

func TestADamagedSessionDoesNotKeepOthersFromExpiring(t *testing.T) {
	s, err := open(t, t.TempDir())
	must(t, err)
	defer s.Close()
	b, err := bench.Parse("version: 1\nparts: {}")
	must(t, err)
	for _, id := range []string{"a", "b", "c", "d"} {
		must(t, s.Create(t.Context(), id, b, oldKeys))
	}
	for _, id := range []string{"a", "d"} {
		_, err = s.js.Publish(t.Context(), logPrefix+id, []byte("no record"))
		must(t, err)
	}
	deleted, err := s.Expire(t.Context(), time.Now().Add(time.Hour))
	if deleted != 2 || !errors.Is(err, ErrDamaged) {
		t.Errorf("%d sessions expire, and the error is %v", deleted, err)
	}
}
