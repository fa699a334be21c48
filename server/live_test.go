package server_test

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// rawClient speaks the protocol without the client, which would not send most of what these tests do.
type rawClient struct {
	t       *testing.T
	conn    session.Conn
	welcome *session.Welcome
}

func connect(t *testing.T, link session.Link) *rawClient {
	t.Helper()
	conn, err := session.Dial(t.Context(), link.API("/live"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	w := &rawClient{t: t, conn: conn}
	w.welcome = w.ask(fmt.Sprintf(`{"hello":{"protocol":1,"key":%q,"secret":%q}}`, link.Key, rand.Text())).Welcome
	return w
}

// ask sends a message, and returns the next that is not presence or a beat.
func (w *rawClient) ask(message string) (m session.Message) {
	w.t.Helper()
	ctx, cancel := context.WithTimeout(w.t.Context(), 30*time.Second)
	defer cancel()
	err := w.conn.Write(ctx, []byte(message))
	for err == nil && m.Welcome == nil && m.Edit == nil && m.Refusal == nil {
		var data []byte
		if data, err = w.conn.Read(ctx); err == nil {
			err = json.Unmarshal(data, &m)
		}
	}
	if err != nil {
		w.t.Fatalf("%.100s: %v", message, err)
	}
	return m
}

func (w *rawClient) refused(message string, code session.Code, text string) {
	w.t.Helper()
	if m := w.ask(message); m.Refusal == nil || m.Refusal.Code != code || !strings.Contains(m.Refusal.Text, text) {
		w.t.Errorf("%.200s: got %.300s, want %s with %q", message, session.Encode(m), code, text)
	}
}

func proposal(ops string) string {
	return fmt.Sprintf(`{"edit":{"author":"A","from":1,"n":1,"base":1,"ops":[%s]}}`, ops)
}

const keystroke = `{"op":"splice","part":"pc","text":"x"}`

func TestMalformedMessagesAreRefusedAndChangeNothing(t *testing.T) {
	link, view := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	connect(t, view).refused(proposal(keystroke), "invalid", "view")
	w := connect(t, link)
	for message, text := range map[string]string{
		`not JSON`:                 "malformed",
		`{}`:                       "must hold",
		`{"edit":{"ops":[{}]}}`:    "needs an author",
		proposal(``):               "no ops",
		proposal(`null`):           "unknown op",
		proposal(`{"op":"act"}`):   "no action",
		proposal(`{"op":"link"}`):  "needs ends",
		proposal(`{"op":"set"}`):   "not a setting",
		proposal(`{"colour":"x"}`): "unknown field",

		proposal(keystroke + `,{"op":"explode"}`):                                                  "unknown op",
		proposal(keystroke + `,{"op":"replace","text":"version: 1"}`):                              "only op",
		proposal(strings.Repeat(keystroke+",", 256) + keystroke):                                   "256 splices",
		proposal(`{"op":"splice","part":"pc","at":-1}`):                                            "outside",
		proposal(`{"op":"splice","part":"pc","at":99,"text":"x"}`):                                 "outside",
		proposal(`{"op":"splice","part":"printer","text":"x"}`):                                    "unknown key",
		proposal(`{"op":"move","part":"pc","pos":"here"}`):                                         "malformed",
		proposal(`{"op":"add","part":"p","text":"{type: pc, script_file: a.star}"}`):               "script_file",
		proposal(`{"op":"splice","part":"pc","text":"` + strings.Repeat("x", 1<<20) + `"}`):        "1 MiB",
		`{"presence":{"state":"` + strings.Repeat("x", 2048) + `"}}`:                               "2048 bytes",
		`{"edit":{"author":"A","from":1,"n":1,"base":2,"ops":[{"op":"remove","part":"printer"}]}}`: "base",
	} {
		w.refused(message, "invalid", text)
	}
	w.refused(proposal(strings.Repeat(" ", 4<<20)), "invalid", "4096 KiB")
	if got := st.Source(t, link); got != sample || len(history(t, link)) != 1 {
		t.Errorf("the bench is now:\n%s", got)
	}
}

func TestALateSpliceIsTransformedAndARepeatedOneIsNotStored(t *testing.T) {
	link, _ := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	w := connect(t, link)
	w.ask(proposal(`{"op":"splice","part":"pc","text":"😀é"}`))
	late := strings.Replace(proposal(`{"op":"splice","part":"pc","at":4,"text":"!"}`), `"A"`, `"B"`, 1)
	if e := w.ask(late).Edit; e == nil || e.Seq != 3 || e.Ops[0].At != 6 {
		t.Errorf("got %+v", e)
	}
	w.refused(late, "retry", "")
	if got := st.Join(t, session.Config{Link: link}).Bench().Part("pc").Script(); got != "😀éhalf! typed (" {
		t.Errorf("the script is %q", got)
	}
}

func TestAViewerSeesEditsAndPresenceButCannotEdit(t *testing.T) {
	link, view := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	var changes atomic.Int64
	teacher := st.Join(t, session.Config{Link: link, Name: "Ada"})
	pupil := st.Join(t, session.Config{Link: view, OnChange: func() { changes.Add(1) }})
	if pupil.Edit([]bench.Op{typing(0, "x")}) == nil || pupil.State().CanEdit {
		t.Error("a viewer could edit")
	}
	for i := range 1000 {
		teacher.SetPresence("Ada", fmt.Appendf(nil, `{"playhead":%d}`, i))
	}
	pupil.SetPresence("Bob", []byte(`[1]`))
	awaitPeers(t, pupil, session.Peer{ID: teacher.State().Self, Name: "Ada", CanEdit: true, State: []byte(`{"playhead":999}`)})
	awaitPeers(t, teacher, session.Peer{ID: pupil.State().Self, Name: "Bob", State: []byte(`[1]`)})
	if n := changes.Load(); n < 2 || n > 500 {
		t.Errorf("the viewer was told of %d changes", n)
	}
	put(t, link, titled(1))
	st.Await(t, "the new bench", func() bool { return pupil.Bench().Source() == titled(1) })
	teacher.Close()
	awaitPeers(t, pupil)
}

// So much presence takes several flushes.
func TestEveryViewerInAClassGetsATurn(t *testing.T) {
	link, view := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	teacher := st.Join(t, session.Config{Link: link})
	var class []*session.Client
	for range 40 {
		class = append(class, st.Join(t, session.Config{Link: view}))
	}
	state := `"` + strings.Repeat("x", 2000) + `"`
	for _, c := range class {
		c.SetPresence("", []byte(state))
	}
	st.Await(t, "every viewer's state", func() bool { return strings.Count(string(session.Encode(teacher.Peers())), state) == 40 })
}

func awaitPeers(t *testing.T, c *session.Client, peers ...session.Peer) {
	t.Helper()
	want := string(session.Encode(peers))
	st.Await(t, "the peers "+want, func() bool { return string(session.Encode(c.Peers())) == want })
}

func unplugged(context.Context, string) (session.Conn, error) { return nil, errors.New("no network") }

// With few edits missed the client gets those; with many it gets the bench.
func TestOfflineEditsSurviveAReloadAndMergeOnce(t *testing.T) {
	for _, missed := range []int{2, 300} {
		config := server.Config{Data: t.TempDir()}
		s := st.Start(t, config)
		link, _ := st.Share(t, s.URL(), "version: 1\nparts:\n  pc: {type: pc, script: \"one\\ntwo\\nthree\"}\n")
		ada, bob := st.Join(t, session.Config{Link: link}), st.Join(t, session.Config{Link: link})
		ada.Close()
		ada = st.Open(t, session.Config{Link: link, Saved: ada.Saved(), Dial: unplugged})
		awaitStatus(t, ada, session.Offline)
		edit(t, ada, typing(6, "-"))
		for range missed {
			edit(t, bob, typing(0, "b"), bench.Op{Kind: bench.OpMove, Part: "pc"})
		}
		edit(t, bob, typing(missed+13, "!"))
		st.Settle(t, bob)
		s = restart(t, s, config)

		saved := session.Config{Link: link, Saved: ada.Saved()}
		first, second := st.Open(t, saved), st.Open(t, saved)
		st.Settle(t, first, second, bob)
		late := st.Join(t, saved)
		st.Settle(t, late, first, second, bob)
		for _, c := range []*session.Client{late, first, second, bob} {
			if got, want := c.Bench().Part("pc").Script(), strings.Repeat("b", missed)+"one\ntw-o\nthree!"; got != want {
				t.Errorf("%d missed: got %q, want %q", missed, got, want)
			}
		}
		s.Close()
	}
}

func TestATabOfAnotherBuildIsAskedToReload(t *testing.T) {
	page := fstest.MapFS{"index.html": {}, "build.txt.gz": {Data: zipped("new\n")}}
	link, _ := st.Share(t, st.Start(t, server.Config{Page: page}).URL(), sample)
	st.Join(t, session.Config{Link: link, Build: "new"})
	old := st.Open(t, session.Config{Link: link, Build: "old"})
	awaitStatus(t, old, session.Outdated)
	awaitRefusal(t, old, "reload")
}

func TestClientsPastALimitAreToldAndGetInLater(t *testing.T) {
	for text, config := range map[string]server.Config{
		"server is at its limit of 1": {MaxClients: 1}, "session is at its limit of 1": {MaxSessionClients: 1},
		"address is at its limit of 1": {MaxAddressClients: 1},
	} {
		link, _ := st.Share(t, st.Start(t, config).URL(), sample)
		first, second := st.Join(t, session.Config{Link: link}), st.Open(t, session.Config{Link: link})
		awaitRefusal(t, second, text)
		first.Close()
		awaitStatus(t, second, session.Live)
	}
}

func TestEditsPastTheRateWaitAndAreNotLost(t *testing.T) {
	link, _ := st.Share(t, st.Start(t, server.Config{MaxRate: 2}).URL(), sample)
	c := st.Join(t, session.Config{Link: link})
	n := 0
	for ; c.State().Refusals == 0 && n < 200; n++ {
		edit(t, c, bench.Op{Kind: bench.OpSet, Key: "title", Text: fmt.Sprint("t", n)})
		st.Settle(t, c)
	}
	awaitRefusal(t, c, "2 edits a second")
	if got := len(history(t, link)); got != n+1 {
		t.Errorf("%d edits gave %d states", n, got)
	}
}

func TestAClientThatStopsReadingIsDroppedAndTheRestGoOn(t *testing.T) {
	s := st.Start(t, server.Config{})
	link, view := st.Share(t, s.URL(), sample)
	deaf := connect(t, view)
	reader := st.Join(t, session.Config{Link: view})
	st.Await(t, "the two to meet", func() bool { return len(reader.Peers()) == 1 })
	for i := 0; len(reader.Peers()) > 0; i++ {
		if i == 100 {
			t.Fatal("it is still there with 100 MB unread")
		}
		_ = deaf.conn.Write(t.Context(), []byte(`{"presence":{}}`)) // On a slow machine it would be dropped as silent.
		source := titled(i) + "#" + strings.Repeat("x", 1_000_000)
		put(t, link, source)
		st.Await(t, "the other to keep up", func() bool { return reader.Bench().Source() == source })
	}
	expect(t, st.Do(t, "GET", s.URL()+"metrics", "", ""), 200, "strobe_slow_clients_total 1\n")
}
