package server_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

var soak = flag.Duration("soak", 0, "how long TestSoak goes on, at a gentle rate, in place of its short form")

// visit has three people come to a session, work in it and leave. One of them loses the connection and returns.
func visit(t *testing.T, random *rand.Rand, link, view session.Link, pause time.Duration) {
	join := func(c session.Config) *session.Client { // Not st.Join, whose clean-up would keep each client.
		client := session.Open(c)
		awaitStatus(t, client, session.Live)
		return client
	}
	people := []*session.Client{join(session.Config{Link: link}), join(session.Config{Link: link}), join(session.Config{Link: view})}
	for i := range 12 {
		c := people[random.IntN(2)]
		edit(t, c, bench.Op{Kind: bench.OpSplice, Part: "pc", At: random.IntN(4), Delete: 1, Text: string(rune('a' + i))})
		edit(t, c, bench.Op{Kind: bench.OpMove, Part: "printer", Pos: &bench.Pos{random.IntN(900), i}})
		people[i%3].SetPresence("Someone", fmt.Appendf(nil, `{"playhead":%d}`, random.Int()))
		if i == 6 {
			people[0].Close()
			people[0] = join(session.Config{Link: link, Saved: people[0].Saved()})
		}
		time.Sleep(pause)
	}
	st.Settle(t, people...)
	for _, c := range people {
		if c.Bench().Source() != st.Source(t, view) {
			t.Fatal("a client and the server differ")
		}
		c.Close()
	}
	put(t, link, sample)
}

// usage is what the process holds: the server, its store and the clients.
type usage struct{ goroutines, kibibytes int }

func measure() usage {
	var m runtime.MemStats
	runtime.GC()
	runtime.GC() // The second empties the pools.
	runtime.ReadMemStats(&m)
	return usage{runtime.NumGoroutine(), int(m.HeapAlloc >> 10)}
}

// Each round has a visit to a session that lasts, and one to a session that is made and deleted.
func TestSoak(t *testing.T) {
	base := st.Start(t, server.Config{History: 100, MaxNewSessions: 1e6}).URL()
	link, view := st.Share(t, base, sample)
	random, began, rounds, pause := rand.New(rand.NewPCG(1, 2)), time.Now(), 0, min(*soak, 50*time.Millisecond)
	round := func() {
		visit(t, random, link, view, pause)
		brief, briefView := st.Share(t, base, sample)
		visit(t, random, brief, briefView, pause)
		expect(t, st.Do(t, "DELETE", brief.API(""), brief.Key, ""), 204, "")
		rounds++
	}
	stages := min(4+int(soak.Minutes()), 10)
	var first, now usage
	for stage := 1; stage <= stages; stage++ {
		for round(); time.Since(began) < *soak*time.Duration(stage)/time.Duration(stages); {
			round()
		}
		now = measure()
		if stage == 2 { // By now the history is full, in the long form.
			first = now
		}
		t.Logf("%v, %d rounds: %d goroutines, %d KiB", time.Since(began).Round(time.Second), rounds, now.goroutines, now.kibibytes)
	}
	// Eight clients come and go in a round, so one goroutine left by each would show. The store's cache comes and goes.
	st.Await(t, fmt.Sprintf("usage to fall back to %+v", first), func() bool {
		now = measure()
		return now.goroutines <= first.goroutines+5 && now.kibibytes <= first.kibibytes+12<<10
	})
}
