package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/run"
)

type sweepFlags struct {
	benchFlags
	vary, measures  []string
	until, csv, svg string
	json            bool
}

func sweepCommand(catalogue parts.Catalogue) *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep BENCH --vary NAME=VALUES",
		Short: "Run a bench with every combination of some values",
		Long: `Run a bench with every combination of some values, on all cores. NAME is a parameter, or a setting as
PART.SETTING. VALUES is a list such as polling,dma or a range such as 1..16 or 10us..50us:10us. A parameter's name alone
means all its values. The runs are listed in a fixed order, in which the last --vary changes fastest.

The exit status is 0 if every run ends well and passes its checks; 1 if any does not; 2 for bad input.`,
		Example: "  strobe sweep bench.yaml --vary method=polling,dma --vary lpt1.write_threshold=1..16 --svg plot.svg",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, catalogue, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.vary, "vary", nil, "a name and the values that it takes in turn: `NAME=VALUES`")
	flags.StringSliceVar(&f.measures, "measure", nil, "show and plot this `measure`, such as pc.cycles, in place of all that vary")
	flags.StringVar(&f.until, "until", "", "stop each run at this simulated `time`, in place of the bench's")
	flags.BoolVar(&f.json, "json", false, "print only JSON Lines")
	flags.StringVar(&f.csv, "csv", "", "write every measure of every run to this `file`")
	flags.StringVar(&f.svg, "svg", "", "write a plot of the measures to this `file`")
	f.declare(cmd)
	return cmd
}

func (f *sweepFlags) plan(b judgedBench) (*sweep.Plan, error) {
	if len(f.vary) == 0 {
		return nil, errors.New("a sweep needs --vary, such as --vary lpt1.write_threshold=1..16")
	}
	var axes []sweep.Axis
	for _, text := range f.vary {
		axis, err := sweep.ParseAxis(b.Bench, text)
		if err != nil {
			return nil, fmt.Errorf("--vary: %w", err)
		}
		axes = append(axes, axis)
	}
	plan, err := sweep.New(b.Bench, axes)
	if err != nil {
		return nil, err
	}
	plan.Checks, plan.Locks = b.checks, b.locks
	return plan, nil
}

func (f *sweepFlags) run(cmd *cobra.Command, catalogue parts.Catalogue, name string) error {
	b, err := f.open(cmd, catalogue, name)
	if err != nil {
		return err
	}
	var measures []bench.Measure
	for _, name := range f.measures {
		m, err := b.FindMeasure(name)
		if err != nil {
			return fmt.Errorf("--measure: %w", err)
		}
		measures = append(measures, m)
	}
	until, err := parseUntil(f.until, b.Until)
	if err != nil {
		return err
	}
	plan, err := f.plan(b)
	if err != nil {
		return err
	}
	csv, err := filesOf(cmd).create(f.csv)
	if err != nil {
		return fmt.Errorf("--csv: %w", err)
	}
	svg, err := filesOf(cmd).create(f.svg)
	if err != nil {
		return fmt.Errorf("--svg: %w", err)
	}

	rows, err := f.runAll(cmd, plan, run.Options{Until: &until})
	interrupted := err != nil && cmd.Context().Err() != nil
	if interrupted {
		printf(cmd.ErrOrStderr(), "strobe: interrupted after %d of %d runs\n", len(rows), plan.Len())
	} else if err != nil {
		return err
	}
	if measures == nil {
		measures = plan.Varying(rows)
	}
	if !f.json {
		printTable(cmd.OutOrStdout(), plan, rows, measures)
	}
	err = errors.Join(
		save(csv, func() ([]byte, error) { return plan.CSV(rows), nil }),
		save(svg, func() ([]byte, error) { return []byte(plan.SVG(rows, measures)), nil }),
	)
	if err != nil {
		return err
	}
	if interrupted || slices.ContainsFunc(rows, func(row sweep.Row) bool { return !row.Passed }) {
		return errFailed
	}
	return nil
}

// runAll prints each record as it comes, if JSON is wanted. A terminal shows the progress.
func (f *sweepFlags) runAll(cmd *cobra.Command, plan *sweep.Plan, options run.Options) (rows []sweep.Row, err error) {
	// One more than the total, since a full bar would stay on the screen. A failure to show it does not affect the sweep.
	bar := progressbar.NewOptions(plan.Len()+1, progressbar.OptionSetWriter(progressScreen(cmd)), progressbar.OptionSetWidth(24))
	defer func() { _ = bar.Clear() }()
	records := newJSONReport(cmd.OutOrStdout())
	err = plan.Each(cmd.Context(), runtime.GOMAXPROCS(0), options, func(row sweep.Row) {
		rows = append(rows, row)
		_ = bar.Clear()
		if f.json {
			records.write(row)
		}
		bar.Describe(fmt.Sprintf("%d of %d runs", len(rows), plan.Len()))
		_ = bar.Set(len(rows))
	})
	return rows, err
}

func printTable(out io.Writer, plan *sweep.Plan, rows []sweep.Row, measures []bench.Measure) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	line := func(cells ...[]string) { printf(table, "%s\n", strings.Join(slices.Concat(cells...), "\t")) }
	line(spell.Names(plan.Axes, func(a sweep.Axis) string { return a.Name }), spell.Names(measures, bench.Measure.String), []string{"status"})
	for _, row := range rows {
		status := string(row.Status)
		if failed := row.FailedChecks(); failed > 0 {
			status += ", " + spell.Plural(failed, "check") + " failed"
		} else if !row.Passed && row.Status != run.Failed && row.Status != run.Stalled {
			status += ", with an error"
		}
		line(
			spell.Names(row.Assignments, func(a bench.Assignment) string { return escapeControls(a.Value) }),
			spell.Names(measures, func(m bench.Measure) string { return sweep.Amount(m.Unit, row.Measures[m.String()]) }),
			[]string{status},
		)
	}
	_ = table.Flush() // As in printf.
}
