package job

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// sketch writes a job's text, and each of its pictures as rows of # and . between brackets.
func sketch(source string) string {
	var j Job
	j.Add([]byte(source))
	var out strings.Builder
	from := 0
	writeText := func(to int) {
		for _, span := range j.Text(Span{from, to}) {
			out.WriteString(source[span.From:span.To])
		}
	}
	for _, p := range j.Pictures {
		writeText(p.From)
		var rows []string
		for _, row := range p.Rows {
			dots := bytes.Repeat([]byte("."), len(row))
			for x, darkness := range row {
				if darkness > 0 {
					dots[x] = '#'
				}
			}
			rows = append(rows, strings.TrimRight(string(dots), "."))
		}
		out.WriteString("[" + strings.Join(rows, "|") + "]")
		from = p.To
	}
	writeText(len(source))
	return out.String()
}

var jobs = map[string]string{
	// One row, in three of PCL's modes.
	"\x1b*b0m7WUUUUATT":                                                                            "[.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.....#.#.#.#...#.#.#]",
	"\x1b*b1m6W\x03U\x00A\x01T":                                                                    "[.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.....#.#.#.#...#.#.#]",
	"\x1b*b2m7W\xFDU\x80\x00A\xFFT":                                                                "[.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.....#.#.#.#...#.#.#]",
	"\x1b*b3m2w\x01\xC00w2W\x00\x80":                                                               "[........##|........##|#.......##]",
	"a\x1b*rA\x1b*b1W\x80\x1b*b2Y\x1b*b1W\x1b\x1b*rBb":                                             "a[#|||...##.##]b",
	"\x1b*t300R\x1b*p9Y\x1b*b1W\x80\x1b*p+1Y\x1b*b1W\x80\x1b*p13Y\x1b*b1W\x80":                     "[#||#||#]",
	"\x1b*r2S\x1b*b1W\xFF\x1b*r-3U\x1b*b1V\x80\x1b*b0V\x1b*b0W":                                    "[##|#]",
	"\x1b%-12345X@PJL JOB\r\n\x1bE\x1b(s0p10H\x1b(10U\x1b&l6Dtext\x1b)s3Wabc\x1b%0BPD1,1;\x1b%0A!": "text!",

	"\x1bK\x02\x00\x80\x41":                                                 "[#|.#||||||.#]",
	"\x1bA\x08\x1bL\x01\x00\x01\r\n\x1bL\x01\x00\x80\r\nend":                "[|||||||#|#|||||||]end",
	"\x1b*\x27\x01\x00\x80\x00\x01":                                         "[#" + strings.Repeat("|", 23) + "#]",
	"\x1bK\x01\x00\x80\r\x1bJ\x01\x1bK\x01\x00\x80":                         "[#|#" + strings.Repeat("|", 22) + "]",
	"\x1b.\x01\x0A\x0A\x02\x08\x00\xFF\xA0":                                 "[#.#|#.#]",
	"\x1b@\x1bE\x1b!Abold\x1bF\x1bDAB\x00\x1b(U\x01\x00A\x1bC\x00A\x1b$AA.": "bold.",
}

func TestJobsAreDrawn(t *testing.T) {
	for source, want := range jobs {
		if got := sketch(source); got != want {
			t.Errorf("%q gives %q, want %q", source, got, want)
		}
	}
}

func TestAHugePictureIsCut(t *testing.T) {
	var j Job
	j.Add([]byte(strings.Repeat("\x1b*b999999Y\x1b*b1W\x80", 100)))
	if rows := len(j.Pictures[0].Rows); !j.Truncated || rows > MaxDots/rowCost {
		t.Errorf("it has %d rows, and Truncated is %v", rows, j.Truncated)
	}
}

func TestNetpbmsJobsGiveBackTheirPicture(t *testing.T) {
	if _, err := exec.LookPath("pbmtolj"); err != nil {
		t.Skip("netpbm is not installed")
	}
	const width, height = 640, 48
	random := rand.New(rand.NewPCG(1, 2))
	raster := make([]byte, width/8*height)
	for i := width / 8; i < len(raster); i++ {
		raster[i] = []byte{byte(random.Uint32()), raster[i-1], raster[i-1], raster[i-width/8], raster[i-width/8], 0}[random.IntN(6)]
	}
	raster[0] = 0x80 // A job may leave out blank rows at its top.
	file := filepath.Join(t.TempDir(), "picture.pbm")
	if err := os.WriteFile(file, append(fmt.Appendf(nil, "P4 %d %d\n", width, height), raster...), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{
		"pbmtolj", "pbmtolj -packbits", "pbmtolj -delta", "pbmtolj -compress -resolution 300",
		"pbmtoepson", "pbmtoepson -protocol=escp -dpi=90", "pbmtoescp2", "pbmtoescp2 -compress=0",
	} {
		words := strings.Fields(command)
		source, err := exec.Command(words[0], append(words[1:], file)...).Output()
		if err != nil {
			t.Fatal(command, err)
		}
		var j Job
		j.Add(source)
		if len(j.Pictures) != 1 || len(j.Pictures[0].Rows) != height {
			t.Errorf("%s gives %d pictures, or one of the wrong height", command, len(j.Pictures))
			continue
		}
		for i := range width * height {
			row, x := j.Pictures[0].Rows[i/width], i%width
			if inked := x < len(row) && row[x] == Black; inked != bit(raster, i) {
				t.Errorf("%s: the dot at %d,%d is wrong", command, x, i/width)
				break
			}
		}
	}
}
