//go:build !js

package cli

import (
	"image/png"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestJSONIsInOrderOfTimeAndEndsWithEnd(t *testing.T) {
	o := strobe(t, "", "run", "first-light", "--json", "--transfers")
	records, tally, last := o.records(t), map[any]int{}, 0.0
	for _, r := range records {
		tally[r["what"]]++
		if r["ns"].(float64) < last {
			t.Errorf("%v comes after %v ns", r, last)
		}
		last = r["ns"].(float64)
	}
	// 301 zeros and 624 ones make 3 and 5 runs, with 99 single bytes between them.
	if o.status != 0 || tally["request"] != 1 || tally["count"] != 8 || tally["data"] != 107 {
		t.Errorf("status %d, transfers %v", o.status, tally)
	}
	end := records[len(records)-1]
	plain := strobe(t, "", "run", "first-light", "--json").records(t)
	if end["kind"] != "end" || end["status"] != "done" || len(plain) != 2 || plain[1]["hash"] != end["hash"] {
		t.Errorf("it ends %v, and without --transfers is %v", end, plain)
	}
}

func TestExitStatusAndMessage(t *testing.T) {
	for _, row := range []struct {
		stdin  string
		args   []string
		status int
		want   string
	}{
		{"", []string{"run", "Hello-Printer"}, 0, "cable carried 16 bytes"},
		{"", []string{"run", "first-light", "--until", "2 ms"}, 0, "until at 2 ms"},
		{withScript("delay(5 * US)\nx = 1 // 0"), []string{"run", "-"}, 1, "stdin:7: line 2 of pc's script, at 5 µs"},
		{withScript("wait_irq()"), []string{"run", "-"}, 1, "stalled at 1 s"},
		{withScript("while True:\n  pass"), []string{"run", "-"}, 1, "no simulated time passed"},
		{withScript("print('\\x1b[2Ja\\nb')"), []string{"run", "-"}, 0, `\x1b[2Ja\nb`},
		{withScript("if"), []string{"run", "-"}, 2, "syntax error"},
		{withScript("dealy(1)"), []string{"run", "-", "--json"}, 2, `stdin:6:7: line 1 of pc's script: unknown name "dealy"; did you mean "delay"?`},
		{"", []string{"run", "frist-light"}, 2, `did you mean "first-light"?`},
		{"", []string{"run", "absent.yaml"}, 2, "absent.yaml"},
		{"", []string{"run", "first-light", "--link", "cabel"}, 2, `did you mean "cable"?`},
		{"", []string{"run", "first-light", "--until", "soon"}, 2, "--until"},
		{"", []string{"run", "first-light", "--vcd", t.TempDir()}, 2, "--vcd"},
		{"", []string{"parts", "cd1283"}, 0, "FIFOres"},
		{"", []string{"parts", "cd1238"}, 2, `did you mean "cd1283"?`},
		{"", []string{"parts", "--json"}, 0, `{"type":"ecp-port"`},
		{"", []string{"examples"}, 0, "ecp-rle-dma"},
		{"", []string{"examples", "paper-out"}, 0, "do: paper-in"},
		{"", []string{"version"}, 0, "strobe "},
	} {
		o := strobe(t, row.stdin, row.args...)
		if o.status != row.status || !strings.Contains(o.stdout+o.stderr, row.want) || row.status == 2 && o.stdout != "" {
			t.Errorf("strobe %v: %+v\nwant status %d and %q", row.args, o, row.status, row.want)
		}
	}
}

// The VCD is read here as a stranger would: the data lines at each fall of nStrobe must spell what was printed.
func TestVCDAndOutHoldWhatWasPrinted(t *testing.T) {
	const text = "Hello, printer!\n"
	dir := filepath.Join(t.TempDir(), "new")
	if o := strobe(t, "", "run", "hello-printer", "--out", dir, "--vcd", filepath.Join(dir, "a.vcd"), "--link", "cable"); o.status != 0 {
		t.Fatalf("%+v", o)
	}
	page, err := png.Decode(strings.NewReader(contentOf(t, dir, "printer.png")))
	if got := contentOf(t, dir, "printer.bin"); err != nil || got != text || page.Bounds().Empty() {
		t.Errorf("printed %q; the page: %v", got, err)
	}

	names, levels := map[string]string{}, map[string]byte{}
	var scopes []string
	var spelled []byte
	lines := slices.Collect(strings.Lines(contentOf(t, dir, "a.vcd")))
	for _, line := range lines {
		switch words := strings.Fields(line); {
		case words[0] == "$scope":
			scopes = append(scopes, words[2])
		case words[0] == "$var":
			names[words[3]] = words[4]
		case line[0] == '0' || line[0] == '1':
			name := names[words[0][1:]]
			levels[name] = line[0] - '0'
			if name == "nStrobe" && line[0] == '0' {
				spelled = append(spelled, 0)
				for bit := range 8 {
					spelled[len(spelled)-1] |= levels["D"+strconv.Itoa(bit)] << bit
				}
			}
		}
	}
	if string(spelled) != text || !slices.Equal(scopes, []string{"cable"}) || lines[len(lines)-1][0] != '#' {
		t.Errorf("the VCD spells %q in the scopes %v, and ends %q", spelled, scopes, lines[len(lines)-1])
	}
}
