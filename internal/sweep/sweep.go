// Package sweep runs a bench with every combination of some values, and writes the results as a table or a plot.
//
// The command calls [Plan.Each]. The page, which must keep to its frames, steps each [Plan.Start] itself, and calls
// [Plan.Row] when that run has ended.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/run"
)

// MaxRuns bounds the combinations of one sweep.
const MaxRuns = 4096

var errTooMany = fmt.Errorf("the sweep is over the limit of %s runs", spell.Count(MaxRuns))

// Axis is a parameter, or a PART.SETTING, and the values that it takes in turn.
type Axis struct {
	Name   string
	Values []string
}

// rangePattern matches FIRST..LAST and FIRST..LAST:STEP. Each number may have a unit.
var rangePattern = regexp.MustCompile(`^(-?\d+|0[xX][[:xdigit:]]+)(\pL*)\s*\.\.\s*(-?\d+|0[xX][[:xdigit:]]+)(\pL*)(?::(\d+)(\pL*))?$`)

// ParseAxis reads NAME=A,B,C, where each item may be a range such as 1..16 or 10us..50us:10us. A parameter's name alone
// means all its values.
func ParseAxis(b *bench.Bench, text string) (Axis, error) {
	name, list, hasValues := strings.Cut(text, "=")
	axis := Axis{Name: strings.TrimSpace(name)}
	if !hasValues {
		param, err := b.FindParam(axis.Name)
		switch {
		case err != nil:
			return axis, err
		case param.Values != nil:
			return Axis{param.Name, param.Values}, nil
		case param.Min == "" || param.Max == "":
			return axis, fmt.Errorf("%s has no values or range of its own; write %[1]s=A,B,C or %[1]s=1..16", param.Name)
		}
		list = strings.TrimSuffix(param.Min+".."+param.Max+":"+param.Step, ":")
	}
	for _, item := range splitOutsideBrackets(list) {
		values, err := expand(strings.TrimSpace(item))
		if err != nil {
			return axis, fmt.Errorf("%s: %w", axis.Name, err)
		}
		axis.Values = append(axis.Values, values...)
		if len(axis.Values) > MaxRuns {
			return axis, errTooMany
		}
	}
	return axis, nil
}

// splitOutsideBrackets splits at commas, but keeps a set such as [ecp, rle] whole.
func splitOutsideBrackets(list string) (items []string) {
	for item := range strings.SplitSeq(list, ",") {
		if last := len(items) - 1; last >= 0 && strings.Count(items[last], "[") > strings.Count(items[last], "]") {
			items[last] += "," + item
		} else {
			items = append(items, item)
		}
	}
	return items
}

// expand lists the values of a range. Any other item is one value.
func expand(item string) (values []string, err error) {
	if item == "" {
		return nil, errors.New("a value is missing; write NAME=A,B,C or NAME=1..16")
	}
	if !strings.Contains(item, "..") {
		return []string{item}, nil
	}
	m := rangePattern.FindStringSubmatch(item)
	const firstAt, firstUnitAt, lastAt, unitAt, stepAt, stepUnitAt = 1, 2, 3, 4, 5, 6
	agrees := func(at int) bool { return m[at] == m[unitAt] || m[at] == "" }
	if m == nil || !agrees(firstUnitAt) || !agrees(stepUnitAt) {
		return nil, fmt.Errorf("%s is not a range of whole numbers in one unit, such as 1..16 or 10us..50us:10us", spell.Quote(item))
	}
	first, firstFits := spell.Integer(m[firstAt])
	last, lastFits := spell.Integer(m[lastAt])
	step, stepGiven := spell.Integer(m[stepAt])
	if !stepGiven {
		step = 1
	}
	switch {
	case step == 0:
		return nil, fmt.Errorf("the step of %s is 0", item)
	case firstFits && lastFits && first > last:
		return nil, fmt.Errorf("the range %s runs backwards", item)
	case !firstFits || !lastFits || uint64(last-first)/uint64(step) >= MaxRuns:
		return nil, errTooMany
	}
	for i := range (last-first)/step + 1 {
		values = append(values, strconv.FormatInt(first+i*step, 10)+m[unitAt])
	}
	return values, nil
}

// Plan is a sweep whose every combination is a valid bench. The last axis changes fastest.
type Plan struct {
	Bench  *bench.Bench
	Axes   []Axis
	Checks []bench.Check // The bench's own, at first.
	Locks  []run.Verdict // Verdicts on the bench itself, which every row repeats.
}

// New checks a sweep before any of it runs.
func New(b *bench.Bench, axes []Axis) (*Plan, error) {
	p := &Plan{Bench: b, Checks: b.Checks}
	for _, axis := range axes {
		if len(axis.Values) == 0 {
			return nil, fmt.Errorf("%s has no values", spell.Quote(axis.Name))
		}
		if p.Len()*len(axis.Values) > MaxRuns {
			return nil, errTooMany
		}
		p.Axes = append(p.Axes, Axis{axis.Name, slices.Clone(axis.Values)})
	}
	for i := range p.Axes {
		if err := p.resolve(i); err != nil {
			return nil, err
		}
	}
	for i := range p.Len() {
		if _, err := p.BenchAt(i); err != nil {
			return nil, fmt.Errorf("with %s: %w", Describe(p.Assignments(i)), err)
		}
	}
	return p, b.Compile()
}

// resolve gives an axis and its values their declared spelling.
func (p *Plan) resolve(index int) error {
	axis := &p.Axes[index]
	for i, value := range axis.Values {
		a, err := p.Bench.Resolve(bench.Assignment{Name: axis.Name, Value: value})
		if err != nil {
			return err
		}
		axis.Name, axis.Values[i] = a.Name, a.Value
	}
	if slices.ContainsFunc(p.Axes[:index], func(other Axis) bool { return other.Name == axis.Name }) {
		return fmt.Errorf("%s is varied twice", axis.Name)
	}
	return nil
}

// Len is the number of runs.
func (p *Plan) Len() int {
	n := 1
	for _, axis := range p.Axes {
		n *= len(axis.Values)
	}
	return n
}

// Assignments is the values of run i, one for each axis.
func (p *Plan) Assignments(i int) []bench.Assignment {
	all := make([]bench.Assignment, len(p.Axes))
	for a, axis := range slices.Backward(p.Axes) {
		all[a] = bench.Assignment{Name: axis.Name, Value: axis.Values[i%len(axis.Values)]}
		i /= len(axis.Values)
	}
	return all
}

// Describe writes assignments as "method=dma, threshold=8".
func Describe(assignments []bench.Assignment) string {
	return strings.Join(spell.Names(assignments, func(a bench.Assignment) string { return a.Name + "=" + a.Value }), ", ")
}

// BenchAt is the bench of run i.
func (p *Plan) BenchAt(i int) (*bench.Bench, error) { return p.Bench.With(p.Assignments(i)...) }

// Start begins run i, which must be closed.
func (p *Plan) Start(i int, options run.Options) (*run.Run, error) {
	b, err := p.BenchAt(i)
	if err != nil {
		return nil, err
	}
	return run.Start(b, options)
}

// Row is the record of one run.
type Row struct {
	Kind   string         `json:"kind"`
	Params map[string]any `json:"params"`
	Status run.Status     `json:"status"`
	Hash   string         `json:"hash,omitempty"`
	Stats  []run.Stats    `json:"stats"`
	Checks []run.Verdict  `json:"checks"`

	Passed      bool               `json:"-"` // The run ended well, and so did its checks.
	Assignments []bench.Assignment `json:"-"`
	Measures    map[string]int64   `json:"-"` // By the measure's name.
}

// Row records run i, once it has ended.
func (p *Plan) Row(i int, r *run.Run) Row {
	row := Row{
		Kind: "run", Params: map[string]any{}, Status: r.Status, Hash: r.Result().Hash, Stats: r.Stats(),
		Checks:      append(r.Judge(p.Checks), p.Locks...),
		Assignments: p.Assignments(i), Measures: map[string]int64{},
	}
	row.Passed = r.Passed() && run.AllOK(row.Checks)
	for _, a := range row.Assignments {
		row.Params[a.Name] = bench.Literal(a.Value)
	}
	for _, m := range p.Bench.Measures() {
		row.Measures[m.String()] = r.Measure(m)
	}
	return row
}

// Each makes the runs, several at a time, and calls report for each in the plan's order.
func (p *Plan) Each(ctx context.Context, workers int, options run.Options, report func(Row)) error {
	type outcome struct {
		row Row
		err error
	}
	workers = min(workers, p.Len())
	options.HeapLimit = uint64(workers) * run.HeapLimit // The guard sees the whole process.
	outcomes := make([]chan outcome, p.Len())
	for i := range outcomes {
		outcomes[i] = make(chan outcome, 1)
	}
	var group sync.WaitGroup
	defer group.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var taken atomic.Int64
	takeRun := func() int { return int(taken.Add(1)) - 1 }
	for range workers {
		group.Go(func() {
			for i := takeRun(); i < len(outcomes) && ctx.Err() == nil; i = takeRun() {
				row, err := p.runToEnd(ctx, i, options)
				outcomes[i] <- outcome{row, err}
			}
		})
	}
	for _, next := range outcomes {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case o := <-next:
			if o.err != nil {
				return o.err
			}
			report(o.row)
		}
	}
	return nil
}

func (p *Plan) runToEnd(ctx context.Context, i int, options run.Options) (Row, error) {
	r, err := p.Start(i, options)
	if err != nil {
		return Row{}, err
	}
	defer r.Close()
	for r.Status == run.Running {
		if err := ctx.Err(); err != nil {
			return Row{}, err
		}
		r.Step(engine.Never)
	}
	return p.Row(i, r), nil
}
