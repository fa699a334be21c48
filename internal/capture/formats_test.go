package capture_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

func semicolons(csv string) string { return strings.NewReplacer(",", ";", ".", ",").Replace(csv) }

// forms is the ways in which one capture may come.
func (s samples) forms() map[string]string {
	logic2, sigrok := s.logic2CSV(), s.sigrokCSV()
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(logic2, ",", "\t"))
	logic1 := "Time[s], " + strings.ReplaceAll(wireList, ",", ", ") + "\n" + s.rows(numbered("%.15f, ", 1e-6, -0.25), ", ", true)
	return map[string]string{
		"VCD in µs": s.vcd("1us", 1), "VCD in 100 ns": s.vcd("100 ns", 10), "VCD in 10 fs": s.vcd("10 fs", 1e8),
		"VCD with CR LF and a BOM": "\uFEFF" + strings.ReplaceAll(s.vcd("1 ns", 1000), "\n", "\r\n"),
		"VCD under a title":        "META samplerate: 1000000\n" + s.vcd("1 us", 1),
		"session":                  s.session(2), "session of three bytes a sample": s.session(3),
		"session of version 1": s.oldSession(zip.Store, "samplerate=1000kHz\n"),
		"sigrok":               sigrok, "sigrok with semicolons": strings.ReplaceAll(sigrok, ",", ";"),
		"sigrok with no headings":        strings.Replace(sigrok, strings.Repeat("logic,", 15)+"logic\n", "", 1),
		"sigrok with times":              sigrokTitle + "Time," + wireList + "\n" + s.rows(numbered("%.0f,", 1, 1), ",", true),
		"sigrok, saved by a spreadsheet": strings.Replace(sigrokTitle, "1 MHz", "1\u00A0MHz,,,checked", 1) + "Time," + wireList + "\n" + s.rows(numbered("%.2E,", 1, 1), ",", true),
		"with a row of units":            "Time," + wireList + "\n[ms]" + strings.Repeat(",-", 16) + "\n" + s.rows(numbered("%.3f,", 1e-3, 0), ",", true),
		"Logic 1":                        logic1, "Logic 1 with decimal commas": strings.ReplaceAll(logic1, ".", ","),
		"Logic 2": logic2, "Logic 2 with semicolons": semicolons(logic2), "Logic 2 in UTF-16": utf16,
		"Logic 2 with dates":        "Time [s]," + wireList + "\n" + s.rows(numbered("2026-03-01T10:00:0%.9f+00:00,", 1e-6, 5), ",", true),
		"in microseconds":           "time (µs)," + wireList + "\n" + s.rows(numbered("%.0f,", 1, 0), ",", true),
		"titles, blank rows and CR": strings.ReplaceAll("Bench 3, Tuesday\n\n,,,\n"+logic2+"\n,,\nEnd of export\n", "\n", "\r"),
		"quoted, with no last LF":   `"` + strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(strings.TrimSpace(logic2)) + `"`,
	}
}

func TestEveryFormOfAFileReadsAlike(t *testing.T) {
	names := slices.Sorted(maps.Keys(handshakes(nil).forms()))
	check := func(t benchtest.T, name string, message []byte, file string) {
		o, err := tryDecode(file, capture.Options{})
		if err != nil || !bytes.Equal(payload(o), message) {
			t.Fatalf("%s: %v, %+v", name, err, o)
		}
		for i, x := range o.Transfers {
			if want := engine.Time(6*i+4) * engine.Microsecond; x.At != want {
				t.Fatalf("%s: byte %d is taken at %v, want %v", name, i, x.At, want)
			}
		}
		if i := slices.IndexFunc(o.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Severity != engine.Note }); i >= 0 {
			t.Fatalf("%s: %+v", name, o.Sim.Journal.Findings[i])
		}
	}
	for name, file := range handshakes([]byte("*IDN?\r\n")).forms() {
		check(t, name, []byte("*IDN?\r\n"), file)
	}
	rapid.Check(t, func(t *rapid.T) {
		name, message := rapid.SampledFrom(names).Draw(t, "form"), rapid.SliceOfN(rapid.Byte(), 1, 12).Draw(t, "message")
		check(t, name, message, handshakes(message).forms()[name])
	})
}

func TestLongFilesAndPipesReadWhole(t *testing.T) {
	message := bytes.Repeat([]byte("a message that crosses buffers\x00\xFF"), 200)
	s := handshakes(message)
	for _, file := range []string{s.oldSession(zip.Deflate, ""), strings.ReplaceAll(s.sigrokCSV(), "\n", "\r\n"), s.vcd("1us", 1)} {
		reader, err := capture.OpenStream("pipe", iotest.HalfReader(strings.NewReader(file)), capture.Options{})
		if err != nil {
			t.Fatal(err)
		}
		o := listen(run.Replay(reader, run.Options{}))
		o.Finish()
		if !o.Passed() || !bytes.Equal(payload(o), message) {
			t.Errorf("%.20q gives %d bytes, with %+v", file, len(o.Transfers), o.Sim.Journal.Findings)
		}
	}
}

// libsigrok 0.5 writes 41, 82, 123 ns at 24 MHz.
func TestSigrokTimesAreCountedInSamples(t *testing.T) {
	file := strings.Replace(sigrokTitle, "1 MHz", "24 MHz", 1) + "nanoseconds," + wireList + "\n" + handshakes(make([]byte, 5)).rows(numbered("%.0f,", 41, 41), ",", true)
	if at := decode(t, file).Transfers[4].At; at != 28*engine.Microsecond/24 {
		t.Errorf("sample 28 is at %v", at)
	}
}

func TestWithNoRateNoLimitIsJudged(t *testing.T) {
	file := handshakes([]byte("ab")).oldSession(zip.Store, "")
	if o := decode(t, file); string(payload(o)) != "ab" || !slices.Equal(o.Rules(), []string{"capture"}) || !o.Passed() {
		t.Errorf("%q, with %+v", payload(o), o.Sim.Journal.Findings)
	}
	if o, err := tryDecode(file, capture.Options{Rate: "12.5 MHz"}); err != nil || !slices.Equal(o.Rules(), []string{"t1"}) {
		t.Errorf("at 12.5 MHz the data settles for 240 ns, but: %v, %+v", err, o)
	}
}

func TestACutOffFileYieldsWhatItHolds(t *testing.T) {
	message := []byte("the quick brown fox jumps over")
	s := handshakes(message)
	files := []string{s.vcd("1 ns", 1000), s.sigrokCSV(), s.logic2CSV(), s.oldSession(zip.Store, "samplerate=1 MHz\n")}
	rapid.Check(t, func(t *rapid.T) {
		whole := rapid.SampledFrom(files).Draw(t, "file")
		file := whole[:rapid.IntRange(len(whole)*2/3, len(whole)-2).Draw(t, "length")]
		o := decode(t, file)
		if got := payload(o); len(got) < len(message)/3 || !bytes.HasPrefix(message, got) || !o.Passed() {
			t.Fatalf("%q, with %+v", got, o.Sim.Journal.Findings)
		}
		// A table that ends with a row, or a stranger's VCD that ends with a line, may be whole.
		ragged := whole[0] == 'P' || whole[len(file)-1] != '\n' && (whole[0] == '$' || whole[len(file)] != '\n')
		if f := finding(o, "capture"); ragged != (f.Severity == engine.Warning && strings.Contains(f.Text, "cut off")) {
			t.Fatalf("a file that ends %q has %+v", file[len(file)-20:], f)
		}
	})
	ours := recordExample(t, "gpib-query").vcd
	if o := decode(t, ours[:strings.LastIndex(ours, "#")]); finding(o, "capture").Severity != engine.Warning {
		t.Errorf("our own VCD without its last time has %v", o.Rules())
	}
}

// bomb is a session whose members claim sizes. Nothing need be unpacked to refuse it.
func bomb(members int, packed, size uint64) string {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	w, _ := z.Create("metadata")
	_, _ = io.WriteString(w, metadata("=", "", 2))
	for n := range members {
		w, _ = z.CreateRaw(&zip.FileHeader{Name: fmt.Sprint("logic-1-", n+1), Method: zip.Store, CompressedSize64: packed, UncompressedSize64: size})
		_, _ = w.Write(make([]byte, packed))
	}
	_ = z.Close()
	return out.String()
}

func TestBadFilesAreRefusedWithPlaceAndCause(t *testing.T) {
	s := handshakes([]byte("ab"))
	vcd, csv := s.vcd("1 us", 1), s.logic2CSV()
	for want, file := range map[string]string{
		"capture: it is empty":             " \n",
		"it is not text":                   "\x7FELF\x02\x00\x00",
		"the gzip is damaged":              "\x1F\x8B\x08",
		"no row of 0s and 1s":              "version: 1\nparts: {}\n",
		"capture:1: the line is over":      strings.Repeat("a", 2<<20),
		"no sigrok session":                zipOf(zip.Store, "word/document.xml", ""),
		"Saleae .sal":                      zipOf(zip.Store, "meta.json", "{}"),
		"no logic samples":                 zipOf(zip.Store, "metadata", metadata("=", "", 2)),
		`unitsize is "0"`:                  zipOf(zip.Store, "metadata", metadata("=", "", 0), "logic-1", "ab"),
		`"fast" is not a sample rate`:      s.oldSession(zip.Store, "samplerate=fast\n"),
		"metadata expands past":            zipOf(zip.Deflate, "metadata", strings.Repeat(" ", 2<<20)),
		"limit of 1 GiB for a member":      bomb(1, 100, 1<<40),
		"over the limit of 8 GiB":          bomb(9, 100, 1<<30),
		"expands past its stated size":     bomb(1, 4000, 10),
		"ends before $enddefinitions":      vcd[:100],
		"capture: it holds no samples":     strings.Split(vcd, "$dumpvars")[0],
		`capture:1: $timescale: "1 mile"`:  s.vcd("1 mile", 1),
		`capture:3: $var: "wide"`:          strings.Replace(vcd, "wire 8", "wire wide", 1),
		"capture:36: the time goes back":   strings.Replace(vcd, "#2\n", "#0\n", 1),
		`capture:26: "oops" is neither`:    strings.Replace(vcd, "#1\n", "oops\n", 1),
		`declares the identifier "?"`:      strings.Replace(vcd, "#1\n", "1?\n", 1),
		`"12" is not a value`:              strings.Replace(vcd, "#1\n", "b12 #\n", 1),
		"over the limit of 240 hours":      s.vcd("100 s", 1e6),
		`capture:3: "DIO1" is "3.3"`:       strings.Replace(csv, "3000,0", "3000,3.3", 1),
		`capture:3: "1.2.3" is not a time`: strings.Replace(csv, "0.000003000", "1.2.3", 1),
		`capture:3: "#N/A" is not`:         strings.Replace(csv, "0.000003000", "#N/A", 1),
		"capture:3: the row has 16 cells":  strings.Replace(csv, "3000,0", "3000", 1),
		"its own column of times":          "Time[s], DAV, Time[s], ATN\n0.0, 1, 0.0, 1\n",
	} {
		if _, err := tryDecode(file, capture.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := capture.Open("huge", strings.NewReader(vcd), 1<<40, capture.Options{}); err == nil || !strings.Contains(err.Error(), "64 GiB") {
		t.Errorf("a terabyte: %v", err)
	}
}
