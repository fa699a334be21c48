package server_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

func TestRefusalsAreJSONAndChangeNothing(t *testing.T) {
	base := st.Start(t, server.Config{}).URL()
	link, view := st.Share(t, base, sample)
	other, _ := st.Share(t, base, sample)
	url, crowd := link.API("/bench"), "version: 1\nparts:\n"
	for i := range 129 {
		crowd += fmt.Sprintf("  p%d: {type: printer}\n", i)
	}
	for _, row := range []struct {
		method, url, key, body string
		status                 int
		text                   string
	}{
		{"POST", base + "api/sessions", "", "", 400, "empty"},
		{"POST", base + "api/sessions", "", sample + "  x: {type: printr}\n", 400, "line 6"},
		{"POST", base + "api/sessions", "", crowd, 400, "limit of 128 parts"},
		{"POST", base + "api/sessions", "", sample + "#" + strings.Repeat("x", 1<<20), 413, "1 MiB"},
		{"PUT", url, link.Key, sample + "  x: {type: pc, script_file: a.star}\n", 400, "script_file"},
		{"GET", url, "", "", 401, "Bearer"},
		{"GET", url, other.Key, "", 401, "wrong"},
		{"PUT", url, view.Key, bench.Empty, 403, "view"},
		{"GET", link.API("/links"), view.Key, "", 403, "view"},
		{"POST", link.API("/keys"), view.Key, "", 403, "view"},
		{"DELETE", link.API(""), view.Key, "", 403, "view"},
		{"GET", link.API("/history"), "", "", 401, "key"},
		{"GET", url + "?at=x", view.Key, "", 400, "seq"},
		{"GET", url + "?at=2", view.Key, "", 404, "history"},
		{"GET", base + "api/sessions/nothing/bench", link.Key, "", 404, "no such session"},
		{"GET", base + "api/sessions/*/bench", link.Key, "", 404, "no such session"},
		{"GET", base + "api/other", "", "", 404, "route"},
		{"PATCH", url, link.Key, "", 405, "GET, PUT"},
		{"GET", link.API("/live"), "", "", 400, "websocket"},
	} {
		a := st.Do(t, row.method, row.url, row.key, row.body)
		var refusal struct{ Error string }
		if json.Unmarshal([]byte(a.Body), &refusal) != nil || a.Status != row.status || !strings.Contains(refusal.Error, row.text) {
			t.Errorf("%s %s: got %d %s, want %d with %q", row.method, row.url, a.Status, a.Body, row.status, row.text)
		}
	}
	if got := st.Source(t, view); got != sample {
		t.Errorf("the bench is now:\n%s", got)
	}
}

func TestReplacedKeysStopWorkingAndNoKeyIsKept(t *testing.T) {
	var log bytes.Buffer
	dir := t.TempDir()
	s := st.Start(t, server.Config{Data: dir, Log: slog.New(slog.NewJSONHandler(&log, nil))})
	old, oldView := st.Share(t, s.URL(), sample)
	if e, v := st.Do(t, "GET", old.API("/links"), old.Key, "").Links(t); e != old || v != oldView {
		t.Errorf("the links are now %v and %v", e, v)
	}
	editor, viewer := st.Join(t, session.Config{Link: old}), st.Join(t, session.Config{Link: oldView})
	fresh, freshView := st.Do(t, "POST", old.API("/keys"), old.Key, "").Links(t)
	put(t, fresh, titled("secret"))
	for _, c := range []*session.Client{editor, viewer} {
		awaitStatus(t, c, session.Gone)
		if c.Bench().Source() != sample || c.State().CanEdit {
			t.Errorf("an old key has %+v and:\n%s", c.State(), c.Bench().Source())
		}
	}
	expect(t, st.Do(t, "GET", old.API("/bench"), oldView.Key, ""), 401, "replaced")
	expect(t, st.Do(t, "PUT", old.API("/bench"), old.Key, sample), 401, "replaced")
	expect(t, st.Do(t, "GET", old.API("/bench"), freshView.Key, ""), 200, "tsecret")
	metrics := st.Do(t, "GET", s.URL()+"metrics", "", "")
	expect(t, metrics, 200, "strobe_edits_total 1\n")
	s.Close()

	kept := log.String() + metrics.Body + folderText(t, dir)
	if !strings.Contains(kept, "tsecret") || !strings.Contains(kept, `"msg":"keys replaced"`) {
		t.Fatal("the log or the folder was not read")
	}
	for _, link := range []session.Link{old, oldView, fresh, freshView} {
		if strings.Contains(kept, link.Key) {
			t.Error("a key is in the log, the metrics or the data folder")
		}
	}
}

func folderText(t *testing.T, dir string) (text string) {
	t.Helper()
	err := filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(name)
		text += string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestDeleteEndsASessionAndNoOther(t *testing.T) {
	base := st.Start(t, server.Config{}).URL()
	link, view := st.Share(t, base, sample)
	other, _ := st.Share(t, base, titled(1))
	viewer := st.Join(t, session.Config{Link: view})
	expect(t, st.Do(t, "DELETE", link.API(""), link.Key, ""), 204, "")
	awaitStatus(t, viewer, session.Gone)
	expect(t, st.Do(t, "PUT", link.API("/bench"), link.Key, sample), 404, "deleted")
	expect(t, st.Do(t, "GET", other.API("/bench"), other.Key, ""), 200, "t1")
}

func TestHistoryListsStatesAndGivesEachBack(t *testing.T) {
	link, view := st.Share(t, st.Start(t, server.Config{}).URL(), sample)
	c := st.Join(t, session.Config{Link: link, Name: " Ada\n<L> "})
	sources := []string{sample}
	for _, op := range []bench.Op{typing(0, "a"), typing(1, "b"), {Kind: bench.OpRemove, Part: "printer"}} {
		edit(t, c, op)
		st.Settle(t, c)
		sources = append(sources, c.Bench().Source())
	}
	want := "[{4 Ada <L> removed printer} {3 Ada <L> typed in pc} {1  shared the bench}]"
	if got := fmt.Sprint(history(t, view)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for i, source := range sources {
		if a := st.Do(t, "GET", link.API(fmt.Sprint("/bench?at=", i+1)), view.Key, ""); a.Body != source {
			t.Errorf("state %d is %s, want %s", i+1, a.Body, source)
		}
	}
}

func TestOldHistoryIsCutAndJoiningGetsOnlyTheBench(t *testing.T) {
	config := server.Config{Data: t.TempDir(), History: 100}
	s := st.Start(t, config)
	link, _ := st.Share(t, s.URL(), titled(1))
	for seq := 2; seq <= 400; seq++ {
		put(t, link, titled(seq))
	}
	restart(t, s, config)
	states := history(t, link)
	if len(states) < 100 || len(states) > 100+2*64 || states[0].Seq != 400 {
		t.Fatalf("%d states are kept, up to %d", len(states), states[0].Seq)
	}
	oldest := states[len(states)-1].Seq
	expect(t, st.Do(t, "GET", link.API(fmt.Sprint("/bench?at=", oldest)), link.Key, ""), 200, titled(oldest))
	expect(t, st.Do(t, "GET", link.API(fmt.Sprint("/bench?at=", oldest-1)), link.Key, ""), 404, "history")
	if w := connect(t, link).welcome; w.Bench != titled(400) || len(w.Edits) > 0 {
		t.Errorf("the welcome is %+v", w)
	}
}

func TestAnUnchangedSessionExpires(t *testing.T) {
	link, _ := st.Share(t, st.Start(t, server.Config{Retention: time.Millisecond}).URL(), sample)
	st.Await(t, "the session to expire", func() bool {
		time.Sleep(50 * time.Millisecond)
		return st.Do(t, "GET", link.API("/bench"), link.Key, "").Status == 404
	})
}

func TestRatesAreLimitedForEachAddress(t *testing.T) {
	url := st.Start(t, server.Config{MaxNewSessions: 2, MaxRate: 1, TrustProxy: true}).URL() + "api/sessions"
	from := func(address, method string) st.Answer {
		return st.Do(t, method, url, "", sample, "X-Forwarded-For", address)
	}
	expect(t, from("192.0.2.1", "POST"), 201, "")
	expect(t, from("192.0.2.1", "POST"), 201, "")
	a := from("192.0.2.2, 192.0.2.1", "POST")
	expect(t, a, 429, "2 new sessions an hour")
	if a.Header.Get("Retry-After") == "" {
		t.Error("there is no Retry-After")
	}
	expect(t, from("192.0.2.2", "POST"), 201, "")
	for range 100 {
		a = from("192.0.2.3", "GET")
		if a.Status == 429 {
			break
		}
	}
	expect(t, a, 429, "requests a second")
}
