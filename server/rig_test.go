package server_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

const sample = `# A comment.
version: 1
parts:
  pc: {type: pc, script: "half typed ("}   # Another.
  printer: {type: printer}
`

func titled(title any) string { return fmt.Sprintf("%stitle: t%v\n", sample, title) }

func expect(t *testing.T, a st.Answer, status int, text string) {
	t.Helper()
	if a.Status != status || !strings.Contains(a.Body, text) {
		t.Errorf("got %d %.300s, want %d with %q", a.Status, a.Body, status, text)
	}
}

func put(t *testing.T, link session.Link, source string) {
	t.Helper()
	expect(t, st.Do(t, "PUT", link.API("/bench"), link.Key, source), 200, `"seq"`)
}

func edit(t *testing.T, c *session.Client, ops ...bench.Op) {
	t.Helper()
	if err := c.Edit(ops); err != nil {
		t.Fatal(err)
	}
}

func typing(at int, text string) bench.Op {
	return bench.Op{Kind: bench.OpSplice, Part: "pc", At: at, Text: text}
}

func awaitStatus(t *testing.T, c *session.Client, want session.Status) {
	t.Helper()
	st.Await(t, "the status "+string(want), func() bool { return c.State().Status == want })
}

func awaitRefusal(t *testing.T, c *session.Client, text string) {
	t.Helper()
	st.Await(t, "a refusal with "+text, func() bool { return strings.Contains(c.State().Refusal, text) })
}

type state struct {
	Seq          int
	Who, Summary string
}

func history(t *testing.T, link session.Link) (states []state) {
	t.Helper()
	if a := st.Do(t, "GET", link.API("/history"), link.Key, ""); json.Unmarshal([]byte(a.Body), &states) != nil {
		t.Fatalf("history: %d %s", a.Status, a.Body)
	}
	return states
}

// restart stops a server and starts another in its place.
func restart(t *testing.T, s *server.Server, config server.Config) *server.Server {
	t.Helper()
	s.Close()
	config.Addr = strings.Trim(strings.TrimPrefix(s.URL(), "http:"), "/")
	return st.Start(t, config)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
