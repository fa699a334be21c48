package bench_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

func noError[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestFilesReadInEveryFormAndTravel(t *testing.T) {
	dir := t.TempDir()
	large := bytes.Repeat([]byte{0, 1, 0xFE, '\r'}, 300_000)
	noError(0, os.Mkdir(filepath.Join(dir, "sub"), 0o777))
	noError(0, os.WriteFile(filepath.Join(dir, "sub", "large.bin"), large, 0o666))
	onDisk := noError(bench.ParseFrom(`version: 1
files:
  large.bin: {path: sub\large.bin}
  job.pcl: {base64: G0U}
  wrapped:
    base64: >
      SGVs
      bG8=
  my note.txt: {text: "Hello\n"}
  empty: {text: ""}
`, bench.Origin{Dir: dir}))
	want := map[string]string{"large.bin": string(large), "job.pcl": "\x1bE", "wrapped": "Hello", "my note.txt": "Hello\n", "empty": ""}

	inlined := noError(bench.Parse(onDisk.Source()))
	detached := noError(inlined.Detach())
	if len(detached.Source()) > 1000 {
		t.Errorf("the detached text has %d bytes", len(detached.Source()))
	}
	edited, _, err := detached.Apply(bench.Op{Kind: bench.OpSet, Key: "title", Text: "x"})
	noError(0, err)
	bare := noError(bench.Parse(edited.Source()))
	if err := bare.Compile(); err == nil || !strings.Contains(err.Error(), "large.bin") {
		t.Errorf("a bench without its contents compiles with %v", err)
	}
	filled := noError(bare.WithContents(func(hash string) []byte {
		return map[string][]byte{onDisk.File("large.bin").Hash: large, onDisk.File("job.pcl").Hash: []byte("\x1bE"),
			onDisk.File("wrapped").Hash: []byte("Hello"), onDisk.File("my note.txt").Hash: []byte("Hello\n"), onDisk.File("empty").Hash: {}}[hash]
	}))
	for i, b := range []*bench.Bench{onDisk, inlined, detached, edited, filled, noError(bench.Parse(edited.Standalone()))} {
		for name, content := range want {
			if f := b.File(name); f.Data == nil || string(f.Data) != content {
				t.Errorf("bench %d: %s has %d bytes, want %d", i, name, len(f.Data), len(content))
			}
		}
		if !b.RunsLike(onDisk) {
			t.Errorf("bench %d does not run like the first", i)
		}
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	outside := t.TempDir()
	dir := filepath.Join(outside, "bench")
	noError(0, os.Mkdir(dir, 0o777))
	noError(0, os.WriteFile(filepath.Join(outside, "other"), nil, 0o666))
	noError(0, os.Symlink("../other", filepath.Join(dir, "link")))
	noError(0, os.WriteFile(filepath.Join(dir, "huge"), nil, 0o666))
	noError(0, os.Truncate(filepath.Join(dir, "huge"), bench.MaxFileBytes+1))
	for entry, want := range map[string]string{
		"{path: ../other}":        "leaves the bench's folder",
		"{path: link}":            "within the bench's folder",
		"{path: gone.png}":        "there is no file",
		"{path: .}":               "not a plain file",
		"{path: huge}":            "32 MiB",
		"{base64: 'a*b'}":         "character 2",
		"{text: a, base64: YQ==}": "exactly one",
		"{pth: a}":                `"path"`,
		"hills.png":               "must be a mapping",
	} {
		_, err := bench.ParseFrom("version: 1\nfiles:\n  a: "+entry+"\n", bench.Origin{File: "b.yaml", Dir: dir})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "b.yaml:3:") {
			t.Errorf("%s: got %v, want %s", entry, err, want)
		}
	}
}

func TestFilesAreCountedApartFromTheBench(t *testing.T) {
	file := fmt.Sprintf("files: {a: {base64: %s}}\n", base64.StdEncoding.EncodeToString(make([]byte, bench.MaxBytes)))
	if _, err := bench.Parse("version: 1\n" + file + "#" + strings.Repeat("x", bench.MaxBytes-100)); err != nil {
		t.Error(err)
	}
	if _, err := bench.Parse("version: 1\n" + file + "#" + strings.Repeat("x", bench.MaxBytes)); err == nil {
		t.Error("a file made room for a larger bench")
	}
}

func TestASettingNamesAFile(t *testing.T) {
	reader := *noError(parts.Builtin.Find("printer"))
	reader.Name, reader.Check = "reader", nil
	reader.Params = []part.Param{{Name: "rom", Kind: part.File}}
	origin := bench.Origin{Catalogue: append(parts.Catalogue{&reader}, parts.Builtin...)}
	const source = "version: 1\nfiles: {a.hex: {text: abc}}\nparts: {r: {type: reader, rom: %s}}\n"
	b := noError(bench.ParseFrom(fmt.Sprintf(source, "a.hex"), origin))
	if got := string(b.Part("r").Settings.File("rom")); got != "abc" {
		t.Errorf("the part got %q", got)
	}
	if _, err := bench.ParseFrom(fmt.Sprintf(source, "b.hex"), origin); err == nil || !strings.Contains(err.Error(), "a.hex") {
		t.Errorf("an unknown file: %v", err)
	}
}
