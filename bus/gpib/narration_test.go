package gpib_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
)

func TestNDACThatRisesInOneSampleWithDAVIsAnAcceptance(t *testing.T) {
	d := gpib.NewDecoder(engine.New(1 << 20).Scope("gpib"))
	for i, asserted := range []uint64{gpib.NDAC, gpib.NDAC | gpib.DAV | gpib.NRFD, gpib.NRFD} {
		d.See(engine.Time(i+1)*engine.Microsecond, engine.Levels{Ones: gpib.All &^ asserted})
	}
	accepted, released := gpib.Edge(d.Edges.Entry(d.Edges.Len()-2).Value), gpib.Edge(d.Edges.Entry(d.Edges.Len()-1).Value)
	if !strings.Contains(accepted.Narrate(), "all have the byte") || !strings.Contains(released.Narrate(), "releases DAV") {
		t.Errorf("the last sample is narrated as %q and %q", accepted.Narrate(), released.Narrate())
	}
}
