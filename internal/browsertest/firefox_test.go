//go:build !js

package browsertest

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// firefox is one tab of Firefox, driven by WebDriver BiDi: https://www.w3.org/TR/webdriver-bidi/.
type firefox struct {
	*testing.T
	ctx     context.Context
	conn    *websocket.Conn
	context string
	serial  int
}

type object = map[string]any

func firefoxPath(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("FIREFOX"), "firefox-esr", "firefox"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("Firefox is not on the PATH, and FIREFOX does not name it")
	return ""
}

// firefoxProfile sends all that Firefox would ask of other hosts to a server of the test's, which refuses it.
func firefoxProfile(t *testing.T) string {
	t.Helper()
	sink, _ := url.Parse(site(t, http.NotFoundHandler())) // The URL is valid.
	preferences := object{
		"network.proxy.type": 1, "network.proxy.failover_direct": false, "network.proxy.allow_bypass": false,
		"network.proxy.http": sink.Hostname(), "network.proxy.http_port": json.Number(sink.Port()),
		"network.proxy.ssl": sink.Hostname(), "network.proxy.ssl_port": json.Number(sink.Port()),
		"network.dns.disablePrefetch": true, "network.trr.mode": 5, "ui.prefersReducedMotion": 1, "webgl.disabled": true,
	}
	var lines strings.Builder
	for name, value := range preferences {
		encoded, _ := json.Marshal(value)
		fmt.Fprintf(&lines, "user_pref(%q, %s);\n", name, encoded)
	}
	profile := t.TempDir()
	if err := os.WriteFile(filepath.Join(profile, "user.js"), []byte(lines.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return profile
}

func launchFirefox(t *testing.T) *firefox {
	t.Helper()
	path, profile := firefoxPath(t), firefoxProfile(t)
	ctx, cancel := context.WithTimeout(context.Background(), 8*time.Minute)
	f := &firefox{T: t, ctx: ctx}
	cmd := exec.CommandContext(ctx, path, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0")
	cmd.Env = append(os.Environ(), "HOME="+profile)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 10 * time.Second
	log, err := cmd.StderrPipe()
	f.must(err)
	f.must(cmd.Start())
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait() // It was interrupted.
	})

	address := ""
	for lines := bufio.NewScanner(log); address == "" && lines.Scan(); {
		_, address, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	f.conn, _, err = websocket.Dial(ctx, address+"/session", nil) //nolint:bodyclose // The library closes it.
	f.must(err)
	f.conn.SetReadLimit(-1)
	f.command(nil, "session.new", object{"capabilities": object{}})
	var opened struct{ Context string }
	f.command(&opened, "browsingContext.create", object{"type": "tab"})
	f.context = opened.Context
	f.command(nil, "browsingContext.setViewport", object{"context": f.context, "viewport": object{"width": 1440, "height": 900}})
	return f
}

func (f *firefox) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *firefox) command(result any, method string, params object) {
	f.Helper()
	f.serial++
	f.must(wsjson.Write(f.ctx, f.conn, object{"id": f.serial, "method": method, "params": params}))
	var answer struct {
		ID             int
		Error, Message string
		Result         json.RawMessage
	}
	for answer.ID != f.serial {
		f.must(wsjson.Read(f.ctx, f.conn, &answer))
	}
	if answer.Error != "" {
		f.Fatalf("%s: %s: %s", method, answer.Error, answer.Message)
	}
	if result != nil {
		f.must(json.Unmarshal(answer.Result, result))
	}
}

func (f *firefox) visit(url string) {
	f.Helper()
	f.command(nil, "browsingContext.navigate", object{"context": f.context, "url": url, "wait": "complete"})
}

// value awaits an expression that gives a string.
func (f *firefox) value(expression string) string {
	f.Helper()
	var outcome struct {
		Result           struct{ Value string }
		ExceptionDetails *struct{ Text string }
	}
	f.command(&outcome, "script.evaluate", object{"expression": expression, "target": object{"context": f.context}, "awaitPromise": true})
	if outcome.ExceptionDetails != nil {
		f.Fatalf("%s: %s", expression, outcome.ExceptionDetails.Text)
	}
	return outcome.Result.Value
}

// await waits for an expression's string to hold a text, and returns the string.
func (f *firefox) await(expression, want string) string {
	f.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
		got := f.value(expression)
		if strings.Contains(got, want) {
			return got
		}
		if time.Now().After(deadline) {
			f.Fatalf("%s is %q, without %q", expression, got, want)
		}
	}
}

func (f *firefox) press(selector string) {
	f.Helper()
	var box draw.Rect
	f.must(json.Unmarshal([]byte(f.value(fmt.Sprintf(
		`(e => (e.scrollIntoView({block: "nearest"}), JSON.stringify(e.getBoundingClientRect())))(document.querySelector(%q))`, selector))), &box))
	clicks := []object{
		{"type": "pointerMove", "x": int(box.Centre().X), "y": int(box.Centre().Y)},
		{"type": "pointerDown", "button": 0},
		{"type": "pointerUp", "button": 0},
	}
	f.command(nil, "input.performActions", object{"context": f.context, "actions": []object{{"type": "pointer", "id": "mouse", "actions": clicks}}})
}

func TestFirefoxRunsKeepsSharesAndEmbeds(t *testing.T) {
	strobe := serve(t, server.Config{})
	f := launchFirefox(t)
	native := example(t, "ecp-rle-dma").Result().Hash
	f.visit(strobe)
	if got := f.value(`strobe.runToEnd().then(end => end.hash)`); got != native {
		t.Errorf("the main example has the hash %s, and natively %s", got, native)
	}
	if tooOld := f.value(`document.getElementById("too-old")?.textContent ?? ""`); tooOld != "" {
		t.Error(tooOld)
	}

	f.press(`[data-part="multimeter"]`)
	mine := f.await(`strobe.source()`, "type: multimeter")
	f.visit(f.await(`location.href`, "?draft="))
	if got := f.value(`strobe.ready.then(strobe.source)`); got != mine {
		t.Errorf("after a reload the draft is\n%s", got)
	}

	f.press("#share")
	view, err := session.ParseLink(f.await(`document.querySelector('input[name="view"]')?.value ?? ""`, "#k="))
	f.must(err)
	f.await(`document.getElementById("connection").textContent`, "Live")
	if got := servertest.Source(t, view); got != mine {
		t.Errorf("the session has\n%s", got)
	}

	f.visit(site(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprintf(w, `<!doctype html><script type="module" src="%sembed.js"></script><strobe-bench session=%q></strobe-bench>`, strobe, view.URL())
	})))
	f.press("strobe-bench")
	if got := f.value(`(bench => bench.ready.then(() => bench.source()))(document.querySelector("strobe-bench"))`); got != mine {
		t.Errorf("the embed shows\n%s", got)
	}
}
