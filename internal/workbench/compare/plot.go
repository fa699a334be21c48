package compare

import (
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/run"
)

// This file plots a sweep.

// StartPlot plans a sweep. The last axis runs across the plot, and any before it make its lines.
func (c *Comparison) StartPlot(b *bench.Bench, vary []string) error {
	if len(vary) == 0 {
		c.plot.clear()
		return nil
	}
	return c.plot.start(b, vary, sweep.MaxRuns)
}

// StepPlot advances the sweep.
func (c *Comparison) StepPlot(slice time.Duration, options run.Options) (JobProgress, error) {
	return c.plot.step(slice, options, false)
}

// SVG plots one measure of the sweep's runs so far.
func (c *Comparison) SVG(measure string, width, height int) (string, error) {
	if c.plot.plan == nil {
		return "", nil
	}
	m, err := c.plot.plan.Bench.FindMeasure(measure)
	if err != nil {
		return "", err
	}
	return c.plot.plan.Chart(c.plot.rows, m, width, height), nil
}

// defaultQuantities is what a plot shows unless it is told, best first.
var defaultQuantities = []string{"bytes_per_second", "wire_bytes", "work", "interrupts", "cycles"}

// VaryingMeasure names a measure that differs by a tenth or more among the sweep's runs so far. It is empty if none does.
func (c *Comparison) VaryingMeasure() string {
	if len(c.plot.rows) == 0 {
		return ""
	}
	for _, quantity := range defaultQuantities {
		for _, m := range c.plot.plan.Bench.Measures() {
			if m.Quantity == quantity && differsByATenth(c.plot.rows, m.String()) {
				return m.String()
			}
		}
	}
	return ""
}

func differsByATenth(rows []sweep.Row, measure string) bool {
	least, most := rows[0].Measures[measure], rows[0].Measures[measure]
	for _, row := range rows {
		least, most = min(least, row.Measures[measure]), max(most, row.Measures[measure])
	}
	return 10*least < 9*most
}

// CSV is every measure of the sweep's runs so far.
func (c *Comparison) CSV() string {
	if c.plot.plan == nil {
		return ""
	}
	return string(c.plot.plan.CSV(c.plot.rows))
}
