package transfers

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/engine/trace"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/traffic"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/run"
)

// This file keeps a link's figures true when the trace drops the start of the run.

// totals is a link's figures from zero, added up before the trace drops them.
type totals struct {
	all            traffic.Stats
	toLastTransfer traffic.Stats
}

// upTo is the figures as far as the last transfer that has ended by a time.
func (t totals) upTo(s linkview.Source, link string, at engine.Time) traffic.Stats {
	table := traffic.TableOf(s, link)
	index := table.At(at)
	for _, i := range []int{index, index - 1} { // The first may be under way.
		if page := table.Page(i, 1); len(page) > 0 && page[0].At <= at && page[0].At > t.all.To {
			return t.all.Then(traffic.StatsOf(s, link, t.all.To, page[0].At))
		}
	}
	return t.toLastTransfer
}

// KeepTotals adds up the stretch that is halfway to being dropped. It is called as the trace grows.
func (list *List) KeepTotals() {
	s, to := list.Selection.Source(), list.Replays.SlicesAgo(trace.Slices/4)
	if to == s.Run.Sim.Now() { // The cycle that is under way is of no kind yet.
		return
	}
	for _, l := range s.Bench.Links {
		if t := list.totals[l.Name]; to > t.all.To {
			list.totals[l.Name] = totals{
				all:            t.all.Then(traffic.StatsOf(s, l.Name, t.all.To, to)),
				toLastTransfer: t.upTo(s, l.Name, to),
			}
		}
	}
}

// BeforeRestart is called before the run starts again. If it will run the same, the figures of its end are kept.
func (list *List) BeforeRestart(runsTheSame bool) {
	if !runsTheSame {
		list.final = map[string]traffic.Stats{}
	} else if list.Doc.Run.Status != run.Running {
		for _, l := range list.Doc.Bench.Links {
			list.final[l.Name], _ = list.wholeRun(l.Name)
		}
	}
	list.totals = map[string]totals{}
}

// wholeRun is a link's figures from zero to its last transfer, and whether the run has ended.
func (list *List) wholeRun(link string) (st traffic.Stats, ended bool) {
	if st, ok := list.final[link]; ok {
		return st, true
	}
	s := list.Selection.Source()
	return list.totals[link].upTo(s, link, s.Run.Sim.Now()), s.Run.Status != run.Running
}

// between is a link's figures over a stretch. If those have to wait for a replay, it returns the replay's mark.
func (list *List) between(link string, from, to engine.Time) (st traffic.Stats, mark string) {
	if list.Replays.Holds(from, to) {
		list.Replays.Cancel(replay.LinkFigures)
		return traffic.StatsOf(list.Selection.Source(), link, from, to), ""
	}
	question := [...]any{link, from, to}
	r := list.Replays.Find(replay.LinkFigures, question)
	if r == nil {
		sum := &traffic.Stats{From: from, To: from}
		r = list.Replays.Start(replay.LinkFigures, question, func(s linkview.Source, _, until engine.Time) bool {
			if end := min(until, to); end > sum.To {
				*sum = sum.Then(traffic.StatsOf(s, link, sum.To, end))
			}
			return until < to
		}, nil)
		r.Result = sum
	}
	if !r.Done {
		return traffic.Stats{}, r.Status()
	}
	return *r.Result.(*traffic.Stats), ""
}
