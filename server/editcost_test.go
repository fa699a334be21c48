package server_test

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/server/store"
)

const manyActions = 4000

// benchWithActions is the main example with so many actions.
func benchWithActions(t testing.TB, actions int) *bench.Bench {
	source, _ := assets.Example(assets.FirstExample)
	var list strings.Builder
	for i := range actions {
		fmt.Fprintf(&list, "  - {at: %dus, link: cable, wire: Busy, do: mend}\n", i+1)
	}
	return benchtest.Parse(t, source+"actions:\n"+list.String())
}

var editKinds = []struct {
	name string
	op   func(n int) bench.Op
}{
	{"keystroke", func(int) bench.Op { return bench.Op{Kind: bench.OpSplice, Part: "pc", Text: "#"} }},
	{"setting", func(n int) bench.Op {
		return bench.Op{Kind: bench.OpSet, Link: "cable", Key: "length", Text: fmt.Sprint(1+n%2, "m")}
	}},
	{"action", func(n int) bench.Op {
		kind := []bench.OpKind{bench.OpAct, bench.OpUnact}[n%2]
		return bench.Op{Kind: kind, Action: &bench.Action{At: engine.Second, Link: "cable", Wire: "Busy", Do: "break"}}
	}},
}

func TestAnEditDoesNotAllocateForEachAction(t *testing.T) {
	small, large := benchWithActions(t, 1), benchWithActions(t, manyActions)
	for _, kind := range editKinds {
		allocations := func(b *bench.Bench) float64 {
			n := 0
			return testing.AllocsPerRun(4, func() {
				var err error
				if b, _, err = b.Apply(kind.op(n)); err != nil {
					t.Fatal(err)
				}
				n++
			})
		}
		if few, many := allocations(small), allocations(large); many > 2*few {
			t.Errorf("a %s allocates %v times with %d actions, and %v with one", kind.name, many, manyActions, few)
		}
	}
}

// BenchmarkEditCost has a small bench and one with many actions take turns, and reports the ratio of their times: to
// apply and store an edit, and to read a past state.
func BenchmarkEditCost(b *testing.B) {
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	s, err := store.Open(b.Context(), store.Config{Dir: b.TempDir(), History: 1000, Log: slog.New(slog.DiscardHandler)})
	must(err)
	defer s.Close()
	var logs [2]*store.Log
	for i, actions := range []int{1, manyActions} {
		id := fmt.Sprint("session", i)
		must(s.Create(b.Context(), id, benchWithActions(b, actions), store.Keys{}))
		logs[i] = s.Log(id)
		must(logs[i].Sync(b.Context()))
	}
	edit := func(log *store.Log, op bench.Op) {
		next, _, err := log.Bench.Apply(op)
		must(err)
		must(log.Append(b.Context(), session.Edit{Ops: []bench.Op{op}}, next, ""))
	}
	compare := func(name string, work func(log *store.Log, n int)) {
		b.Run(name, func(b *testing.B) {
			var spent [2]time.Duration
			for n := 0; b.Loop(); n++ {
				for i, log := range logs {
					start := time.Now()
					work(log, n)
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(spent[0].Seconds()*1000/float64(b.N), "small-ms")
			b.ReportMetric(spent[1].Seconds()*1000/float64(b.N), "large-ms")
			b.ReportMetric(float64(spent[1])/float64(spent[0]), "ratio")
		})
	}
	const pastStates = 128
	for range pastStates {
		edit(logs[0], editKinds[0].op(0))
		edit(logs[1], editKinds[0].op(0))
	}
	compare("past", func(log *store.Log, n int) {
		_, err := log.History().At(b.Context(), log.Seq-uint64(n*37%pastStates))
		must(err)
	})
	for _, kind := range editKinds {
		compare(kind.name, func(log *store.Log, n int) { edit(log, kind.op(n)) })
	}
}
