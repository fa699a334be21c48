package server_test

import (
	"context"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// Each line of protocol.txt is a connection's name, then > and a message that the released server took, or < and one
// that it sent. The edits have every op of protocol 1, and their sums pin the text that each op gives.
func TestTheReleasedProtocolIsSpokenUnchanged(t *testing.T) {
	source := must(os.ReadFile("../bench/testdata/version-1.yaml"))
	link, view := st.Share(t, st.Start(t, server.Config{}).URL(), string(source))
	withKeys := strings.NewReplacer("EDIT-KEY", link.Key, "VIEW-KEY", view.Key)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	conns := map[string]session.Conn{}
	for line := range strings.Lines(string(must(os.ReadFile(releaseFixture + "protocol.txt")))) {
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		name, direction, message := fields[0], fields[1], fields[2]
		var decoded session.Message
		if err := json.Unmarshal([]byte(message), &decoded); err != nil || string(session.Encode(decoded)) != message {
			t.Fatalf("%s is read as %s (%v)", message, session.Encode(decoded), err)
		}
		if conns[name] == nil {
			conns[name] = must(session.Dial(ctx, link.API("/live")))
			t.Cleanup(conns[name].Close)
		}
		if direction == "<" {
			awaitMessage(ctx, t, conns[name], message)
		} else if err := conns[name].Write(ctx, []byte(withKeys.Replace(message))); err != nil {
			t.Fatal(err)
		}
	}
}

// awaitMessage reads up to a message. Only heartbeats and rosters, which come at times of their own, may precede it.
func awaitMessage(ctx context.Context, t *testing.T, conn session.Conn, want string) {
	t.Helper()
	for {
		data, err := conn.Read(ctx)
		got := string(data)
		if got == want {
			return
		}
		if got != "{}" && !strings.HasPrefix(got, `{"roster"`) {
			t.Fatalf("got %s (%v), want %s", got, err, want)
		}
	}
}
