//go:build !js

package page

import (
	"bufio"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

var (
	modelSeeds     = flag.Int("seeds", 12, "how many seeds the model test runs")
	modelFirstSeed = flag.Int("first-seed", 1, "the model test's first seed")
)

// The model is web/src/document/model.js. It runs the page's own document code in Node.js, and this test gives each of
// its tabs a real App, and all of them a real server.
func TestNoTypedMarkerIsLost(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		t.Skip("Node.js is not on the PATH")
	}
	script := filepath.Join(t.TempDir(), "model.mjs")
	built := api.Build(api.BuildOptions{
		EntryPoints: []string{"../../web/src/document/model.js"}, Outfile: script, Write: true,
		Bundle: true, Format: api.FormatESModule, Platform: api.PlatformNode, Sourcemap: api.SourceMapInline,
	})
	if len(built.Errors) > 0 {
		t.Fatal(api.FormatMessages(built.Errors, api.FormatMessagesOptions{}))
	}
	url := servertest.Start(t, server.Config{MaxRate: 1e6, MaxNewSessions: 1e6}).URL()
	model := exec.CommandContext(t.Context(), node, "--enable-source-maps", script, url, strconv.Itoa(*modelFirstSeed), strconv.Itoa(*modelSeeds))
	model.Stderr = os.Stderr
	answers, errIn := model.StdinPipe()
	questions, errOut := model.StdoutPipe()
	if errIn != nil || errOut != nil {
		t.Fatal(errIn, errOut)
	}
	err = model.Start()
	if err != nil {
		t.Fatal(err)
	}

	w := &modelWorld{T: t, tabs: map[int]*modelTab{}}
	w.network.paused.Lock()
	defer w.network.paused.Unlock()
	for decoder := json.NewDecoder(bufio.NewReader(questions)); ; {
		var q modelQuestion
		if decoder.Decode(&q) != nil {
			break
		}
		_, _ = fmt.Fprintln(answers, encode(w.answer(q))) // If the model has ended, Wait says why.
	}
	err = model.Wait()
	if err != nil {
		t.Fatal(err)
	}
}

type modelQuestion struct {
	Ask     string
	Tab     int
	Person  int
	Down    bool
	Text    string
	Request json.RawMessage
}

// modelWorld is the tabs of both people.
type modelWorld struct {
	*testing.T
	tabs    map[int]*modelTab
	network modelNetwork
}

type modelTab struct {
	*App
	person int
	told   map[string]string
}

func (w *modelWorld) answer(q modelQuestion) any {
	tab := w.tabs[q.Tab]
	switch q.Ask {
	case "open":
		tab = &modelTab{App: New(emptyHost{}, nil), person: q.Person, told: map[string]string{}}
		tab.dial = w.network.dialer(q.Person)
		w.tabs[q.Tab] = tab
	case "call":
		var r reply
		_ = json.Unmarshal([]byte(tab.Call(string(q.Request))), &r) // Call writes JSON.
		r.Update = tab.news()
		return r
	case "close":
		tab.Call(`{"do": "reopen", "text": "version: 1"}`)
		delete(w.tabs, q.Tab)
	case "outage":
		w.network.setDown(q.Person, q.Down)
	case "settle":
		return w.settle()
	case "fail":
		w.Error(q.Text)
	case "log":
		w.Log(q.Text)
	}
	return nil
}

// news is the sections that have changed since the model last heard.
func (tab *modelTab) news() json.RawMessage {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	if tab.live.client != nil {
		tab.syncWithSession()
	}
	tab.changedSections(true)
	changed := map[string]json.RawMessage{}
	for _, name := range []string{"document", "unapplied", "session", "scripts", "outline"} {
		if text := tab.outbox.sent[name]; text != tab.told[name] {
			tab.told[name], changed[name] = text, json.RawMessage(text)
		}
	}
	return json.RawMessage(encode(changed))
}

// settle lets messages arrive until every tab that can reach the server is in step with it.
func (w *modelWorld) settle() map[int]json.RawMessage {
	for deadline := time.Now().Add(30 * time.Second); ; {
		w.network.paused.Unlock()
		time.Sleep(500 * time.Microsecond)
		w.network.paused.Lock()
		if w.settled() {
			break
		}
		if time.Now().After(deadline) {
			w.Fatal("the tabs do not settle")
		}
	}
	news := map[int]json.RawMessage{}
	for id, tab := range w.tabs {
		news[id] = tab.news()
	}
	return news
}

func (w *modelWorld) settled() bool {
	seqs := map[string]uint64{}
	for _, tab := range w.tabs {
		tab.mu.Lock()
		tab.checkCourier()
		live := tab.live
		tab.mu.Unlock()
		if live.client == nil || w.network.isDown(tab.person) {
			continue
		}
		state := live.client.State()
		if state.Status == session.Gone {
			continue
		}
		other, shared := seqs[live.config.Link.ID]
		seqs[live.config.Link.ID] = state.Seq
		delivering := live.courier != nil && live.courier.State().Status != session.Gone
		if state.Status != session.Live || state.Pending > 0 || delivering || shared && other != state.Seq {
			return false
		}
	}
	return true
}

// modelNetwork carries the tabs' websockets. What a tab sends goes at once, but nothing arrives while the model acts, so
// edits cross in flight.
type modelNetwork struct {
	paused sync.RWMutex // The model holds it while it acts, and a connection shares it while a message is handled.

	mu    sync.Mutex
	down  [2]bool
	conns [2][]session.Conn
}

func (n *modelNetwork) isDown(person int) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.down[person]
}

func (n *modelNetwork) setDown(person int, down bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.down[person] = down
	if down {
		for _, conn := range n.conns[person] {
			conn.Close()
		}
		n.conns[person] = nil
	}
}

// dialer waits out an outage, which spares the test the client's growing pauses between attempts.
func (n *modelNetwork) dialer(person int) func(context.Context, string) (session.Conn, error) {
	return func(ctx context.Context, url string) (session.Conn, error) {
		for n.isDown(person) && ctx.Err() == nil {
			time.Sleep(2 * time.Millisecond)
		}
		conn, err := session.Dial(ctx, url)
		if err != nil {
			return nil, err
		}
		n.mu.Lock()
		defer n.mu.Unlock()
		n.conns[person] = append(n.conns[person], conn)
		if n.down[person] {
			conn.Close()
		}
		return &modelConn{Conn: conn, paused: &n.paused}, nil
	}
}

type modelConn struct {
	session.Conn
	paused   *sync.RWMutex
	handling bool
}

func (c *modelConn) Read(ctx context.Context) ([]byte, error) {
	c.handled()
	data, err := c.Conn.Read(ctx)
	c.paused.RLock()
	c.handling = true
	return data, err
}

func (c *modelConn) Close() {
	c.handled()
	c.Conn.Close()
}

func (c *modelConn) handled() {
	if c.handling {
		c.paused.RUnlock()
	}
	c.handling = false
}
