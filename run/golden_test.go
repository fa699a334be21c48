package run_test

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/benchtest"
)

var rewriteGolden = flag.Bool("rewrite", false, "write the golden files again from today's results")

const (
	goldenFolder = "testdata/golden"
	// listedTransfers is how many transfers a golden file spells out. Its digest covers all of them.
	listedTransfers = 24
)

func TestEveryExampleMatchesItsGoldenFile(t *testing.T) {
	for _, name := range assets.Examples() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source, _ := assets.Example(name)
			got := describeOutcome(benchtest.Run(t, source))
			path := filepath.Join(goldenFolder, name+".txt")
			if *rewriteGolden {
				err := os.WriteFile(path, []byte(got), 0o644)
				if err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatalf("%v; `make golden` writes the file", err)
			}
			if got != string(want) {
				t.Errorf("the result differs from %s. If that is meant, run `make golden`.\ngot:\n%s\nwant:\n%s", path, got, want)
			}
		})
	}
}

func TestEveryGoldenFileHasAnExample(t *testing.T) {
	files, err := os.ReadDir(goldenFolder)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if !slices.Contains(assets.Examples(), strings.TrimSuffix(file.Name(), ".txt")) {
			t.Errorf("%s belongs to no example", file.Name())
		}
	}
}

func describeOutcome(outcome *benchtest.Outcome) string {
	var text strings.Builder
	result := outcome.Result()
	fmt.Fprintf(&text, "status %s at %d ns\nhash %s\n", result.Status, result.NS, result.Hash)

	digest := sha256.New()
	for _, transfer := range outcome.Transfers {
		digest.Write([]byte(describeTransfer(transfer)))
	}
	fmt.Fprintf(&text, "transfers %d, sha256 %x\n", len(outcome.Transfers), digest.Sum(nil))
	for _, transfer := range outcome.Transfers[:min(listedTransfers, len(outcome.Transfers))] {
		text.WriteString(describeTransfer(transfer))
	}

	findings := outcome.Sim.Journal.Findings
	fmt.Fprintf(&text, "findings %d\n", len(findings))
	for _, f := range findings {
		fmt.Fprintf(&text, "  %d ns %s %s part=%q link=%q: %s\n", f.At.Nanoseconds(), f.Severity, f.Rule, f.Part, f.Link, f.Text)
	}
	return text.String()
}

func describeTransfer(x bus.Transfer) string {
	return fmt.Sprintf("  %d ns %s %s %s %s %02X end=%t\n", x.At.Nanoseconds(), x.Link, x.Mode, x.Dir, x.What, x.Byte, x.End)
}
