package session

import (
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
)

const twoParts = `version: 1
parts:
  pc: {type: pc, script: "one\ntwo\nthree\n"}
  lpt1: {type: ecp-port}
`

// pair is two replicas, Ada's and Bob's, whose edits are stored when the test says.
type pair struct {
	*testing.T
	ada, bob *replica
	now      time.Time
}

func newPair(t *testing.T) *pair {
	b, err := bench.Parse(twoParts)
	if err != nil {
		t.Fatal(err)
	}
	join := func(name string) *replica { return &replica{last: editID{Author: name}, seq: 1, confirmed: b, view: b} }
	return &pair{t, join("ada"), join("bob"), time.Unix(1e9, 0)}
}

func (t *pair) must(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (t *pair) edit(r *replica, ops ...bench.Op) {
	t.Helper()
	t.must(r.edit(ops, t.now))
}

func (t *pair) typeAt(r *replica, at int, text string) {
	t.Helper()
	for i, letter := range []rune(text) {
		t.edit(r, bench.Op{Kind: bench.OpSplice, Part: "pc", At: at + i, Text: string(letter)})
	}
}

// store stores each replica's queue in turn.
func (t *pair) store(order ...*replica) {
	t.Helper()
	for _, r := range order {
		for len(r.queue) > 0 {
			e := r.outgoing()
			next, _, err := r.confirmed.Apply(e.Ops...)
			t.must(err)
			e.Seq, e.Sum = r.seq+1, Sum(next)
			for _, each := range []*replica{t.ada, t.bob} {
				t.must(each.receive(*e))
				each.refresh()
			}
		}
	}
}

func (t *pair) undo(r *replica) error { return r.revert("undo", &r.undo, &r.redo) }

func (t *pair) wantScript(want string) {
	t.Helper()
	t.store(t.ada, t.bob)
	for _, r := range []*replica{t.ada, t.bob} {
		if got := r.view.Part("pc").Script(); got != want {
			t.Fatalf("%s has %q, want %q", r.last.Author, got, want)
		}
	}
}

func addPrinter(pos string) bench.Op {
	return bench.Op{Kind: bench.OpAdd, Part: "printer", Text: "{type: printer, pos: " + pos + "}"}
}

func TestWordsTypedAtOnePlaceStayWhole(tt *testing.T) {
	t := newPair(tt)
	t.typeAt(t.ada, 0, "a")
	t.typeAt(t.bob, 0, "b")
	t.store(t.ada)
	t.typeAt(t.ada, 1, "da ")
	t.store(t.bob)
	t.typeAt(t.bob, 2, "ob ")
	t.wantScript("ada bob one\ntwo\nthree\n")
}

func TestUndoTakesBackOwnTypingAsARunAndLeavesOthers(tt *testing.T) {
	t := newPair(tt)
	t.typeAt(t.ada, 0, "old ")
	t.now = t.now.Add(2 * time.Second)
	t.typeAt(t.ada, 4, "naïve ")
	t.store(t.ada)
	t.typeAt(t.bob, 6, "BOB")
	t.wantScript("old naBOBïve one\ntwo\nthree\n")
	t.must(t.undo(t.ada))
	t.wantScript("old BOBone\ntwo\nthree\n")
	t.typeAt(t.bob, 0, ">")
	t.store(t.bob)
	t.must(t.ada.revert("redo", &t.ada.redo, &t.ada.undo))
	t.wantScript(">old naBOBïve one\ntwo\nthree\n")
	t.must(t.undo(t.ada))
	t.must(t.undo(t.ada))
	t.wantScript(">BOBone\ntwo\nthree\n")
	if t.undo(t.ada) == nil {
		t.Error("Ada could undo more than she did")
	}
}

func TestUndoLeavesASettingThatSomeoneChangedSince(tt *testing.T) {
	t := newPair(tt)
	t.edit(t.ada, bench.Op{Kind: bench.OpSet, Key: "title", Text: "Ada's"}, bench.Op{Kind: bench.OpMove, Part: "pc", Pos: &bench.Pos{1, 2}})
	t.store(t.ada)
	t.edit(t.bob, bench.Op{Kind: bench.OpSet, Key: "title", Text: "Bob's"})
	t.store(t.bob)
	t.must(t.undo(t.ada))
	if b := t.ada.view; b.Title != "Bob's" || b.Part("pc").Pos != nil {
		t.Errorf("after the undo:\n%s", b.Source())
	}
}

func TestUndoOfAReplaceNeverWipesOutOthersEdits(tt *testing.T) {
	t := newPair(tt)
	replace := bench.Op{Kind: bench.OpReplace, Text: strings.Replace(twoParts, "one", "1", 1)}
	t.edit(t.ada, replace)
	t.must(t.undo(t.ada))
	t.wantScript("one\ntwo\nthree\n")
	t.edit(t.ada, replace)
	t.store(t.ada)
	t.typeAt(t.bob, 0, "b")
	t.store(t.bob)
	if err := t.undo(t.ada); err == nil || !strings.Contains(err.Error(), "others have edited") {
		t.Errorf("the undo gave %v", err)
	}
	t.wantScript("b1\ntwo\nthree\n")
}

func TestTypingIsCarriedOverAReplace(tt *testing.T) {
	t := newPair(tt)
	t.typeAt(t.bob, 6, "-")
	t.edit(t.ada, bench.Op{Kind: bench.OpReplace, Text: strings.NewReplacer("one", `zero\nfirst`, "three", "3").Replace(twoParts)})
	t.wantScript("zero\nfirst\ntw-o\n3\n")
}

func TestALinkToAPartJustRemovedIsDroppedWithAReason(tt *testing.T) {
	t := newPair(tt)
	t.edit(t.bob, bench.Op{Kind: bench.OpLink, Link: "isa", Ends: []string{"pc.bus", "lpt1.bus"}})
	t.typeAt(t.bob, 0, "b")
	t.edit(t.ada, bench.Op{Kind: bench.OpRemove, Part: "lpt1"})
	t.wantScript("bone\ntwo\nthree\n")
	if len(t.bob.view.Links) != 0 || t.bob.refusals != 1 || !strings.Contains(t.bob.refusal, "lpt1") {
		t.Errorf("Bob was told %q, %d times, and has:\n%s", t.bob.refusal, t.bob.refusals, t.bob.view.Source())
	}
	if len(t.bob.undo) != 1 {
		t.Errorf("Bob has %d steps to undo, want only his typing", len(t.bob.undo))
	}
}

func TestTwoPartsAddedUnderOneNameBothStay(tt *testing.T) {
	t := newPair(tt)
	t.edit(t.ada, addPrinter("[1, 1]"))
	t.edit(t.bob, addPrinter("[2, 2]"))
	t.edit(t.bob, bench.Op{Kind: bench.OpLink, Link: "cable", Ends: []string{"lpt1.port", "printer.port"}})
	t.store(t.ada, t.bob)
	b := t.ada.view
	if end := b.Link("cable").Ends[1].Part; end.Name != "printer2" || end.Pos[0] != 2 || b.Part("printer") == nil {
		t.Fatalf("got:\n%s", b.Source())
	}
	t.must(t.undo(t.bob))
	t.must(t.undo(t.bob))
	b = t.bob.view
	if b.Part("printer") == nil || b.Part("printer2") != nil {
		t.Errorf("Bob's undo left:\n%s", b.Source())
	}
}

func TestANoteFollowsItsRenamedPartOrLink(tt *testing.T) {
	t := newPair(tt)
	t.edit(t.ada, addPrinter("[1, 1]"), bench.Op{Kind: bench.OpLink, Link: "isa", Ends: []string{"pc.bus"}})
	t.edit(t.bob, addPrinter("[2, 2]"), bench.Op{Kind: bench.OpLink, Link: "isa", Ends: []string{"lpt1.bus"}})
	t.edit(t.bob, bench.Op{Kind: bench.OpNote, Note: &bench.Note{At: 1, Text: "Mine", Part: "printer"}})
	t.edit(t.bob, bench.Op{Kind: bench.OpNote, Note: &bench.Note{At: 2, Text: "Mine", Link: "isa"}})
	t.store(t.ada, t.bob)
	if notes := t.ada.view.Notes; len(notes) != 2 || notes[0].Part != "printer2" || notes[1].Link != "isa2" {
		t.Errorf("the notes are %+v", notes)
	}
}

func TestAnEditThatGivesAnotherBenchIsNoticed(tt *testing.T) {
	t := newPair(tt)
	if t.ada.receive(Edit{Seq: 2, Sum: 1, Ops: []bench.Op{addPrinter("[1, 1]")}}) == nil || t.ada.seq != 1 {
		t.Error("a wrong sum was taken")
	}
}
