package printer_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

func TestMain(m *testing.M) { benchtest.Main(m) }

func TestRandomDataReachesThePrinterWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := fixture.DrawJob(t)
		o := benchtest.Pass(t, fixture.PrinterBench(fixture.Processors.Draw(t, "host")), "host", j.Script)
		fixture.Equal(t, "printed", fixture.List(o.Printed("printer")), fixture.List(j.Data))
	})
}
