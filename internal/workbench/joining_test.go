package workbench

import (
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/workbench/document"
)

func TestANewPartJoinsABusThatTakesIt(t *testing.T) {
	const parts = "version: 1\nparts: {ctl: {type: gpib-controller}, dmm: {type: multimeter}, mine: {type: instrument}}\n"
	for links, want := range map[string]string{
		"": "Link its port to a GPIB.", "links: {rack: {ends: [ctl.port, dmm.port]}}": "It is linked to rack.",
	} {
		w := opened(t, "")
		w.Open(document.NewHistory(benchtest.Parse(t, parts+links)))
		got := w.Editor.JoinABus(w.Doc.Bench.Part("mine"))
		if linked := w.Doc.Bench.LinkAt(w.Doc.Bench.Part("mine"), "port") != nil; got != want || linked != (links != "") {
			t.Errorf("with %q it says %q, and linked is %v", links, got, linked)
		}
	}
}
