package bench_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
)

const mergeBase = `version: 1
title: Base
parts:
  # The host.
  pc:
    type: pc
    script: |
      a = 1
      b = 2
  lpt1: {type: ecp-port, irq: 7}
  spare: {type: printer} # Unused.
links:
  isa: {ends: [pc.bus, lpt1.bus]}
`

// changed is mergeBase with each of some texts replaced by the next.
func changed(t *testing.T, pairs ...string) *bench.Bench {
	t.Helper()
	b, err := bench.Parse(strings.NewReplacer(pairs...).Replace(mergeBase))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestMergeKeepsBothSidesChanges(t *testing.T) {
	const spare, isa = "  spare: {type: printer} # Unused.\n", "  isa: {ends: [pc.bus, lpt1.bus]}\n"
	for name, c := range map[string]struct{ mine, theirs, want, clashes []string }{
		"two keys on one line": {
			mine: []string{"irq: 7", "irq: 5"}, theirs: []string{"irq: 7", "irq: 7, pos: [1, 2]"},
			want: []string{"irq: 7", "irq: 5, pos: [1, 2]"},
		},
		"two lines of a script": {
			mine: []string{"a = 1", "a = 10"}, theirs: []string{"b = 2", "b = 20"},
			want: []string{"a = 1", "a = 10", "b = 2", "b = 20"},
		},
		"one number in a script": {
			mine: []string{"a = 1", "a = 3"}, theirs: []string{"a = 1", "a = 4"},
			want: []string{"a = 1", "a = 43"}, clashes: []string{"parts.pc.script"},
		},
		"one setting": {
			mine: []string{"Base", "Mine"}, theirs: []string{"Base", "Theirs"},
			want: []string{"Base", "Mine"}, clashes: []string{"title"},
		},
		"a comment and a value": {
			mine: []string{"The host.", "My host.", "Unused.", "Mine."}, theirs: []string{"printer}", "scanner}"},
			want: []string{"The host.", "My host.", "printer} # Unused.", "scanner} # Mine."},
		},
		"removed and moved": {
			mine: []string{spare, ""}, theirs: []string{"printer}", "printer, pos: [1, 2]}"},
			want: []string{spare, ""},
		},
		"removed and changed": {
			mine: []string{"Unused.", "Needed."}, theirs: []string{spare, ""},
			want: []string{"Unused.", "Needed."}, clashes: []string{"parts.spare"},
		},
		"the last link removed, and another added": {
			mine: []string{"links:\n" + isa, ""}, theirs: []string{isa, isa + "  cable: {ends: [lpt1.port, spare.port]}\n"},
			want: []string{isa, "  cable: {ends: [lpt1.port, spare.port]}\n"},
		},
		"one name for two parts": {
			mine:   []string{spare, spare + "  new: {type: scanner}\n", isa, isa + "  cable: {ends: [lpt1.port, new.port]}\n"},
			theirs: []string{spare, spare + "  new: {type: mcu}\n"},
			want:   []string{spare, spare + "  new: {type: mcu}\n  new2: {type: scanner}\n", isa, isa + "  cable: {ends: [lpt1.port, new2.port]}\n"},
		},
		"a first note each": {
			mine: []string{isa, isa + "notes:\n  - {at: 1us, text: Mine}\n"}, theirs: []string{isa, isa + "notes:\n  - {at: 2us, text: Theirs}\n"},
			want: []string{isa, isa + "notes:\n  - {at: 2us, text: Theirs}\n  - {at: 1us, text: Mine}\n"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			merged, clashes, err := changed(t, c.theirs...).Merge(changed(t), changed(t, c.mine...))
			if err != nil {
				t.Fatal(err)
			}
			if merged.Source() != changed(t, c.want...).Source() || !slices.Equal(clashes, c.clashes) {
				t.Errorf("the clashes are %q, in\n%s", clashes, merged.Source())
			}
		})
	}
}

func TestMergeRefusesWhatIsNoBench(t *testing.T) {
	theirs := changed(t, "  spare: {type: printer} # Unused.\n", "")
	mine := changed(t, "links:\n", "links:\n  cable: {ends: [lpt1.port, spare.port]}\n")
	_, _, err := theirs.Merge(changed(t), mine)
	if err == nil || !strings.Contains(err.Error(), "spare") {
		t.Errorf("a cable to a removed part gives %v", err)
	}
}

func TestAnEmojiOrATrailingSpaceLeavesAScriptInLines(t *testing.T) {
	next, _, err := changed(t).Apply(bench.Op{Kind: bench.OpSplice, Part: "pc", At: len("a = 1"), Text: " # 🎉 𝄞 "})
	if err != nil {
		t.Fatal(err)
	}
	if next.Source() != changed(t, "a = 1", "a = 1 # 🎉 𝄞 ").Source() {
		t.Errorf("the bench is\n%s", next.Source())
	}
}
