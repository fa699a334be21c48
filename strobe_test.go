package strobe_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strobe/strobe"
	"github.com/strobe/strobe/internal/cli"
	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

func load(t testing.TB, source string, options ...strobe.Option) *strobe.Bench {
	t.Helper()
	b, err := strobe.Load(source, options...)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func start(t *testing.T, b *strobe.Bench, options ...strobe.RunOption) *strobe.Run {
	t.Helper()
	r, err := strobe.Start(b, options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want one with %q", err, want)
	}
}

// execute runs the command with a bench on standard input.
func execute(catalogue parts.Catalogue, source string, args ...string) (output string, status int) {
	var out bytes.Buffer
	status = cli.Execute(context.Background(), catalogue, args, strings.NewReader(source), &out, &out)
	return out.String(), status
}

func TestARunGivesWhatTheCommandGives(t *testing.T) {
	var vcd bytes.Buffer
	r := start(t, load(t, printerBench), strobe.WithVCD(&vcd))
	result := r.Finish()

	file := filepath.Join(t.TempDir(), "run.vcd")
	output, status := execute(parts.Builtin, printerBench, "run", "-", "--json", "--transfers", "--vcd", file)
	if status != 0 || !result.Passed || !strings.Contains(output, `"hash":"`+result.Hash+`"`) {
		t.Errorf("the result is %+v, and the command printed %s", result, output)
	}
	if got := len(r.Transfers()); got != len("Hello") || got != strings.Count(output, `"transfer"`) {
		t.Errorf("there are %d transfers, and the command printed %s", got, output)
	}
	if written, _ := os.ReadFile(file); vcd.Len() == 0 || !bytes.Equal(written, vcd.Bytes()) {
		t.Error("the VCDs differ")
	}
	if again := r.Finish(); again != result {
		t.Errorf("a second Finish gives %+v, after %+v", again, result)
	}
	waves, err := r.WavesSVG(0, strobe.Millisecond, "nStrobe")
	if err != nil || !bytes.Contains(waves, []byte("nStrobe")) {
		t.Errorf("the waveforms lack their row: %v", err)
	}
}

func TestAPartOfOnesOwnStaysWithItsBench(t *testing.T) {
	r := start(t, load(t, latchBench, strobe.WithParts(latchType)))
	r.Finish()
	if !bytes.Contains(r.BenchSVG(r.Now()), []byte("mine")) {
		t.Error("the figure lacks the latch")
	}
	_, err := strobe.Load([]byte(latchBench))
	wantError(t, err, `"latch"`)
}

func TestBadTypesAreRefused(t *testing.T) {
	for want, declared := range map[string]*part.Type{
		"is nil":          nil,
		"cannot name":     {Name: "two words", New: newLatch},
		"already a type":  {Name: "Printer", New: newLatch},
		"no New function": {Name: "empty"},
		"no Windows":      {Name: "nowhere", New: newLatch, Ports: latchType.Ports},
		"no End on a bus": {Name: "loose", New: newLatch, Ports: []part.Port{{Name: "bus"}}},
	} {
		_, err := strobe.Load(printerBench, strobe.WithParts(declared))
		wantError(t, err, want)
	}
}

func TestTheCommandTakesAPartOfOnesOwn(t *testing.T) {
	catalogue := load(t, latchBench, strobe.WithParts(latchType)).Catalogue()
	for _, row := range []struct {
		args, want string
		status     int
	}{
		{"run - --json", `"text":"42"`, 0},
		{"parts", "Holds one byte.", 0},
		{"parts latch", "The last byte written", 0},
		{"schema", `"latch"`, 0},
		{"export - --out " + t.TempDir(), "mine is a latch, and the page has only the built-in types", cli.ExitBadInput},
	} {
		output, status := execute(catalogue, latchBench, strings.Fields(row.args)...)
		if status != row.status || !strings.Contains(output, row.want) {
			t.Errorf("%s: status %d, and no %q in %.300s", row.args, status, row.want, output)
		}
	}
}

// The listings of docs/go.md are lines of the examples, which are compiled and run.
func TestManualQuotesTheExamples(t *testing.T) {
	var examples []byte
	for _, name := range []string{"example_test.go", "example_part_test.go", "command/example_test.go"} {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		examples = append(examples, source...)
	}
	page, err := os.ReadFile("docs/go.md")
	if err != nil {
		t.Fatal(err)
	}
	unindented := strings.NewReplacer("\t", "")
	quoted := 0
	for _, listing := range manual.Listings(page) {
		if listing.Language != "go" {
			continue
		}
		quoted++
		if !strings.Contains(unindented.Replace(string(examples)), unindented.Replace(listing.Text)) {
			t.Errorf("the listing at line %d is in no example", listing.Line)
		}
	}
	if quoted == 0 {
		t.Error("the page has no Go listing")
	}
}

func TestAFailedCheckFailsARunAsItDoesTheCommand(t *testing.T) {
	for check, want := range map[string]string{
		"{that: printer.received, at_least: 1}":    "",
		"{that: cable.payload_bytes, at_least: 1}": "",
		"{that: printer.received, contains: zzz}":  `printer.received contains "zzz": `,
		"{that: pc.cycles, equals: 0, text: Idle}": "Idle: it is ",
	} {
		source := printerBench + "\nchecks: [" + check + "]\n"
		r := start(t, load(t, source))
		passed, failed := r.Finish().Passed, strings.Join(r.FailedChecks(), "\n")
		_, status := execute(parts.Builtin, source, "run", "-")
		if passed != (want == "") || passed != (status == 0) || passed != (failed == "") || !strings.HasPrefix(failed, want) {
			t.Errorf("%s: passed is %v, with %q, and the command exits with %d", check, passed, failed, status)
		}
	}
}
