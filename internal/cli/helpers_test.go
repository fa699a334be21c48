package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe/parts"
)

type outcome struct {
	status         int
	stdout, stderr string
}

// strobe runs a command line in this process.
func strobe(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status := Execute(t.Context(), parts.Builtin, args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func (o outcome) records(t *testing.T) (records []map[string]any) {
	t.Helper()
	for line := range strings.Lines(o.stdout) {
		var record map[string]any
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatalf("%q is not JSON: %v", line, err)
		}
		records = append(records, record)
	}
	return records
}

// withScript is a bench whose only part is a pc with a script.
func withScript(script string) string {
	return "version: 1\nparts:\n  pc:\n    type: pc\n    script: |\n      " + strings.ReplaceAll(script, "\n", "\n      ") + "\n"
}

func contentOf(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// outputOf runs a program, which must succeed, with more variables in its environment.
func outputOf(t *testing.T, cmd *exec.Cmd, env ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return string(out)
}

// needTool skips the test unless a program is on the PATH.
func needTool(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
}
