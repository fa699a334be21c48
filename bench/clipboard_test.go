package bench_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
)

const threeOnAGPIB = `version: 1
parts:
  ctl: {type: gpib-controller}
  a: {type: multimeter, address: 1}
  b: {type: multimeter, address: 2}
links:
  gpib: {ends: [ctl.port, a.port, b.port]}
`

func gpibEnds(b *bench.Bench) string {
	if b.Link("gpib") == nil {
		return "no link"
	}
	return fmt.Sprint(b.Link("gpib").Ends)
}

func TestAGPIBStaysWhileTwoOfItsDevicesDo(t *testing.T) {
	b := benchtest.Parse(t, threeOnAGPIB)
	for want, names := range map[string][]string{"[ctl.port b.port]": {"a"}, "[a.port b.port]": {"ctl"}, "no link": {"a", "b"}} {
		next, inverse, err := b.Apply(b.Remove(names...)...)
		noError(0, err)
		if got := gpibEnds(next); got != want {
			t.Errorf("removing %v leaves %s, want %s", names, got, want)
		}
		if back, _, err := next.Apply(inverse...); err != nil || !slices.Equal(facts(back), facts(b)) {
			t.Errorf("removing %v is not undone: %v", names, err)
		}
	}
	if got := gpibEnds(noError(b.Excerpt(map[string]bench.Pos{"ctl": {}, "b": {}}))); got != "[ctl.port b.port]" {
		t.Errorf("a copy of two devices has %s", got)
	}
}

// The first release stored such ops, and the edits after them count on the result.
func TestARemoveOpAloneTakesTheWholeGPIB(t *testing.T) {
	next, _, err := benchtest.Parse(t, threeOnAGPIB).Apply(bench.Op{Kind: bench.OpRemove, Part: "a"})
	noError(0, err)
	if got := gpibEnds(next); got != "no link" {
		t.Errorf("it leaves %s", got)
	}
}

func TestAPastedPartKeepsItsOwnFile(t *testing.T) {
	sending := func(text string) *bench.Bench {
		return benchtest.Parse(t, "version: 1\nfiles: {job.txt: {text: "+text+"}}\nparts: {pc: {type: pc, file: job.txt}}\n")
	}
	b := sending("mine")
	for _, c := range []struct{ part, text, file string }{{"pc2", "mine", "job.txt"}, {"pc3", "theirs", "job2.txt"}, {"pc4", "theirs", "job2.txt"}} {
		ops, _ := b.Paste(sending(c.text), nil)
		var err error
		b, _, err = b.Apply(ops...)
		noError(0, err)
		if s := b.Part(c.part).Settings; s.Text("file") != c.file || string(s.File("file")) != c.text {
			t.Errorf("%s should have %q as %s, in\n%s", c.part, c.text, c.file, b.Source())
		}
	}
}
