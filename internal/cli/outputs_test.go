package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/strobe/strobe/parts"
)

// inFolder moves the test into a new folder that holds some files.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	folder := fstest.MapFS{}
	for name, text := range files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(".", folder); err != nil {
		t.Fatal(err)
	}
}

func execute(ctx context.Context, stdin io.Reader, stdout io.Writer, line string) (status int, stderr string) {
	var messages strings.Builder
	status = Execute(ctx, parts.Builtin, strings.Fields(line), stdin, stdout, &messages)
	return status, messages.String()
}

func TestNoOutputReplacesAnInputOrAnotherOutput(t *testing.T) {
	files := map[string]string{
		"my.yaml": "version: 1\nfiles: {job: {path: printer.bin}}\nparts: {pc: {type: pc, script_file: a.star}, printer: {type: printer}}",
		"a.star":  "delay(1)", "printer.bin": "job", "old.svg": "old",
	}
	inFolder(t, files)
	for _, flags := range []string{
		"--vcd my.yaml", "--svg ./my.yaml", "--csv a.star", "--png printer.bin", "--out .", "--svg old.svg --vcd ./old.svg",
		"--svg old.svg --png no/folder.png", "--svg old.svg --from 1h",
	} {
		status, message := execute(t.Context(), nil, io.Discard, "run my.yaml "+flags)
		if entries, _ := os.ReadDir("."); status != ExitBadInput || len(entries) != len(files) {
			t.Errorf("%s ends with %d, says %q and leaves %v", flags, status, message, entries)
		}
		for name, text := range files {
			if got := contentOf(t, name); got != text {
				t.Fatalf("%s leaves %q in %s", flags, got, name)
			}
		}
	}
}

func TestAnInterruptedCommandStopsAndKeepsAnEarlierFigure(t *testing.T) {
	inFolder(t, map[string]string{"old.svg": "old"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silentPipe, _ := io.Pipe()
	for _, line := range []string{"run ecp-stream --svg old.svg", "run - --svg old.svg"} {
		status, _ := execute(ctx, silentPipe, io.Discard, line)
		if entries, _ := os.ReadDir("."); status != ExitFailed || len(entries) != 1 || contentOf(t, "old.svg") != "old" {
			t.Errorf("%s ends with %d, and leaves %v", line, status, entries)
		}
	}
}

func TestAScriptFileCannotBeALinkOutOfTheFolder(t *testing.T) {
	inFolder(t, map[string]string{"secret": "delay(1)", "in/b.yaml": "version: 1\nparts: {pc: {type: pc, script_file: a.star}}"})
	if err := os.Symlink("../secret", "in/a.star"); err != nil {
		t.Fatal(err)
	}
	if status, message := execute(t.Context(), nil, io.Discard, "run in/b.yaml"); status != ExitBadInput || !strings.Contains(message, "within the bench's folder") {
		t.Errorf("it ends with %d, and says %q", status, message)
	}
}

func TestAKeyIsNeverEchoed(t *testing.T) {
	for _, command := range []string{"run ", "decode ", "export --out x ", "", "run hello-printer --checks "} {
		status, message := execute(t.Context(), nil, io.Discard, command+"strobe.example/?s=abc#k=SECRET")
		if status != ExitBadInput || strings.Contains(message, "SECRET") {
			t.Errorf("%q ends with %d, and says %q", command, status, message)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestOutputThatCannotBeWrittenIsAnError(t *testing.T) {
	for _, line := range []string{"examples hello-printer", "examples", "parts", "schema", "version", "run hello-printer"} {
		if status, message := execute(t.Context(), nil, fullDisk{}, line); status != ExitBadInput || !strings.Contains(message, "no space") {
			t.Errorf("%s ends with %d, and says %q", line, status, message)
		}
	}
}

func TestATitleHasNoControlCharacters(t *testing.T) {
	inFolder(t, map[string]string{"b.yaml": "version: 1\ntitle: \"a\\e\\0\\x9b\\nb\"\nparts: {printer: {type: printer}}"})
	execute(t.Context(), nil, io.Discard, "run b.yaml --figure bench --svg b.svg")
	if svg := contentOf(t, "b.svg"); !strings.Contains(svg, "a    b") {
		t.Errorf("the figure starts %.300s", svg)
	}
}

func TestBracketsNestAsDeepAsTheManualSays(t *testing.T) {
	for depth, want := range map[int]int{75: 0, 76: ExitBadInput} {
		script := "x = " + strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth)
		if status, message := execute(t.Context(), strings.NewReader(withScript(script)), io.Discard, "run -"); status != want {
			t.Errorf("%d deep ends with %d, and says %q", depth, status, message)
		}
	}
}
