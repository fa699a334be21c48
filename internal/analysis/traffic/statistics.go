package traffic

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/tracequery"
)

// Share is the time that went on one thing.
type Share struct {
	Label string      `json:"label"`
	Time  engine.Time `json:"time,string"`
	Tone  bus.Tone    `json:"tone"`
}

// Stats sums up a link from one time to another.
type Stats struct {
	From engine.Time `json:"from,string"`
	To   engine.Time `json:"to,string"`
	// Payload is the bytes of data, with runs expanded. Wire is the data and counts that carried them, and Other
	// the commands, addresses and requests. On a processor's bus the first two are DMA, and Other is the rest.
	Payload int `json:"payload"`
	Wire    int `json:"wire"`
	Other   int `json:"other"`
	// Throughput is Payload a second, and Ratio is Payload over Wire. Each is 0 if it has no meaning.
	Throughput float64 `json:"throughput"`
	Ratio      float64 `json:"ratio"`
	// Phases and Waits each divide up all the time, largest share first: by what the link was doing, and by whose
	// move it was. A processor's bus has no Waits.
	Phases []Share `json:"phases"`
	Waits  []Share `json:"waits"`
}

// StatsOf sums up a link between two times, cut to what the trace holds.
func StatsOf(s linkview.Source, link string, from, to engine.Time) Stats {
	l := s.Bench.Link(link)
	if l == nil {
		return Stats{}
	}
	view := s.Open(l)
	from, to = max(min(from, to), s.Run.Sim.Trace.Horizon()), min(max(from, to), s.Run.Sim.Now())
	for _, c := range []*engine.Column{view.Bytes, view.Events} {
		if c.First() > 0 {
			from = max(from, c.Entry(c.First()).At)
		}
	}
	st := Stats{From: min(from, to), To: to}
	if from >= to {
		return st
	}
	before, after := view.Totals(from), view.Totals(to)
	st.Payload = int(uint32(after.Payload - before.Payload)) // The totals may wrap.
	st.Wire = int(uint32(after.Wire - before.Wire))
	st.Other = view.Overhead(from, to)
	if view.Phases != nil {
		st.Phases = st.divide("phases", view.Phases())
	}
	if view.Waits != nil {
		st.Waits = st.divide("waits", view.Waits())
	}
	return st.withRates()
}

// Then joins the figures of a stretch to those of the next.
func (st Stats) Then(next Stats) Stats {
	return Stats{
		From: st.From, To: next.To,
		Payload: st.Payload + next.Payload, Wire: st.Wire + next.Wire, Other: st.Other + next.Other,
		Phases: addShares(st.Phases, next.Phases), Waits: addShares(st.Waits, next.Waits),
	}.withRates()
}

func (st Stats) withRates() Stats {
	if st.To > st.From {
		st.Throughput = float64(st.Payload) * float64(engine.Second) / float64(st.To-st.From)
	}
	if st.Wire > 0 {
		st.Ratio = float64(st.Payload) / float64(st.Wire)
	}
	return st
}

func addShares(a, b []Share) []Share {
	sum := slices.Clone(a)
	for _, share := range b {
		if i := slices.IndexFunc(sum, func(s Share) bool { return s.Label == share.Label }); i >= 0 {
			sum[i].Time += share.Time
		} else {
			sum = append(sum, share)
		}
	}
	slices.SortStableFunc(sum, largestFirst)
	return sum
}

func largestFirst(a, b Share) int { return cmp.Compare(b.Time, a.Time) }

// divide shares out the time by the class of each pause between entries, largest share first.
func (st Stats) divide(topic string, d bus.Division) []Share {
	pauses := tracequery.Tally{Column: d.Column, Topic: topic, Add: func(to *tracequery.Sums, last, next engine.Entry) {
		to[d.Classify(last, next)] += int64(next.At - last.At)
	}}
	upTo := func(t engine.Time) tracequery.Sums {
		total := pauses.UpTo(d.Column.Count(t))
		last, _ := d.Column.Before(t)
		next, ok := d.Column.After(t)
		if !ok {
			next.At = engine.Never
		}
		total[d.Classify(last, next)] += int64(t - last.At)
		return total
	}
	before, after := upTo(st.From), upTo(st.To)
	shares := []Share{}
	for i, class := range d.Classes {
		if spent := engine.Time(after[i] - before[i]); spent != 0 {
			shares = append(shares, Share{Label: class.Label, Time: spent, Tone: class.Tone})
		}
	}
	slices.SortStableFunc(shares, largestFirst)
	return shares
}
