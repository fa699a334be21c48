package server_test

import (
	"encoding/base64"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

func folderSize(dir string) (bytes int64) {
	_ = filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			bytes += info.Size()
		}
		return nil
	})
	return bytes
}

func TestFilesAreStoredOnceAndGoWithTheirSession(t *testing.T) {
	const size = 2 << 20
	dir := t.TempDir()
	base := st.Start(t, server.Config{Data: dir}).URL()
	job := bench.NewFile("job.bin", []byte(strings.Repeat("\x00\x01\xFE\r", size/4)))
	source := fmt.Sprintf("%sfiles: {job.bin: {base64: %s}}\n", sample, base64.StdEncoding.EncodeToString(job.Data))
	link, view := st.Share(t, base, source)
	other, _ := st.Share(t, base, sample)
	put(t, link, source+"title: again\n")

	client := st.Join(t, session.Config{Link: link})
	if text := client.Bench().Source(); len(text) > 1000 {
		t.Errorf("the log holds a text of %d bytes", len(text))
	}
	note := bench.NewFile("note.bin", []byte("added later"))
	edit(t, client, note.Op())
	st.Settle(t, client)
	route := link.API("/files/" + note.Hash)
	expect(t, st.Do(t, "GET", route, view.Key, ""), 404, "does not hold that file")
	expect(t, st.Do(t, "PUT", route, view.Key, "added later"), 403, "")
	expect(t, st.Do(t, "PUT", route, link.Key, "something else"), 400, "SHA-256")
	expect(t, st.Do(t, "PUT", route, link.Key, "added later"), 204, "")
	expect(t, st.Do(t, "HEAD", route, view.Key, ""), 200, "")
	expect(t, st.Do(t, "GET", route, view.Key, ""), 200, "added later")
	expect(t, st.Do(t, "GET", other.API("/files/"+note.Hash), other.Key, ""), 404, "")
	tooLarge := fmt.Sprintf("version: 1\nfiles: {a: {sha256: %s, size: %d}}", note.Hash, bench.MaxFileBytes+1)
	expect(t, st.Do(t, "PUT", link.API("/bench"), link.Key, tooLarge), 413, "32 MiB")

	b, err := bench.Parse(st.Source(t, view))
	if err != nil || len(b.Files) != 2 || len(b.Missing()) != 0 || b.File("job.bin").Hash != job.Hash {
		t.Fatalf("GET gives a bench that does not stand alone: %v", err)
	}
	if stored := folderSize(dir); stored < size || stored > size*3/2 {
		t.Errorf("the store holds %d bytes for a file of %d", stored, size)
	}
	expect(t, st.Do(t, "DELETE", link.API(""), link.Key, ""), 204, "")
	st.Await(t, "the file to go", func() bool { return folderSize(dir) < size/2 })
}
