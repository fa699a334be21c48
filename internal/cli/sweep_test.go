//go:build !js

package cli_test

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/cli"
	"github.com/strobe/strobe/parts"
)

const exercise = `version: 1
files:
  note.txt: {text: "Hello\n"}
params:
  threshold: {default: 8, min: 1, max: 16, label: FIFO threshold}
  method: {default: fifo, values: [plain, fifo]}
  pause: {default: 2us, min: 0, max: 1ms}
  length: {default: 2m, min: 50cm, max: 10m}
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "compat_write", "compat_write_fifo", "open_port")
      port = open_port()
      delay(param("pause"))
      {"plain": compat_write, "fifo": compat_write_fifo}[param("method")](port, read_file("note.txt"))
      print("threshold", param("threshold") + 0, param("pause"))
  lpt1: {type: ecp-port, write_threshold: {param: threshold}}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port], length: {param: length}}
checks:
  - {that: printer.received, equals: "Hello\n"}
  - {that: printer.received, equals_file: note.txt, contains: [0x65, 0x6C]}
  - {that: cable.payload_bytes, at_least: 6, at_most: 6}
  - {that: pc.polling, at_most: 1ms}
  - {that: pc.log, contains: threshold}
editable: [pc.script]
`

// invoke runs a command line, and returns its exit status, its JSON records by kind, and all that it printed.
func invoke(t *testing.T, args ...string) (status int, records map[string][]map[string]any, printed string) {
	var out bytes.Buffer
	status = cli.Execute(t.Context(), parts.Builtin, args, nil, &out, &out)
	records = map[string][]map[string]any{}
	for line := range strings.Lines(out.String()) {
		var record map[string]any
		if json.Unmarshal([]byte(line), &record) == nil {
			kind := fmt.Sprint(record["kind"])
			records[kind] = append(records[kind], record)
		}
	}
	return status, records, out.String()
}

func saved(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "bench.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func packedLink(text string) string {
	var deflated bytes.Buffer
	w, _ := flate.NewWriter(&deflated, flate.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return "https://strobe.example/#t=1ms&b=1." + base64.RawURLEncoding.EncodeToString(deflated.Bytes())
}

func TestSweepRowsEqualSingleRuns(t *testing.T) {
	path := saved(t, exercise)
	table, plot := filepath.Join(t.TempDir(), "a.csv"), filepath.Join(t.TempDir(), "a.svg")
	status, swept, printed := invoke(t, "sweep", path, "--json", "--csv", table, "--svg", plot,
		"--vary", "method", "--vary", "pause=1us..5us:4us", "--vary", "cable.length=1m,9m")
	if status != 0 || len(swept["run"]) != 8 {
		t.Fatalf("status %d:\n%s", status, printed)
	}
	hashes := map[any]bool{}
	for i, row := range swept["run"] {
		want := map[string]any{"method": []any{"plain", "fifo"}[i/4], "pause": []any{"1us", "5us"}[i/2%2], "cable.length": []any{"1m", "9m"}[i%2]}
		if !reflect.DeepEqual(row["params"], want) {
			t.Errorf("row %d has %v, want %v", i, row["params"], want)
		}
		args := []string{"run", path, "--json", "--stats"}
		for name, value := range want {
			args = append(args, "--set", fmt.Sprint(name, "=", value))
		}
		_, single, _ := invoke(t, args...)
		got := fmt.Sprint(row["hash"], row["stats"], row["checks"])
		if want := fmt.Sprint(single["end"][0]["hash"], single["stats"], single["check"]); got != want {
			t.Errorf("row %d is\n%s\nand its single run is\n%s", i, got, want)
		}
		hashes[row["hash"]] = true
	}
	if len(hashes) != 8 {
		t.Errorf("only %d of the runs differ", len(hashes))
	}
	text, _ := os.ReadFile(table)
	if lines, err := csv.NewReader(bytes.NewReader(text)).ReadAll(); err != nil || len(lines) != 9 || lines[8][4] != swept["run"][7]["hash"] {
		t.Errorf("the CSV gives %v:\n%s", err, text)
	}
	text, _ = os.ReadFile(plot)
	if err := xml.Unmarshal(text, new(struct{})); err != nil || !bytes.Contains(text, []byte("pc.cycles")) {
		t.Errorf("the SVG gives %v:\n%s", err, text)
	}
}

func TestAParameterIsLikeTheValueWrittenOut(t *testing.T) {
	_, set, _ := invoke(t, "run", saved(t, exercise), "--json", "--set", "length=7m", "--set", "Threshold=0x3")
	_, written, _ := invoke(t, "run", saved(t, strings.Replace(exercise, "{param: length}", "7m", 1)), "--json")
	if set["end"][0]["hash"] != written["end"][0]["hash"] || set["log"][0]["text"] != "threshold 3 2000" {
		t.Errorf("got %v, and written out %v", set, written)
	}
}

func TestAnAnswerIsJudgedByTheExercise(t *testing.T) {
	teacher := saved(t, exercise)
	unchecked, _, _ := strings.Cut(exercise, "checks:")
	for name, c := range map[string]struct{ answer, failed string }{
		"right":         {strings.Replace(unchecked, `read_file("note.txt")`, `"Hello\n"`, 1), ""},
		"wrong":         {strings.Replace(unchecked, `read_file("note.txt")`, `"Hallo\n"`, 1), "printer.received printer.received "},
		"another value": {strings.Replace(unchecked, "default: 8", "default: 2", 1), ""},
		"locked":        {strings.Replace(unchecked, "{type: printer}", "{type: printer, buffer: 99}", 1), "editable "},
		"renamed":       {strings.ReplaceAll(unchecked, "cable:", "lead:"), "cable.payload_bytes editable "},
	} {
		status, records, printed := invoke(t, "run", packedLink(c.answer), "--checks", teacher, "--json")
		failed := ""
		for _, check := range records["check"] {
			if check["ok"] != true {
				failed += fmt.Sprint(check["that"], " ")
			}
		}
		if len(records["check"]) != 6 || failed != c.failed || (status == 0) != (c.failed == "") {
			t.Errorf("%s: status %d:\n%s", name, status, printed)
		}
	}
	alone := saved(t, "version: 1\nchecks: [{that: pc.cycles, at_most: 1, hint: Use DMA.}, {that: pc.cycles, at_least: 1, hint: Send more.}]\n")
	status, _, printed := invoke(t, "run", teacher, "--checks", alone)
	if status != 1 || !strings.Contains(printed, "FAIL  pc.cycles is at most 1: it is") {
		t.Errorf("status %d:\n%s", status, printed)
	}
	if !strings.Contains(printed, "hint: Use DMA.") || strings.Contains(printed, "Send more.") {
		t.Errorf("only the failed check should give its hint:\n%s", printed)
	}
}

func TestBadValuesChecksAndSweepsAreRefused(t *testing.T) {
	path := saved(t, exercise)
	changed := func(was, now string) string { return saved(t, strings.Replace(exercise, was, now, 1)) }
	for want, args := range map[string][]string{
		`did you mean "threshold"`:       {"run", path, "--set", "treshold=3"},
		"above the greatest value, 16":   {"run", path, "--set", "threshold=17"},
		"below the least value, 50cm":    {"run", path, "--set", "length=0.4m"},
		"not a time such as 2us":         {"run", path, "--set", "pause=3"},
		`did you mean "fifo"`:            {"run", path, "--set", "method=fif"},
		`did you mean "write_threshold"`: {"run", path, "--set", "lpt1.write_treshold=3"},
		"not NAME=VALUE":                 {"run", path, "--set", "threshold"},
		`:26:12: a check: unknown measure "pc.poling"; did you mean "pc.polling"`: {"run", changed("  - {that: cable.payload_bytes", "  - {that: pc.poling")},
		`:18:51: unknown parameter "thresh"`:                                      {"run", changed("{param: threshold}", "{param: thresh}")},
		`unknown file "gone.txt"`:                                                 {"run", changed("equals_file: note.txt", "equals_file: gone.txt")},
		"cut short":                                                               {"run", packedLink(exercise)[:200]},
		"newer Strobe":                                                            {"run", "https://strobe.example/#b=2.AAAA"},
		"limit of 4,096 runs":                                                     {"sweep", path, "--vary", "threshold=1..9000000000000000000"},
		"over the limit of 4,096":                                                 {"sweep", path, "--vary", "printer.speed=1..100", "--vary", "printer.buffer=1..100"},
		"varied twice":                                                            {"sweep", path, "--vary", "method", "--vary", "METHOD"},
		"backwards":                                                               {"sweep", path, "--vary", "threshold=4..1"},
		"with lpt1.irq=8":                                                         {"sweep", path, "--vary", "lpt1.irq=7,8"},
		`unknown measure "pc.cycle"`:                                              {"sweep", path, "--vary", "method", "--measure", "pc.cycle"},
	} {
		if status, _, printed := invoke(t, args...); status != 2 || !strings.Contains(printed, want) {
			t.Errorf("%v: status %d, and %s; want %s", args[2:], status, printed, want)
		}
	}
}
