//go:build unix

package cli

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	natsd "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server/session"
)

const (
	loadSessions = 100
	loadPeers    = 9 // Besides each session's editor.
	loadClass    = 300
	loadRate     = 5 // Edits a second in each session.
	loadSeconds  = 15
)

type latencies struct {
	mu  sync.Mutex
	all []time.Duration
}

func (l *latencies) add(since time.Time) {
	d := time.Since(since)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.all = append(l.all, d)
}

func (l *latencies) count() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.all)
}

func (l *latencies) ms(percentile int) float64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	slices.Sort(l.all)
	return l.all[len(l.all)*percentile/100].Seconds() * 1000
}

// loadSession is one editor, which is the real client, and peers that only decode what they get: applying each
// edit 1,200 times is work for as many machines.
type loadSession struct {
	editor *session.Client
	mu     sync.Mutex
	made   []time.Time // When each edit was handed to the editor.
}

func newLoadSession(b *testing.B, base string, peers int, into *latencies) *loadSession {
	source, _ := assets.Example("ecp-rle-dma")
	link, view := st.Share(b, base, source)
	s := &loadSession{editor: st.Join(b, session.Config{Link: link})}
	for range peers {
		conn, err := session.Dial(b.Context(), view.API("/live"))
		if err == nil {
			hello := &session.Hello{Protocol: session.Protocol, Key: view.Key, Secret: rand.Text()}
			err = conn.Write(b.Context(), session.Encode(session.Message{Hello: hello}))
		}
		if err != nil {
			b.Fatal(err)
		}
		b.Cleanup(conn.Close)
		go s.listen(conn, into)
	}
	st.Await(b, "the peers to join", func() bool { return len(s.editor.Peers()) == peers })
	return s
}

func (s *loadSession) listen(conn session.Conn, into *latencies) {
	for heard := uint64(0); ; {
		data, err := conn.Read(context.Background())
		if err != nil {
			return
		}
		var m session.Message
		if !bytes.HasPrefix(data, []byte(`{"edit"`)) || json.Unmarshal(data, &m) != nil {
			continue
		}
		s.mu.Lock()
		for ; heard < m.Edit.N; heard++ {
			into.add(s.made[heard])
		}
		s.mu.Unlock()
	}
}

// edit types and moves by turns.
func (s *loadSession) edit(b *testing.B, n int) {
	op := bench.Op{Kind: bench.OpSplice, Part: "pc", Text: "#"}
	if n%2 == 1 {
		op = bench.Op{Kind: bench.OpMove, Part: "pc", Pos: &bench.Pos{n, n}}
	}
	s.mu.Lock()
	s.made = append(s.made, time.Now())
	s.mu.Unlock()
	if err := s.editor.Edit([]bench.Op{op}); err != nil {
		b.Error(err)
	}
}

// bareWriter times a synced write of an edit's size to a JetStream of its own, on the same disk.
func bareWriter(b *testing.B) func(into *latencies) {
	check := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	node, err := natsd.NewServer(&natsd.Options{DontListen: true, NoSigs: true, JetStream: true, StoreDir: b.TempDir(), SyncAlways: true})
	check(err)
	node.Start()
	b.Cleanup(node.Shutdown)
	conn, err := nats.Connect("", nats.InProcessServer(node))
	check(err)
	b.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	check(err)
	_, err = js.CreateStream(b.Context(), jetstream.StreamConfig{Name: "bare"})
	check(err)
	return func(into *latencies) {
		began := time.Now()
		if _, err := js.Publish(b.Context(), "bare", make([]byte, 200)); err != nil {
			b.Error(err)
		}
		into.add(began)
	}
}

// pace calls do so many times a second for the length of the load, starting after a share of its period.
func pace(perSecond int, share float64, do func(n int)) {
	period := time.Second / time.Duration(perSecond)
	start := time.Now().Add(time.Duration(share * float64(period)))
	for n := range perSecond * loadSeconds {
		time.Sleep(time.Until(start.Add(time.Duration(n) * period)))
		do(n)
	}
}

// BenchmarkServeLoad holds 1,000 clients in 100 sessions and a class of 300 on a server in its own process. It
// times each edit from the call of Edit to its arrival at each peer. Run it with -benchtime 1x.
func BenchmarkServeLoad(b *testing.B) {
	var peers, class, idle, busy latencies
	defer debug.SetGCPercent(debug.SetGCPercent(800)) // Real clients do not stop for each other's garbage.
	write := bareWriter(b)
	for range 500 {
		write(&idle)
	}
	p := startServe(b, b.TempDir())
	sessions := []*loadSession{newLoadSession(b, p.url, loadClass, &class)}
	for range loadSessions {
		sessions = append(sessions, newLoadSession(b, p.url, loadPeers, &peers))
	}
	rounds := 0
	for ; b.Loop(); rounds++ {
		var all sync.WaitGroup
		for i, s := range sessions {
			all.Go(func() { pace(loadRate, float64(i)/float64(len(sessions)), func(n int) { s.edit(b, n) }) })
		}
		all.Go(func() {
			pace(loadRate, 0.5, func(n int) { sessions[0].editor.SetPresence("Teacher", fmt.Appendf(nil, `{"playhead":%d}`, n)) })
		})
		all.Go(func() { pace(19, 0, func(int) { write(&busy) }) }) // Out of step with the edits and the playhead.
		all.Wait()
	}
	edits := rounds * loadRate * loadSeconds
	st.Await(b, "every edit to reach every peer", func() bool {
		return peers.count() == edits*loadSessions*loadPeers && class.count() == edits*loadClass
	})
	p.kill()
	peak := float64(p.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // Which alone counts bytes.
		peak *= 1024
	}
	for unit, value := range map[string]float64{
		"ns/op": 0, "server-peak-MB": peak / 1e6,
		"peer-p50-ms": peers.ms(50), "peer-p99-ms": peers.ms(99), "class-p50-ms": class.ms(50), "class-p99-ms": class.ms(99),
		"idle-write-p50-ms": idle.ms(50), "busy-write-p50-ms": busy.ms(50),
		"peer/idle-write": peers.ms(50) / idle.ms(50), "peer/busy-write": peers.ms(50) / busy.ms(50),
	} {
		b.ReportMetric(value, unit)
	}
}
