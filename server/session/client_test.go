package session

import (
	"context"
	_ "embed"
	"errors"
	"strings"
	"testing"
)

//go:embed testdata/saved-v1.json
var savedV1 string

func openOffline(t *testing.T, link Link, saved string) *Client {
	c := Open(Config{Link: link, Saved: []byte(saved), Dial: func(context.Context, string) (Conn, error) {
		return nil, errors.New("there is no network")
	}})
	t.Cleanup(c.Close)
	return c
}

func TestSavedVersion1OpensOffline(t *testing.T) {
	c := openOffline(t, Link{ID: "abc", Key: "KEY"}, savedV1)
	if s, pc := c.State(), c.Bench().Part("pc"); pc.Script() != "pass # é" || pc.Pos == nil || s.Pending != 2 || !s.CanEdit || s.Seq != 7 {
		t.Errorf("got %+v and:\n%s", s, c.Bench().Source())
	}
	if got := string(c.Saved()); got != strings.TrimSpace(savedV1) {
		t.Errorf("it is saved again as %s", got)
	}
}

func TestSavedEditsWaitUnseenUnderAnotherKey(t *testing.T) {
	c := openOffline(t, Link{ID: "abc", Key: "OTHER"}, savedV1)
	if c.State().CanEdit || c.Bench().Part("pc").Script() != "pass" || !strings.Contains(string(c.Saved()), "# é") {
		t.Errorf("got %+v and %s", c.State(), c.Saved())
	}
}

func TestASaveThatCannotBeUsedIsReported(t *testing.T) {
	for want, saved := range map[string]string{
		"damaged":         savedV1[:40],
		"version is 2":    strings.Replace(savedV1, `"version":1`, `"version":2`, 1),
		"another session": strings.Replace(savedV1, "abc", "xyz", 1),
		"outside":         strings.Replace(savedV1, `"at":4`, `"at":-4`, 1),
	} {
		c := openOffline(t, Link{ID: "abc", Key: "KEY"}, saved)
		if s := c.State(); c.Bench() != nil || s.Refusals != 1 || !strings.Contains(s.Refusal, want) {
			t.Errorf("want a refusal with %q, got %+v", want, s)
		}
	}
}

func TestParseLink(t *testing.T) {
	for url, base := range map[string]string{
		"http://127.0.0.1:1284/?s=abc#k=SECRET":                  "http://127.0.0.1:1284/",
		"https://example.org?s=abc#k=SECRET":                     "https://example.org/",
		"https://example.org/a%20b/c/?x=1&s=abc#t=2&k=SECRET":    "https://example.org/a%20b/c/",
		"https://example.org/strobe/index.html?s=abc#k=SECRET":   "https://example.org/strobe/",
		"https://example.org/?s=abc":                             "",
		"https://example.org/?s=../x#k=SECRET":                   "",
		"ftp://example.org/?s=abc#k=SECRET":                      "",
		"https://example.org:port/?s=abc#k=SECRET":               "",
		"https://example.org/?s=abc#k=SECRET%0D%0AX-Header:%20x": "",
	} {
		link, err := ParseLink(" " + url + "\n")
		if base == "" && (err == nil || strings.Contains(err.Error(), "SECRET")) || base != "" && link != (Link{base, "abc", "SECRET"}) {
			t.Errorf("%q: got %+v, %v", url, link, err)
		}
	}
}
