package postlink

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func output(t *testing.T, env []string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Env = env
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return string(out)
}

func link(t *testing.T, flags string) (path string, module []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "flow.wasm")
	output(t, append(os.Environ(), "GOOS=js", "GOARCH=wasm"), "go", "build", "-trimpath", "-ldflags="+flags, "-o", path, "./testdata/flow")
	module, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, module
}

// dispatchedJumps counts the jumps that go through a dispatcher.
func dispatchedJumps(module []byte) int {
	return bytes.Count(module, []byte{opLocalSet, localPC, opBr}) + bytes.Count(module, []byte{opLocalSet, localPC, opBrIf})
}

func TestARewrittenProgramPrintsWhatTheLinkersDoes(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		t.Skip("Node.js is not installed")
	}
	loader := filepath.Join(strings.TrimSpace(output(t, nil, "go", "env", "GOROOT")), "lib", "wasm", "wasm_exec_node.js")
	run := func(path string) string { return output(t, []string{}, node, loader, path) }
	path, linked := link(t, "-w")
	want := run(path)
	if !strings.Contains(want, "a panic runtime error: integer divide by zero..\n") {
		t.Fatalf("the linker's module prints\n%s", want)
	}

	rewritten, err := Rewrite(linked, false)
	if err == nil {
		err = os.WriteFile(path, rewritten, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := run(path); got != want {
		t.Errorf("it prints\n%s\nwant\n%s", got, want)
	}
	// A new Go whose functions have another shape would be left as it is, and be slow without a word.
	if before, after := dispatchedJumps(linked), dispatchedJumps(rewritten); after > before/10 {
		t.Errorf("of %d jumps, %d still go through a dispatcher", before, after)
	}
}

func TestAModuleWithoutNamesIsRefused(t *testing.T) {
	_, stripped := link(t, "-s -w")
	_, err := Rewrite(stripped, false)
	if err == nil || !strings.Contains(err.Error(), "without -s") {
		t.Errorf("the error is %v", err)
	}
}
