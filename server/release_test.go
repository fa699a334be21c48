package server_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"slices"
	"testing"

	"github.com/strobe/strobe/bench"
	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
	"github.com/strobe/strobe/server/store"
)

// releaseFixture must never be rewritten, since users have folders like it. The release at commit 54d83c8 wrote its
// data folder, under `strobe serve --history 64`. answers.json is what that server then said of each session.
// protocol.txt was recorded from the same release.
const releaseFixture = "testdata/release-1/"

type releasedSession struct {
	Name, ID     string
	EditKey      string   `json:"edit_key"`
	ViewKey      string   `json:"view_key"`
	ReplacedKeys []string `json:"replaced_keys"`
	Deleted      bool
	Bench        string
	History      []store.State
	States       map[uint64]string // The first 8 bytes of the SHA-256 of each kept state, by its seq.
}

func TestTheReleasedBuildsDataFolderOpensWhole(t *testing.T) {
	var sessions []releasedSession
	if err := json.Unmarshal(must(os.ReadFile(releaseFixture+"answers.json")), &sessions); err != nil || len(sessions) == 0 {
		t.Fatalf("read %d sessions: %v", len(sessions), err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(releaseFixture+"data")); err != nil {
		t.Fatal(err)
	}
	base := st.Start(t, server.Config{Data: dir}).URL()
	for _, want := range sessions {
		t.Run(want.Name, func(t *testing.T) {
			link := session.Link{Base: base, ID: want.ID, Key: want.EditKey}
			if want.Deleted {
				expect(t, st.Do(t, "GET", link.API("/bench"), link.Key, ""), http.StatusNotFound, "no such session")
				return
			}
			if got := st.Source(t, link); got != want.Bench {
				t.Errorf("the bench is:\n%s\nwant:\n%s", got, want.Bench)
			}
			checkReleasedKeys(t, link, want)
			checkReleasedHistory(t, link, want)
			checkEditingContinues(t, link, want.History[0].Seq)
		})
	}
}

func checkReleasedKeys(t *testing.T, link session.Link, want releasedSession) {
	if _, view := st.Do(t, "GET", link.API("/links"), link.Key, "").Links(t); view.Key != want.ViewKey {
		t.Errorf("the view key is %s, want %s", view.Key, want.ViewKey)
	}
	expect(t, st.Do(t, "PUT", link.API("/bench"), want.ViewKey, sample), http.StatusForbidden, "view")
	for _, key := range want.ReplacedKeys {
		expect(t, st.Do(t, "GET", link.API("/bench"), key, ""), http.StatusUnauthorized, "replaced")
	}
}

func checkReleasedHistory(t *testing.T, link session.Link, want releasedSession) {
	var got []store.State
	err := json.Unmarshal([]byte(st.Do(t, "GET", link.API("/history"), want.ViewKey, "").Body), &got)
	if err != nil || !slices.Equal(got, want.History) {
		t.Errorf("the history is %v (%v), want %v", got, err, want.History)
	}
	for seq, sum := range want.States {
		state := st.Do(t, "GET", link.API(fmt.Sprint("/bench?at=", seq)), want.ViewKey, "")
		if fmt.Sprintf("%.8x", sha256.Sum256([]byte(state.Body))) != sum {
			t.Errorf("state %d has changed, to:\n%s", seq, state.Body)
		}
	}
}

func checkEditingContinues(t *testing.T, link session.Link, lastSeq uint64) {
	c := st.Join(t, session.Config{Link: link})
	edit(t, c, bench.Op{Kind: bench.OpSet, Key: "title", Text: "Edited today"})
	st.Settle(t, c)
	if got := c.State().Seq; got != lastSeq+1 {
		t.Errorf("the next edit has seq %d, want %d", got, lastSeq+1)
	}
	expect(t, st.Do(t, "GET", link.API("/bench"), link.Key, ""), http.StatusOK, "title: Edited today")
}

// The folder was written by a server of format 1 and must never be written again: users have ones like it.
func TestADataFolderOfFormat1Opens(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/format-1")); err != nil {
		t.Fatal(err)
	}
	link := session.Link{Base: st.Start(t, server.Config{Data: dir}).URL(), ID: "aqvpnap7qmrflwes", Key: "D54OFLBPMZP4UTQTWYN2BLJCVH"}
	view := session.Link{Base: link.Base, ID: link.ID, Key: "YKZEAV2PCXC2YUJMUVKGVKA3I6"}
	if _, got := st.Do(t, "GET", link.API("/links"), link.Key, "").Links(t); got != view {
		t.Errorf("the view link is now %v", got)
	}
	want := "[{4 Ada removed printer} {3 Ada typed in pc} {2  replaced the bench} {1  shared the bench}]"
	if got := fmt.Sprint(history(t, view)); got != want {
		t.Errorf("the history is %s", got)
	}
	expect(t, st.Do(t, "GET", link.API("/bench?at=1"), view.Key, ""), 200, sample)
	c := st.Join(t, session.Config{Link: link})
	edit(t, c, typing(0, "x"))
	st.Settle(t, c)
	if c.Bench().Title != "t1" || c.Bench().Part("pc").Script() != "xéhalf typed (" || len(c.Bench().Parts) != 1 {
		t.Errorf("the bench is:\n%s", c.Bench().Source())
	}
}
