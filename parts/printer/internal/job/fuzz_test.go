package job

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/fuzztest"
)

// addJobs seeds a target with the jobs of one language. Each of the table's PCL jobs has a command of the raster group.
func addJobs(f *testing.F, wantPCL bool) {
	for source := range jobs {
		if isPCL := strings.Contains(source, "\x1b*b") || strings.Contains(source, "@PJL"); isPCL == wantPCL {
			f.Add(source, uint64(1))
		}
	}
}

func FuzzPCL(f *testing.F) {
	addJobs(f, true)
	f.Fuzz(readAnyJob)
}

func FuzzESCP(f *testing.F) {
	addJobs(f, false)
	f.Fuzz(readAnyJob)
}

// readAnyJob holds any bytes to this: they read the same in pieces, and make pictures within the limits, in order.
func readAnyJob(t *testing.T, source string, seed uint64) {
	var whole, pieces Job
	fuzztest.Allocates(t, 8*MaxDots, func() { whole.Add([]byte(source)) })
	in, piece := fuzztest.InPieces(source, seed), make([]byte, 8)
	for n, err := in.Read(piece); err != io.EOF; n, err = in.Read(piece) {
		pieces.Add(piece[:n])
	}
	all := Span{0, len(source)}
	if !reflect.DeepEqual(whole.Pictures, pieces.Pictures) || !reflect.DeepEqual(whole.Text(all), pieces.Text(all)) {
		t.Fatal("it reads otherwise in pieces")
	}
	dots, end := 0, 0
	for i, p := range whole.Pictures {
		if p.From < end || p.To < p.From || p.To > len(source) || len(whole.Text(p.Span)) > 0 {
			t.Fatalf("picture %d has the bytes %v, which overlap text or another picture", i, p.Span)
		}
		end = p.To
		if x, y := p.Stretch(); p.Width > MaxWidth || x < 1 || y < 1 {
			t.Fatalf("picture %d is %d dots wide, and stretched by %d×%d", i, p.Width, x, y)
		}
		for _, row := range p.Rows {
			if len(row) > p.Width {
				t.Fatalf("picture %d is %d dots wide, and has a row of %d", i, p.Width, len(row))
			}
			dots += len(row)
		}
	}
	if dots > MaxDots {
		t.Fatalf("it has %d dots", dots)
	}
}
