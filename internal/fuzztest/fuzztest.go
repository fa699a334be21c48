// Package fuzztest holds the properties that the fuzz targets of all parsers share. A bound on time is not among them,
// since Go's fuzzer itself fails an input that takes 10 s.
package fuzztest

import (
	"flag"
	"io"
	"math/rand/v2"
	"runtime/metrics"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// MiB is a unit for [Allocates].
const MiB = 1 << 20

// LimitMinimizing is for a target whose inputs each take milliseconds. The fuzzer shrinks every input that reaches new
// code, for up to a minute, in tries that grow with the square of its length. Such a target would do little else. The flag
// -fuzzminimizetime overrides the limit, as is worth doing for an input that fails.
func LimitMinimizing(f *testing.F) {
	const name, tries = "test.fuzzminimizetime", "10x"
	given := false
	flag.Visit(func(set *flag.Flag) { given = given || set.Name == name })
	if given {
		return
	}
	if err := flag.Set(name, tries); err != nil {
		f.Fatal(err)
	}
}

// Allocates runs parse, and fails the test if that has allocated more than limit bytes, counting those freed again.
func Allocates(t *testing.T, limit int, parse func()) {
	t.Helper()
	before := allocated()
	parse()
	if used := allocated() - before; used > uint64(limit) {
		t.Fatalf("it allocated %d KiB, and the limit for this input is %d", used>>10, limit>>10)
	}
}

func allocated() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

// maxClauseBytes is more than a clause needs, with a user's text in it that is cut short and escaped.
const maxClauseBytes = 700

// Readable fails the test unless an error is plain text that quotes nothing at length, with no trace of a fault in
// the parser itself.
func Readable(t *testing.T, err error, input string) {
	t.Helper()
	text := err.Error()
	isControl := func(r rune) bool { return unicode.IsControl(r) && r != '\n' }
	if text == "" || !utf8.ValidString(text) || strings.ContainsFunc(text, isControl) {
		t.Fatalf("the error is not plain text: %q", text)
	}
	for clause := range strings.SplitSeq(text, ", ") {
		if len(clause) > maxClauseBytes {
			t.Fatalf("the error quotes too much: %q", text)
		}
	}
	badFormat := strings.Contains(text, "%!") && !strings.Contains(input, "%")
	if badFormat || strings.Contains(text, "runtime error") && !strings.Contains(input, "runtime error") {
		t.Fatalf("the error shows a fault of the parser's: %q", text)
	}
}

// InPieces reads a few bytes at a time. The seed decides where the cuts fall.
func InPieces(data string, seed uint64) io.Reader {
	return &pieces{strings.NewReader(data), rand.New(rand.NewPCG(seed, 0))}
}

type pieces struct {
	rest   io.Reader
	random *rand.Rand
}

func (p *pieces) Read(into []byte) (int, error) {
	const longest = 5
	return p.rest.Read(into[:min(len(into), 1+p.random.IntN(longest))])
}
