package server_test

import (
	"fmt"
	"net"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	natsd "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

func startNATS(t *testing.T, options natsd.Options) *natsd.Server {
	t.Helper()
	options.Host, options.Port, options.JetStream, options.StoreDir, options.NoSigs = "127.0.0.1", -1, true, t.TempDir(), true
	node := must(natsd.NewServer(&options))
	node.Start()
	t.Cleanup(func() {
		node.Shutdown()
		node.WaitForShutdown()
	})
	if !node.ReadyForConnections(30 * time.Second) {
		t.Fatal("NATS did not start")
	}
	return node
}

func startCluster(t *testing.T) (nodes []*natsd.Server) {
	var routes []*url.URL
	var ports []int
	for range 3 {
		l := must(net.Listen("tcp", "127.0.0.1:0"))
		routes, ports = append(routes, &url.URL{Scheme: "nats", Host: l.Addr().String()}), append(ports, l.Addr().(*net.TCPAddr).Port)
		_ = l.Close()
	}
	for i, port := range ports {
		nodes = append(nodes, startNATS(t, natsd.Options{
			ServerName: fmt.Sprint("n", i), Routes: routes, Cluster: natsd.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: port},
		}))
	}
	return nodes
}

// typeThrough has each client type letters of its own while something happens, and for a while after.
func typeThrough(t *testing.T, first rune, event func(), clients ...*session.Client) (typed string) {
	var happening sync.WaitGroup
	for i := range 60 {
		if i == 20 {
			happening.Go(event)
		}
		for _, c := range clients {
			edit(t, c, typing(0, string(first)))
			typed += string(first)
			first++
		}
		time.Sleep(3 * time.Millisecond)
	}
	happening.Wait()
	return typed
}

func TestTwoServersOnAClusterLoseNothingWhenANodeOrAServerStops(t *testing.T) {
	nodes := startCluster(t)
	a, b := st.Start(t, server.Config{NATS: nodes[0].ClientURL()}), st.Start(t, server.Config{NATS: nodes[1].ClientURL()})
	onA, _ := st.Share(t, a.URL(), sample)
	onB := onA
	onB.Base = b.URL()
	ada, bob := st.Join(t, session.Config{Link: onA, Name: "Ada"}), st.Join(t, session.Config{Link: onB, Name: "Bob"})
	ada.SetPresence("Ada", []byte("7"))
	awaitPeers(t, bob, session.Peer{ID: ada.State().Self, Name: "Ada", CanEdit: true, State: []byte("7")})
	awaitPeers(t, ada, session.Peer{ID: bob.State().Self, Name: "Bob", CanEdit: true})

	var leader *natsd.Server
	for _, node := range nodes {
		if node.JetStreamIsStreamLeader(natsd.DEFAULT_GLOBAL_ACCOUNT, "STROBE") {
			leader = node
		}
	}
	typed := typeThrough(t, firstIdeograph, leader.Shutdown, ada, bob)
	st.Settle(t, ada, bob)

	typed += typeThrough(t, firstIdeograph+lettersPerClient, a.Close, ada, bob)
	ada.Close()
	ada = st.Open(t, session.Config{Link: onB, Saved: ada.Saved()}) // As a load balancer would send her.
	st.Settle(t, ada, bob)

	// A third server has only the cluster to go by.
	onC := onA
	onC.Base = st.Start(t, server.Config{NATS: nodes[0].ClientURL() + "," + nodes[1].ClientURL()}).URL()
	source := st.Source(t, onC)
	if ada.Bench().Source() != source || bob.Bench().Source() != source {
		t.Errorf("Ada has:\n%s\nBob:\n%s\nand the cluster:\n%s", ada.Bench().Source(), bob.Bench().Source(), source)
	}
	for _, letter := range typed {
		if n := strings.Count(source, string(letter)); n != 1 {
			t.Errorf("the keystroke %q is there %d times", letter, n)
		}
	}
	fresh, _ := st.Do(t, "POST", onC.API("/keys"), onC.Key, "").Links(t)
	awaitStatus(t, bob, session.Gone)
	fresh.Base = b.URL()
	bob = st.Join(t, session.Config{Link: fresh})
	expect(t, st.Do(t, "DELETE", onC.API(""), fresh.Key, ""), 204, "")
	awaitStatus(t, bob, session.Gone)
}

func TestAFullDiskRefusesAnEditAndTheClientKeepsIt(t *testing.T) {
	config := server.Config{Data: t.TempDir()}
	s := st.Start(t, config)
	link, _ := st.Share(t, s.URL(), sample)
	s = restart(t, s, server.Config{Data: config.Data, MinFree: 1 << 62})
	expect(t, st.Do(t, "PUT", link.API("/bench"), link.Key, titled(1)), 507, "disk is full")
	expect(t, st.Do(t, "POST", s.URL()+"api/sessions", "", sample), 507, "disk is full")
	c := st.Join(t, session.Config{Link: link})
	edit(t, c, typing(0, "x"))
	awaitRefusal(t, c, "disk is full")
	if c.State().Pending != 1 || st.Source(t, link) != sample {
		t.Errorf("got %+v and:\n%s", c.State(), st.Source(t, link))
	}
	restart(t, s, config)
	st.Settle(t, c)
	expect(t, st.Do(t, "GET", link.API("/bench"), link.Key, ""), 200, "xhalf")
}

func TestARestoredBackupTakesOpenTabsBackWithIt(t *testing.T) {
	config, backup := server.Config{Data: t.TempDir()}, t.TempDir()
	s := st.Start(t, config)
	link, _ := st.Share(t, s.URL(), sample)
	s.Close()
	if err := os.CopyFS(backup, os.DirFS(config.Data)); err != nil {
		t.Fatal(err)
	}
	s = restart(t, s, config)
	put(t, link, titled("lost"))
	c := st.Join(t, session.Config{Link: link})
	c.Close()

	restart(t, s, server.Config{Data: backup})
	put(t, link, titled("new")) // Its seq is the one that the tab has.
	c = st.Join(t, session.Config{Link: link, Saved: c.Saved()})
	if c.Bench().Source() != titled("new") {
		t.Errorf("the tab has:\n%s", c.Bench().Source())
	}
}

func TestOutsideNATSLimitsAreClearRefusals(t *testing.T) {
	node := startNATS(t, natsd.Options{JetStreamMaxStore: 300 << 10, MaxPayload: 200 << 10})
	base := st.Start(t, server.Config{NATS: node.ClientURL()}).URL()
	link, _ := st.Share(t, base, sample)
	putOf := func(size int) st.Answer {
		return st.Do(t, "PUT", link.API("/bench"), link.Key, sample+"#"+strings.Repeat("x", size))
	}
	expect(t, putOf(250<<10), 413, "too large")
	a := putOf(100 << 10)
	for i := 0; a.Status == 200 && i < 5; i++ {
		a = putOf(100<<10 + i)
	}
	expect(t, a, 507, "full")
	node.Shutdown()
	expect(t, st.Do(t, "GET", base+"healthz", "", ""), 503, "store")
}

func TestAnUnknownFormatIsRefused(t *testing.T) {
	node := startNATS(t, natsd.Options{})
	conn := must(nats.Connect(node.ClientURL()))
	defer conn.Close()
	must(must(jetstream.New(conn)).CreateStream(t.Context(), jetstream.StreamConfig{Name: "STROBE", Metadata: map[string]string{"strobe-format": "2"}}))
	if _, err := server.Start(t.Context(), server.Config{NATS: node.ClientURL()}); err == nil || !strings.Contains(err.Error(), `format "2"`) {
		t.Errorf("got %v", err)
	}
}
