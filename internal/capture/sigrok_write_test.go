package capture_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// recordSession runs an example, and returns its first link as a sigrok session.
func recordSession(t *testing.T, example string) (*benchtest.Outcome, []byte) {
	source, _ := assets.Example(example)
	b := benchtest.Parse(t, source)
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	o := listen(b, r)
	session, _ := r.RecordSession(b.Links)
	r.Finish()
	var file bytes.Buffer
	if err := session.Write(&file); err != nil {
		t.Fatal(err)
	}
	return o, file.Bytes()
}

func TestOurSessionsGiveOurBytes(t *testing.T) {
	for _, example := range []string{"gpib-query", "hello-printer", "ecp-channels"} {
		o, file := recordSession(t, example)
		if got := payload(decode(t, string(file))); !bytes.Equal(got, payload(o)) {
			t.Errorf("%s reads back as %q", example, got)
		}
	}
}

func TestSigrokReadsOurSession(t *testing.T) {
	if _, err := exec.LookPath("sigrok-cli"); err != nil {
		t.Skip("sigrok-cli is not installed")
	}
	o, file := recordSession(t, "gpib-query")
	path := filepath.Join(t.TempDir(), "query.sr")
	if err := os.WriteFile(path, file, 0o666); err != nil {
		t.Fatal(err)
	}
	decoder := "ieee488"
	for _, wire := range o.Bench.Links[0].Wires() {
		decoder += ":" + strings.ToLower(wire) + "=" + wire
	}
	got, err := exec.Command("sigrok-cli", "-i", path, "-P", decoder, "-B", "ieee488=raw").Output()
	if err != nil || !bytes.Equal(got, payload(o)) {
		t.Errorf("sigrok reads %q (%v), want %q", got, err, payload(o))
	}
}
