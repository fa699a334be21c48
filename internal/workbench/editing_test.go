package workbench

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/render"
)

func TestALassoedGroupMovesAndIsPastedWithItsLinks(t *testing.T) {
	w := opened(t, "hello-printer")
	w.Pointer.Shift = true
	w.drag(draw.Pt(2, 2), w.middle("lpt1"))
	w.Pointer.Shift = false
	gap := w.Camera.Layout.Boxes["lpt1"].Corner().Sub(w.Camera.Layout.Boxes["pc"].Corner())
	w.drag(w.middle("pc"), w.middle("pc").Add(draw.Pt(-10, 60)))
	boxes := w.Camera.Layout.Boxes
	movedTogether := boxes["pc"].Y >= 40 && boxes["lpt1"].Corner().Sub(boxes["pc"].Corner()) == gap
	if !movedTogether || boxes["printer"].Y != 0 {
		t.Fatalf("after the drag the bench is\n%s", w.Doc.Bench.Source())
	}

	w.Selection.Toggle("printer")
	text, err := w.Editor.Copy()
	must(t, err)
	before := w.Doc.Bench.Source()
	must(t, w.Editor.Paste(text))
	o := benchtest.Pass(t, w.Doc.Bench.Source())
	if !slices.Equal(o.Printed("printer2"), o.Printed("printer")) || !slices.Equal(w.Selection.Parts(), []string{"pc2", "lpt2", "printer2"}) {
		t.Errorf("%v are selected in\n%s", w.Selection.Parts(), w.Doc.Bench.Source())
	}
	must(t, w.Doc.Undo())
	if w.Doc.Bench.Source() != before || w.Selection.Parts() != nil {
		t.Errorf("one undo leaves\n%s", w.Doc.Bench.Source())
	}

	w.Selection.Select(render.Selection{Part: "lpt1"})
	text, _ = w.Editor.Copy()
	if strings.Contains(text, "links") || strings.Contains(text, "notes") || w.Editor.Paste("a: b") == nil {
		t.Errorf("one part is copied as\n%s", text)
	}
}

func TestATextSettingIsTakenAsItIsTyped(t *testing.T) {
	w := opened(t, "hello-printer")
	for _, row := range [][2]string{{"id", ""}, {"id", "MDL:x;"}, {"reply", "[OK]"}, {"reply", ""}} {
		key, before := row[0], w.Doc.Bench.Part("printer").Settings.Text(row[0])
		value := func() string { return w.Doc.Bench.Part("printer").Settings.Text(key) }
		if err := w.Editor.Set(render.Selection{Part: "printer"}, key, row[1]); err != nil || value() != row[1] {
			t.Fatalf("%s set to %q is %q (%v)", key, row[1], value(), err)
		}
		if err := w.Doc.Undo(); err != nil || value() != before {
			t.Fatalf("%s is undone to %q, not %q (%v)", key, value(), before, err)
		}
		must(t, w.Doc.Redo())
	}
}

func TestANewPartJoinsABusThatTakesIt(t *testing.T) {
	const parts = "version: 1\nparts: {ctl: {type: gpib-controller}, dmm: {type: multimeter}, mine: {type: instrument}}\n"
	for links, want := range map[string]string{
		"": "Link its port to a GPIB.", "links: {rack: {ends: [ctl.port, dmm.port]}}": "It is linked to rack.",
	} {
		w := loaded(t, parts+links)
		got := w.Editor.JoinABus(w.Doc.Bench.Part("mine"))
		if linked := w.Doc.Bench.LinkAt(w.Doc.Bench.Part("mine"), "port") != nil; got != want || linked != (links != "") {
			t.Errorf("with %q it says %q, and linked is %v", links, got, linked)
		}
	}
}
