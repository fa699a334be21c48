package server_test

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/fstest"

	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
)

func TestTheManualIsFoundBehindAProxyThatStripsItsPath(t *testing.T) {
	handler, err := server.Page(fstest.MapFS{
		"index.html": {}, "manual/index.html.gz": {Data: zipped("the manual")}, "manual/page.md": {Data: []byte("<b>")},
	})
	if err != nil {
		t.Fatal(err)
	}
	proxy := httptest.NewServer(http.StripPrefix("/lab", handler))
	defer proxy.Close()
	expect(t, st.Do(t, "GET", proxy.URL+"/lab/manual/", "", ""), 200, "the manual")
	if a := st.Do(t, "GET", proxy.URL+"/lab/manual", "", ""); a.Status != 307 || a.Header.Get("Location") != "manual/" {
		t.Errorf("without its slash: %+v", a)
	}
	expect(t, st.Do(t, "GET", proxy.URL+"/lab/manual/other/", "", ""), 404, "")
	if kind := st.Do(t, "GET", proxy.URL+"/lab/manual/page.md", "", "").Header.Get("Content-Type"); kind != "text/plain; charset=utf-8" {
		t.Errorf("Markdown goes out as %s", kind)
	}
}
