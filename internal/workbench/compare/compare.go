// Package compare runs the open bench with other values: a few runs to play side by side, and a sweep to plot. Both
// advance in slices, so that the page keeps answering.
package compare

import (
	"fmt"
	"slices"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/run"
)

const (
	// maxLanes is how many runs can play side by side. Each keeps a trace of up to traceBudget bytes.
	maxLanes    = 6
	traceBudget = 32 << 20
)

// Comparison is the runs beside the open bench's own.
type Comparison struct {
	lanes, plot job
}

// job is a sweep under way.
type job struct {
	plan    *sweep.Plan
	first   *bench.Bench // The bench of the first run. An edit that changes what any run does changes this one.
	rows    []sweep.Row
	running *run.Run
	kept    []lane // The runs that have ended, if the job keeps them.
}

// JobProgress counts the runs of a job.
type JobProgress struct {
	Done  int `json:"done"`
	Total int `json:"total"`
}

// Clear drops every run.
func (c *Comparison) Clear() {
	c.lanes.clear()
	c.plot.clear()
}

func (j *job) clear() {
	if j.running != nil {
		j.running.Close()
	}
	*j = job{}
}

// start plans a job, whose axes are written as for --vary. Runs that would come out the same are not made again.
func (j *job) start(b *bench.Bench, vary []string, mostRuns int) (err error) {
	defer func() {
		if err != nil {
			j.clear()
		}
	}()
	var axes []sweep.Axis
	runs := 1
	for _, text := range vary {
		axis, err := sweep.ParseAxis(b, text)
		if err != nil {
			return err
		}
		axes = append(axes, axis)
		runs *= len(axis.Values)
		if runs > mostRuns {
			return fmt.Errorf("that is %d runs, and the limit here is %d", runs, mostRuns)
		}
	}
	plan, err := sweep.New(b, axes)
	if err != nil {
		return err
	}
	first, err := plan.BenchAt(0)
	if err != nil {
		return err
	}
	sameAxis := func(a, b sweep.Axis) bool { return a.Name == b.Name && slices.Equal(a.Values, b.Values) }
	sameAxes := j.plan != nil && slices.EqualFunc(j.plan.Axes, plan.Axes, sameAxis)
	if sameAxes && j.first.RunsLike(first) && j.first.ChecksLike(first) {
		return nil
	}
	j.clear()
	j.plan, j.first = plan, first
	return nil
}

// step runs for a slice of time. With keep, it keeps each run as a lane.
func (j *job) step(slice time.Duration, options run.Options, keep bool) (JobProgress, error) {
	if j.plan == nil {
		return JobProgress{}, nil
	}
	options.TraceBudget = traceBudget
	for start := time.Now(); len(j.rows) < j.plan.Len() && time.Since(start) < slice; {
		if j.running == nil {
			started, err := j.plan.Start(len(j.rows), options)
			if err != nil {
				return JobProgress{}, err
			}
			j.running = started
		}
		j.running.Step(engine.Never)
		if j.running.Status == run.Running {
			continue
		}
		row := j.plan.Row(len(j.rows), j.running)
		if keep {
			b, _ := j.plan.BenchAt(len(j.rows)) // It cannot fail, since the run was started from it.
			j.kept = append(j.kept, newLane(b, j.running, row))
		}
		j.running.Close()
		j.running = nil
		j.rows = append(j.rows, row)
	}
	return JobProgress{len(j.rows), j.plan.Len()}, nil
}
