package bench

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
)

const actionTargets = `parts:
  pc:
    type: pc
    script: |
      print(1)
  lpt1: {type: ecp-port}
  printer: {type: printer}
  c: {type: gpib-controller}
links: {isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, printer.port]}}
`

// The forms of a list of actions.
const (
	flowMappings  = iota // - {at: 1us, part: printer}
	blockMappings        // - at: 1us, and a line for each other key
	flowList             // [{at: 1us, part: printer}]
	formCount
)

// withManyActions is a bench whose actions are written in one of the ways that people and programs write them.
func withManyActions(rng *rand.Rand, form int) string {
	var items []string
	for i := range 60 {
		rest := []string{
			"part: printer, do: paper-out", "Part: PRINTER, do: 'paper-out'", "link: cable, wire: Busy, do: break",
			"part: lpt1, do: write, value: ecr=1", `part: c, do: send, value: "22 *IDN?"`,
		}[rng.IntN(5)]
		if rng.IntN(20) == 0 {
			rest = []string{`part: c, do: send, value: "22 😀"`, "part: printer, do: paper-out, value: "}[rng.IntN(2)]
		}
		item := fmt.Sprintf("{at: %dus, %s}", i/2, rest)
		if form == blockMappings {
			item = strings.ReplaceAll(item[1:len(item)-1], ", ", "\n    ")
		}
		if form != flowList && rng.IntN(15) == 0 {
			item += []string{" # beside", "\n  # between", "\n  # below\n", "\n\n# outside"}[rng.IntN(4)]
		}
		items = append(items, item)
	}
	actions := "actions:\n  - " + strings.Join(items, "\n  - ") + "\n"
	if form == flowList {
		actions = "actions: [" + strings.Join(items, ", ") + "]\n"
	}
	if rng.IntN(2) == 0 {
		return "version: 1\n" + actionTargets + actions
	}
	return "version: 1\n" + actions + actionTargets
}

func randomEdit(rng *rand.Rand, b *Bench) Op {
	ops := []Op{
		{Kind: OpSplice, Part: "pc", Text: "# 😀 \n"},
		{Kind: OpSplice, Part: "pc", Text: "a\n"},
		{Kind: OpSet, Key: "title", Text: markerValue},
		{Kind: OpSet, Key: "title", Text: "{at: 1us}"},
		{Kind: OpSet, Key: "title"},
		{Kind: OpMove, Part: "pc", Pos: &Pos{rng.IntN(99), 0}},
		{Kind: OpAct, Action: &Action{At: engine.Time(rng.IntN(99)), Part: "printer", Do: "paper-out"}},
		{Kind: OpAct, Action: &Action{Part: "c", Do: "send", Value: "22 a\nb"}},
		{Kind: OpAct, Action: &Action{Part: "nobody", Do: "paper-out"}},
		{Kind: OpUnact, Action: &b.Actions[rng.IntN(len(b.Actions))]},
		{Kind: OpAdd, Part: "Printer", Text: "{type: multimeter}"},
		{Kind: OpReplace, Text: strings.Replace(b.source, "{type: printer}", "{type: cd1283}", 1)},
		{Kind: OpReplace, Text: strings.Replace(b.source, "pc.bus, lpt1.bus", "pc.bus", 1)},
		{Kind: OpReplace, Text: strings.Replace(b.source, "actions:", "title: |", 1)},
		{Kind: OpReplace, Text: strings.Replace(b.source, "at: 9us", "at: 7ms", 1)},
		{Kind: OpReplace, Text: "# above\n" + b.source},
	}
	if rng.IntN(30) == 0 {
		return []Op{{Kind: OpRemove, Part: "c"}, {Kind: OpUnlink, Link: "cable"}, {Kind: OpUnlink, Link: "isa"}}[rng.IntN(3)]
	}
	return ops[rng.IntN(len(ops))]
}

// A released client, and a stored session's sums, need the very text that writing the whole tree gives.
func TestKnownActionsChangeNoEditsResult(t *testing.T) {
	shared := 0
	for seed := range 12 {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		b, err := Parse(withManyActions(rng, seed%formCount))
		if err != nil {
			t.Fatal(err)
		}
		for range 25 {
			op := randomEdit(rng, b)
			whole, _ := Parse(b.source)
			whole.known = nil
			want, _, wantErr := whole.Apply(op)
			got, _, err := b.Apply(op)
			if fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("seed %d: %+v gives %v, want %v", seed, op, err, wantErr)
			}
			if err != nil {
				continue
			}
			if got.source != want.source || !slices.Equal(got.Actions, want.Actions) || !sameNodes(got.root, want.root, true) {
				t.Fatalf("seed %d: %+v gives\n%s\nwant\n%s", seed, op, got.source, want.source)
			}
			if line, wantLine := got.Part("pc").node.Line, want.Part("pc").node.Line; line != wantLine {
				t.Fatalf("seed %d: pc is on line %d, want %d", seed, line, wantLine)
			}
			if slices.Contains(actionList(got.root).Content, actionList(b.root).Content[len(b.Actions)/2]) {
				shared++
			}
			b = got
		}
	}
	if shared < 60 {
		t.Errorf("only %d edits kept the middle action's node", shared)
	}
}
