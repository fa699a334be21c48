package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// drawn runs a command with a file for its last flag, and returns the file's name and contents.
func drawn(t *testing.T, stdin string, args ...string) (name, text string) {
	t.Helper()
	name = filepath.Join(t.TempDir(), "out")
	if o := strobe(t, stdin, append(args, name)...); o.status != 0 {
		t.Fatalf("%v exits %d: %s", args, o.status, o.stderr)
	}
	return name, contentOf(t, name)
}

func TestFiguresShowWhatIsAskedAndKeepTextAsText(t *testing.T) {
	_, waves := drawn(t, "", "run", "ecp-rle-dma", "--link", "cable", "--from", "18.525ms", "--to", "18.528ms", "--svg")
	if !strings.Contains(waves, ">71 × F2<") || strings.Contains(waves, "DRQ") {
		t.Errorf("the cable's waveforms are\n%.2000s", waves)
	}
	_, picture := drawn(t, "{version: 1, title: '</title><script>&', parts: {p: {type: printer}}}", "run", "-", "--figure", "bench", "--theme", "Dark", "--svg")
	var svg struct {
		Title string `xml:"title"`
	}
	if err := xml.Unmarshal([]byte(picture), &svg); err != nil || svg.Title != "</title><script>&" || !strings.Contains(picture, ">Printer<") {
		t.Errorf("the bench's title is %q (%v)", svg.Title, err)
	}
	_, file := drawn(t, "", "run", "hello-printer", "--signals", "nStrobe,Busy", "--png")
	if size, err := png.DecodeConfig(strings.NewReader(file)); err != nil || size.Width != 2200 || size.Height != 2*(24+2*21+6) {
		t.Errorf("the PNG of two rows is %+v (%v)", size, err)
	}
	_, table := drawn(t, "", "run", "gpib-query", "--csv")
	if rows, err := csv.NewReader(strings.NewReader(table)).ReadAll(); err != nil || len(rows) != 101 || !strings.Contains(table, ",0x2B,'+,") {
		t.Errorf("the table has %d rows (%v)", len(rows), err)
	}

	for flag, want := range map[string]string{"--signals=Bsy": `"Busy"`, "--to=soon": "--to:", "--theme=drak": `"dark"`, "--from=9s": "the run ends at"} {
		o := strobe(t, "", "run", "hello-printer", flag, "--svg", filepath.Join(t.TempDir(), "out"))
		if o.status != ExitBadInput || !strings.Contains(o.stderr, want) {
			t.Errorf("%s exits %d: %s", flag, o.status, o.stderr)
		}
	}
}

func TestWaveDromRendersOurJSON(t *testing.T) {
	module, _ := filepath.Abs("../../web/node_modules/wavedrom")
	if _, err := os.Stat(module); err != nil {
		t.Skip("WaveDrom is not installed; `make web/node_modules` installs it")
	}
	name, json := drawn(t, "", "run", "hello-printer", "--signals", "data,nStrobe", "--to", "40us", "--wavedrom")
	const render = `const w = require(process.argv[1]), source = JSON.parse(require("fs").readFileSync(process.argv[2]));
		console.log(w.onml.stringify(w.renderAny(0, source, w.waveSkin)))`
	svg, err := exec.Command("node", "-e", render, module, name).CombinedOutput()
	for _, want := range []string{">nStrobe<", ">48<", ">65<", `href="#1m0"`} { // H, e, and a falling edge.
		if err != nil || !bytes.Contains(svg, []byte(want)) {
			t.Fatalf("WaveDrom's picture lacks %s (%v). It was given\n%s", want, err, json)
		}
	}
}

func TestGTKWaveKeepsEveryByteOfOurVCD(t *testing.T) {
	needTool(t, "vcd2fst")
	vcd, _ := drawn(t, "", "run", "first-light", "--vcd")
	for _, command := range [][]string{{"vcd2fst", vcd, vcd + ".fst"}, {"fst2vcd", vcd + ".fst", "-o", vcd + ".vcd"}} {
		if out, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %v: %s", command, err, out)
		}
	}
	_, want := drawn(t, "", "run", "first-light", "--csv")
	if _, got := drawn(t, "", "decode", vcd+".vcd", "--csv"); got != want {
		t.Errorf("by way of GTKWave the transfers are\n%s\nwant\n%s", got, want)
	}
}

func TestACSVKeepsToItsRangeAndListsAProcessorsCycles(t *testing.T) {
	rows := func(args ...string) [][]string {
		_, table := drawn(t, "", append(append([]string{"run", "hello-printer"}, args...), "--csv")...)
		all, err := csv.NewReader(strings.NewReader(table)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return all[1:]
	}
	// A letter takes 6 µs, and the first is latched before 3 µs.
	if some := rows("--from", "6us", "--to", "24us"); len(some) != 3 || some[0][7]+some[1][7]+some[2][7] != "ell" {
		t.Errorf("from 6 to 24 µs the rows are %v", some)
	}
	written := ""
	for _, row := range rows("--link", "isa") {
		if row[2] == "0x378" && row[3] == "out" && row[4] == "write" {
			value, _ := strconv.Atoi(row[5])
			written += string(rune(value))
		}
	}
	if !strings.Contains(written, "Hello, printer!\n") {
		t.Errorf("the bus writes %q to the data register", written)
	}
}
