//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// asCommand makes the test binary the command itself, so that a server can be killed and measured on its own.
const asCommand = "STROBE_TEST_AS_COMMAND"

func init() {
	if os.Getenv(asCommand) != "" {
		os.Exit(executeAsProcess())
	}
}

type serveProcess struct {
	*exec.Cmd
	url string
	log bytes.Buffer
}

func startServe(t testing.TB, dir string) *serveProcess {
	t.Helper()
	p := &serveProcess{Cmd: exec.Command(os.Args[0], "serve", "--addr", "127.0.0.1:0", "--data", dir)}
	p.Env, p.Stderr = append(os.Environ(), asCommand+"=1"), &p.log
	stdout, err := p.StdoutPipe()
	if err == nil {
		err = p.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.kill)
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		p.kill()
		t.Fatalf("the server did not start: %s", &p.log)
	}
	p.url = strings.TrimSpace(line)
	return p
}

func (p *serveProcess) kill() {
	_ = p.Process.Kill() // It may have ended.
	_ = p.Wait()
}

func TestServeKeepsEveryAcknowledgedEditThroughKill9(t *testing.T) {
	dir := t.TempDir()
	p := startServe(t, dir)
	live, _ := st.Share(t, p.url, "version: 1\nparts:\n  pc: {type: pc}\n")
	overHTTP, _ := st.Share(t, p.url, bench.Empty)
	var typed []rune
	var saved []byte
	lastPut := 0
	for round := range 20 {
		c := st.Join(t, session.Config{Link: live, Saved: saved})
		from := c.State().Seq
		var streams sync.WaitGroup
		streams.Go(func() { lastPut = putUntilRefused(overHTTP, lastPut) })
		streams.Go(func() {
			for ; c.State().Status == session.Live; time.Sleep(time.Millisecond) {
				letter := rune(0x4E00 + len(typed)%10000)
				if c.Edit([]bench.Op{{Kind: bench.OpSplice, Part: "pc", At: len(typed), Text: string(letter)}}) == nil {
					typed = append(typed, letter)
				}
			}
		})
		st.Await(t, "edits to flow", func() bool { return c.State().Seq > from+5 })
		time.Sleep(rand.N(40 * time.Millisecond))
		p.kill()
		streams.Wait()
		c.Close()
		saved = c.Saved()
		acknowledged := string(typed[:len(typed)-c.State().Pending])

		p = startServe(t, dir)
		live.Base, overHTTP.Base = p.url, p.url
		if script := fetch(t, live).Part("pc").Script(); !strings.HasPrefix(script, acknowledged) {
			t.Fatalf("round %d: %q was acknowledged, and %q is there", round, acknowledged, script)
		}
		// The PUT under way may have been stored too.
		if title := fetch(t, overHTTP).Title; lastPut > 0 && title != fmt.Sprint(lastPut) && title != fmt.Sprint(lastPut+1) {
			t.Fatalf("round %d: PUT %d was acknowledged, and %q is there", round, lastPut, title)
		}
	}
	st.Settle(t, st.Join(t, session.Config{Link: live, Saved: saved}))
	if script := fetch(t, live).Part("pc").Script(); script != string(typed) || lastPut == 0 {
		t.Errorf("after %d PUTs: %q was typed, and %q is there", lastPut, string(typed), script)
	}
}

func fetch(t *testing.T, link session.Link) *bench.Bench {
	t.Helper()
	b, err := fetchBench(t.Context(), parts.Builtin, link.URL())
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// putUntilRefused counts up in the bench's title, and returns the last number that was acknowledged.
func putUntilRefused(link session.Link, n int) int {
	for ; ; n++ {
		request, _ := http.NewRequest(http.MethodPut, link.API("/bench"), strings.NewReader(fmt.Sprintf("version: 1\ntitle: %d", n+1)))
		request.Header.Set("Authorization", "Bearer "+link.Key)
		response, err := http.DefaultClient.Do(request)
		if err != nil || response.Body.Close() != nil || response.StatusCode != http.StatusOK {
			return n
		}
	}
}

func TestServeOwnsItsFolderAndStopsCleanlyOnSIGTERM(t *testing.T) {
	dir := t.TempDir()
	p := startServe(t, dir)
	if o := strobe(t, "", "serve", "--addr", "127.0.0.1:0", "--data", dir); o.status != ExitBadInput || o.stdout != "" || !strings.Contains(o.stderr, "in use by another server") {
		t.Errorf("a second server gave %+v", o)
	}
	link, _ := st.Share(t, p.url, bench.Empty)
	c := st.Join(t, session.Config{Link: link})
	if err := p.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := p.Wait(); err != nil || !strings.Contains(p.log.String(), `"msg":"stopped"`) {
		t.Errorf("it ended with %v and logged %s", err, &p.log)
	}
	for line := range bytes.Lines(p.log.Bytes()) {
		if !json.Valid(line) {
			t.Errorf("the log has the line %q", line)
		}
	}
	st.Await(t, "the client to notice", func() bool { return c.State().Status == session.Offline })
}

func TestServeRefusesBadFlags(t *testing.T) {
	for _, flag := range []string{"--max-clients=0", "--retention=-1h", "--public-url=example.org", "--allow-origin=ftp://example.org"} {
		name, _, _ := strings.Cut(flag, "=")
		if o := strobe(t, "", "serve", "--addr", "127.0.0.1:0", "--data", t.TempDir(), flag); o.status != ExitBadInput || !strings.Contains(o.stderr, name) {
			t.Errorf("%s gave %+v", flag, o)
		}
	}
}

func TestRunTakesASessionsLink(t *testing.T) {
	source, _ := assets.Example("hello-printer")
	_, view := st.Share(t, st.Start(t, server.Config{}).URL(), source)
	want := strobe(t, "", "run", "hello-printer", "--json").stdout
	if o := strobe(t, "", "run", view.URL(), "--json"); o.status != 0 || o.stdout != want {
		t.Errorf("got %+v; want %q", o, want)
	}
	if o := strobe(t, "", "run", view.URL()+"X"); o.status != ExitBadInput || !strings.Contains(o.stderr, "key is wrong") || strings.Contains(o.stderr, view.Key) {
		t.Errorf("a wrong key gave %+v", o)
	}
}

// executeAsProcess makes the test binary act as the strobe command.
func executeAsProcess() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return Execute(ctx, parts.Builtin, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}
