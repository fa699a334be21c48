package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/run"
)

// benchFlags holds the flags that change a bench's values, and the checks that judge it.
type benchFlags struct {
	set      []string
	exercise string
}

func (f *benchFlags) declare(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "give a parameter, or a setting as PART.SETTING, a value: `NAME=VALUE`")
	cmd.Flags().StringVar(&f.exercise, "checks", "", "judge the run by the checks and locks of this other `bench`, in place of its own")
}

// judgedBench is a bench with its values set, and what a run of it is judged by.
type judgedBench struct {
	*bench.Bench
	checks []bench.Check
	locks  []run.Verdict // The verdict on the exercise's locks, or empty if it has none.
}

func (f *benchFlags) open(cmd *cobra.Command, catalogue parts.Catalogue, name string) (judgedBench, error) {
	b, err := openBench(cmd, catalogue, name)
	if err != nil {
		return judgedBench{}, err
	}
	j := judgedBench{checks: b.Checks}
	var assignments []bench.Assignment
	for _, text := range f.set {
		a, err := bench.ParseAssignment(text)
		if err != nil {
			return j, fmt.Errorf("--set: %w", err)
		}
		assignments = append(assignments, a)
	}
	if j.Bench, err = b.With(assignments...); err != nil {
		return j, fmt.Errorf("--set: %w", err)
	}
	if f.exercise == "" {
		return j, nil
	}
	exercise, err := openBench(cmd, catalogue, f.exercise)
	switch {
	case err != nil:
		return j, fmt.Errorf("--checks: %w", err)
	case len(exercise.Checks) == 0:
		return j, errors.New("--checks: the exercise has no checks")
	case len(exercise.Missing()) > 0:
		return j, fmt.Errorf("--checks: %w", exercise.Compile())
	}
	j.checks = exercise.Checks
	if exercise.Editable != nil {
		j.locks = []run.Verdict{run.JudgeLocks(exercise, j.Bench)}
	}
	return j, nil
}

func (j judgedBench) judge(r *run.Run) []run.Verdict { return append(r.Judge(j.checks), j.locks...) }

func (j jsonReport) checks(verdicts []run.Verdict) {
	for _, v := range verdicts {
		j.write(v)
	}
}

func (t *textReport) checks(verdicts []run.Verdict) { t.verdicts = verdicts }

// printVerdicts ends the report, after the run's summary.
func (t *textReport) printVerdicts() {
	passed := 0
	for _, v := range t.verdicts {
		if v.OK {
			passed++
			printf(t.out, "  pass  %s\n", escapeControls(v.Asks))
		} else {
			printf(t.out, "  FAIL  %s: %s\n", escapeControls(v.Asks), escapeControls(v.Why))
		}
		if hint := strings.Join(strings.Fields(v.Hint), " "); hint != "" {
			printf(t.out, "        hint: %s\n", escapeControls(hint))
		}
	}
	if len(t.verdicts) > 0 {
		printf(t.out, "checks passed: %d of %d\n", passed, len(t.verdicts))
	}
}
