package bench_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

func fixture(t testing.TB) string {
	t.Helper()
	source, err := bench.ReadFile("testdata/version-1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func TestVersion1OpensAndPrints(t *testing.T) {
	o := benchtest.Run(t, fixture(t))
	if o.Status != run.Done || string(o.Printed("printer")) != "A" || o.Bench.Source() != fixture(t) {
		t.Errorf("it ended %s and printed %q", o.Status, o.Printed("printer"))
	}
}

func TestAFileAsPeopleSaveItReadsLikeACleanOne(t *testing.T) {
	clean := fixture(t)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(replace("\n", "\r\n"))
	windows, _ := charmap.Windows1252.NewEncoder().String(replace("2ms", "2000µs"))
	for name, source := range map[string]string{
		"BOM": "\ufeff" + clean, "CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "UTF-16": utf16, "Windows-1252": windows,
		"document markers": "---\n" + clean + "...\n", "a trailing marker": clean + "---\n",
		"letter case": replace("parts:", "Parts:", "type: ecp-port", "TYPE: ECP-Port", "irq", "IRQ", "lpt1.port", "LPT1.Port",
			"paper-out", "Paper-Out", "Busy", "BUSY", "nibble", "Nibble", "part: printer", "part: Printer"),
		"numbers": replace("base: 0x378", "base: 378h", "irq: 7", `irq: "7"`, "2ms", "2 ms", "3ms", "3000µs", "2m}", "200 cm}", "5s", "5.0 S"),
		"quoted":  replace("type: printer", `type: " printer "`, "[320, 80]", `["320", "80.0"]`),
		"merges":  replace("type: ecp-port, base: 0x378,", "<<: [{type: ecp-port, IRQ: 5}, {type: pc, base: 0x378}],"),
		"aliases": replace("irq: 7", "irq: &seven 7", "title: Hello, printer", "title: &t Hello, printer", "[pc.bus,", "[&end pc.bus,"),
	} {
		if b, err := bench.Parse(source); err != nil || !b.RunsLike(benchtest.Parse(t, clean)) {
			t.Errorf("%s: it reads differently (%v)", name, err)
		}
	}
}

func TestJSONMayEscapeALetterAsTwo(t *testing.T) {
	if b := benchtest.Parse(t, `{"version": 1, "title": "\ud83d\ude00 \\ud83d\u00e9\/"}`); b.Title != `😀 \ud83dé/` {
		t.Errorf("the title is %q", b.Title)
	}
}

func TestAWrongBenchIsRefusedWithItsPlaceAndTheNearestName(t *testing.T) {
	for _, row := range []struct{ was, now, want string }{
		{"version: 1\n", "version: 2\n", `2:10: version "2" is not known`},
		{"version: 1\n", "", "2:1: the bench has no version"},
		{"until:", "unitl:", `4:1: the bench: unknown key "unitl"; did you mean "until"?`},
		{"5s", "5", `4:8: until: "5" is not a time`},
		{"ecp-port", "ecp-prot", `8:16: lpt1: unknown type "ecp-prot"; did you mean "ecp-port"?`},
		{"irq:", "iqr:", `8:39: lpt1: unknown key "iqr"; did you mean "irq"?`},
		{"irq: 7", "irq: 99", "8:44: lpt1.irq: 99 is outside 0 to 15"},
		{"irq: 7", "irq: 2", "8:44: lpt1.irq: the ISA bus has no IRQ 2"},
		{"irq: 7", "irq: 7, IRQ: 5", "8:47: lpt1: irq is given twice"},
		{"base: 0x378", "base: 0x20", "overlap pc's 0x20 to 0x21"},
		{"[320, 80]", "[320]", "8:60: lpt1.pos must be two numbers"},
		{"nibble", "nibel", `9:35: printer.modes: unknown value "nibel"; did you mean "nibble"?`},
		{"  printer:", "  ../x:", `9:3: "../x" cannot name a part`},
		{"  printer:", "  lpt1:", "9:3: there is already a part named lpt1"},
		{"  printer:", "\tprinter:", "9:1: this line is indented with a tab"},
		{"version: 1", "version:\u00a01", "2:1: this line has a no-break space"},
		{"lpt1.bus", "lpt2.bus", `11:24: isa: unknown part "lpt2"; did you mean "lpt1"?`},
		{"lpt1.port", "lpt1.prot", `did you mean "lpt1.port"?`},
		{"lpt1.bus", "lpt1.port", "pc.bus takes a processor bus, but lpt1.port takes an IEEE 1284 cable"},
		{", printer.port", "", "12:17: cable: a cable has two ends"},
		{"paper-out", "paper-ot", `14:34: do: unknown action "paper-ot"; did you mean "paper-out"?`},
		{"Busy", "Bussy", `15:45: wire: unknown wire "Bussy"; did you mean "Busy"?`},
		{"script:", "script_file:", "script_file works only in a bench on disk"},
		{"# A bench", "```yaml\n#", "1:1: this line is the fence of a Markdown block"},
		{"until:", "// Five.\nuntil:", "4:1: a comment starts with #"},
		{"type: printer", "type: ｐｒｉｎｔｅｒ", `did you mean "printer"?`},
		{"actions:", "---\nactions:", "13:1: a second YAML document"},
	} {
		_, err := bench.ParseFrom(strings.Replace(fixture(t), row.was, row.now, 1), bench.Origin{File: "b.yaml"})
		if err == nil || !strings.HasPrefix(err.Error(), "b.yaml:") || !strings.Contains(err.Error(), row.want) {
			t.Errorf("%q for %q: %v\nwant: %s", row.now, row.was, err, row.want)
		}
	}
}

func TestLimitsAreRefused(t *testing.T) {
	many, bomb := "version: 1\nparts:\n", "version: 1\na0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 129 {
		many += fmt.Sprintf("  p%d: {type: printer}\n", i)
	}
	for i := 1; i < 10; i++ {
		bomb += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	for want, source := range map[string]string{
		"limit of 128 parts": many, "aliases are expanded": bomb, "limit of 1 MiB": strings.Repeat("#", 1<<20+1),
		"nested more than 16": "title: " + strings.Repeat("[", 50) + strings.Repeat("]", 50), "is empty": "# Nothing.\n",
	} {
		if _, err := bench.Parse(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAScriptsErrorIsPlacedInItsFile(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "driver.star"), []byte("\ufeffdelay(1)\r\nx = outp(1, 2)\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for script, want := range map[string]bench.Error{
		"script: |\n      delay(1)\n      x = outp(1, 2)\n": {File: "b.yaml", Line: 7, Column: 11},
		"script_file: driver.star\n":                        {File: filepath.Join(dir, "driver.star"), Line: 2, Column: 5},
	} {
		b, err := bench.ParseFrom("version: 1\nparts:\n  pc:\n    type: pc\n    "+script, bench.Origin{File: "b.yaml", Dir: dir})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := errors.AsType[*bench.Error](b.Compile())
		if got == nil || got.File != want.File || got.Line != want.Line || got.Column != want.Column || !strings.Contains(got.Message, `"outb"`) {
			t.Errorf("got %v, want it at %s:%d:%d", got, want.File, want.Line, want.Column)
		}
		if inlined := benchtest.Parse(t, b.Source()); inlined.Part("pc").Script() != "delay(1)\nx = outp(1, 2)\n" {
			t.Errorf("the source holds the script %q", inlined.Part("pc").Script())
		}
	}
}
