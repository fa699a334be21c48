package command_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const strobeModule = "github.com/strobe/strobe"

// module is a folder that holds a Go module.
type module string

// newModule copies a folder into a module of its own, which requires this checkout of Strobe.
func newModule(t *testing.T, folder string) module {
	t.Helper()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	m, checkout := module(t.TempDir()), module(root)
	if err := os.CopyFS(string(m), os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	// Strobe's own requirements are kept, so that nothing has to be downloaded.
	m.write(t, "go.mod", checkout.read(t, "go.mod"))
	m.write(t, "go.sum", checkout.read(t, "go.sum"))
	m.run(t, 0, "go", "mod", "edit", "-module=example.com/clocked", "-require="+strobeModule+"@v0.0.0", "-replace="+strobeModule+"="+root)
	return m
}

func (m module) read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(string(m), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func (m module) write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(string(m), name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// run runs a program in the module's folder, checks its exit status, and returns its output.
func (m module) run(t *testing.T, status int, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = string(m), append(os.Environ(), "GOWORK=off")
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%s %v: %v, want status %d\n%s", program, args, err, status, out)
	}
	return string(out)
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
}

func TestAnotherModuleAddsABus(t *testing.T) {
	m := newModule(t, "testdata/clocked")
	program := filepath.Join(string(m), "clocked.exe") // Windows needs the suffix, and no other system minds it.
	m.run(t, 0, "go", "build", "-o", program, ".")

	// The terminal puts a byte out at 1 µs, raises Clock at 2 µs and lowers it at 3 µs.
	transfers := []string{
		`"ns":3000,"link":"wire","mode":"clocked","what":"data","byte":72`,
		`"ns":6000,"link":"wire","mode":"clocked","what":"data","byte":105`,
	}
	t.Run("decoded", func(t *testing.T) {
		wantAll(t, m.run(t, 0, program, "run", "hello.yaml", "--transfers", "--json"), transfers...)
		wantAll(t, m.run(t, 0, program, "run", "hello.yaml"), "heard H", "heard i", "wire carried 2 clocked bytes", "with 0 findings")
	})
	t.Run("narrated", func(t *testing.T) {
		wantAll(t, m.run(t, 0, "go", "test", "-vet=off", "-v", "."), "--- PASS: TestNarration")
	})
	t.Run("drawn", func(t *testing.T) {
		m.run(t, 0, program, "run", "hello.yaml", "--svg", "waves.svg")
		wantAll(t, m.read(t, "waves.svg"), "Clock<", ">48<", ">69<")
		m.run(t, 0, program, "run", "hello.yaml", "--svg", "bench.svg", "--figure", "bench", "--at", "2500ns")
		wantAll(t, m.read(t, "bench.svg"), "Sends Hi", "Clock<", ">48<")
	})
	t.Run("written to a VCD and read back", func(t *testing.T) {
		m.run(t, 0, program, "run", "hello.yaml", "--vcd", "hello.vcd")
		wantAll(t, m.read(t, "hello.vcd"), "$scope module wire $end", "$var wire 1 - Clock $end", "#2000\n1-\n#3000\n0-\n")
		wantAll(t, m.run(t, 0, program, "decode", "hello.vcd", "--json"), transfers...)
	})
	t.Run("given a fault", func(t *testing.T) {
		m.write(t, "fault.yaml", m.read(t, "hello.yaml")+"actions:\n  - {at: 2500ns, link: wire, wire: D0, do: stick-high}\n")
		wantAll(t, m.run(t, 1, program, "run", "fault.yaml"), "the data changed while Clock was high", "clocked-hold")
	})
	t.Run("checked in a bench", func(t *testing.T) {
		wantAll(t, m.run(t, 0, program, "schema"), `"clocked-hold"`, `"Clock"`)
		m.write(t, "misfit.yaml", "version: 1\nparts: {a: {type: terminal}, b: {type: printer}}\nlinks: {l: {ends: [a.socket, b.port]}}\n")
		wantAll(t, m.run(t, 2, program, "run", "misfit.yaml"), "a.socket takes a clocked bus, but b.port takes an IEEE 1284 cable")
	})
}
