// Package servertest starts whole servers for tests, and uses them as people do.
package servertest

import (
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// awaitTimeout outlasts an election in a cluster on a busy machine.
const awaitTimeout = 45 * time.Second

// Start runs a server until the test ends. Unless the config says otherwise it is on a free port of loopback,
// with a temporary data folder.
func Start(t testing.TB, config server.Config) *server.Server {
	t.Helper()
	http.DefaultClient.CloseIdleConnections() // One that was kept could be to an earlier server at this address.
	if config.Data == "" {
		config.Data = t.TempDir()
	}
	s, err := server.Start(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// Answer is an HTTP response, read whole.
type Answer struct {
	Status int
	Header http.Header
	Body   string
}

// Do makes a request, with a key unless that is empty. Headers are names and values in turn.
func Do(t testing.TB, method, url, key, body string, headers ...string) Answer {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	if key != "" {
		request.Header.Set("Authorization", "Bearer "+key)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return Answer{response.StatusCode, response.Header, string(data)}
}

// Links reads the two links in an answer.
func (a Answer) Links(t testing.TB) (edit, view session.Link) {
	t.Helper()
	var urls map[string]string
	_ = json.Unmarshal([]byte(a.Body), &urls) // It fails below.
	edit, editErr := session.ParseLink(urls["edit_url"])
	view, viewErr := session.ParseLink(urls["view_url"])
	if editErr != nil || viewErr != nil {
		t.Fatalf("no links in the answer %d %s", a.Status, a.Body)
	}
	return edit, view
}

// Share makes a session of a bench on the server at base.
func Share(t testing.TB, base, source string) (edit, view session.Link) {
	t.Helper()
	return Do(t, http.MethodPost, base+"api/sessions", "", source).Links(t)
}

// Source is the bench that the server holds.
func Source(t testing.TB, link session.Link) string {
	t.Helper()
	a := Do(t, http.MethodGet, link.API("/bench"), link.Key, "")
	if a.Status != http.StatusOK {
		t.Fatalf("GET bench: %d %s", a.Status, a.Body)
	}
	return a.Body
}

// Open opens a client until the test ends.
func Open(t testing.TB, config session.Config) *session.Client {
	c := session.Open(config)
	t.Cleanup(c.Close)
	return c
}

// Join is Open that waits until the client is live.
func Join(t testing.TB, config session.Config) *session.Client {
	t.Helper()
	c := Open(t, config)
	Await(t, "the client to be live", func() bool { return c.State().Status == session.Live })
	return c
}

// Settle waits until the clients are live, have nothing pending, and have heard of each other's edits.
func Settle(t testing.TB, clients ...*session.Client) {
	t.Helper()
	Await(t, "the clients to settle", func() bool {
		seq := clients[0].State().Seq
		for _, c := range clients {
			if s := c.State(); s.Status != session.Live || s.Pending > 0 || s.Seq != seq {
				return false
			}
		}
		return true
	})
}

// Await waits until something is so.
func Await(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(awaitTimeout); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
