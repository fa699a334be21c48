package server_test

import (
	"bytes"
	"compress/gzip"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/coder/websocket"

	st "github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

func zipped(text string) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text)) // A buffer takes all.
	_ = w.Close()
	return out.Bytes()
}

var page = fstest.MapFS{"index.html": {Data: []byte("the page")}, "strobe.wasm.gz": {Data: zipped("the module")}}

func TestThePageIsCompressedCacheableAndUnderAPolicy(t *testing.T) {
	base := st.Start(t, server.Config{Page: page}).URL()
	index := st.Do(t, "GET", base+"?s=abc", "", "")
	expect(t, index, 200, "the page")
	if policy := index.Header.Get("Content-Security-Policy"); !strings.Contains(policy, "'wasm-unsafe-eval'") || strings.Contains(policy, "unsafe-inline") {
		t.Errorf("the policy is %q", policy)
	}
	a := st.Do(t, "GET", base+"strobe.wasm", "", "", "Accept-Encoding", "br, gzip;q=0.5")
	if a.Body != string(zipped("the module")) || a.Header.Get("Content-Encoding") != "gzip" || a.Header.Get("Content-Type") != "application/wasm" {
		t.Errorf("got %+v", a)
	}
	if plain := st.Do(t, "GET", base+"strobe.wasm", "", "", "Accept-Encoding", "gzip;q=0"); plain.Body != "the module" {
		t.Errorf("got %+v", plain)
	}
	expect(t, st.Do(t, "GET", base+"strobe.wasm", "", "", "If-None-Match", a.Header.Get("ETag")), 304, "")
	expect(t, st.Do(t, "GET", base+"other.js", "", ""), 404, "")
}

func TestWithoutAPageTheRootSaysHowToBuildIt(t *testing.T) {
	base := st.Start(t, server.Config{Page: fstest.MapFS{}}).URL()
	expect(t, st.Do(t, "GET", base, "", ""), 404, "make build")
	expect(t, st.Do(t, "GET", base+"healthz", "", ""), 200, "ok")
}

func TestOnlyAllowedOriginsMayUseTheAPI(t *testing.T) {
	base := st.Start(t, server.Config{Origins: []string{"https://Course.example:443/"}}).URL()
	link, _ := st.Share(t, base, sample)
	for origin, allowed := range map[string]bool{
		strings.TrimSuffix(base, "/"): true, "https://course.example": true,
		"http://course.example": false, "https://other.example": false, "null": false,
	} {
		a := st.Do(t, "POST", base+"api/sessions", "", sample, "Origin", origin)
		preflight := st.Do(t, "OPTIONS", link.API("/bench"), "", "", "Origin", origin)
		ws, _, err := websocket.Dial(t.Context(), link.API("/live"), &websocket.DialOptions{HTTPHeader: http.Header{"Origin": {origin}}})
		if err == nil {
			_ = ws.CloseNow()
		}
		if (a.Status == 201) != allowed || (err == nil) != allowed || (preflight.Header.Get("Access-Control-Allow-Origin") == origin) != allowed {
			t.Errorf("%s: POST gave %d, the preflight %v, the websocket %v", origin, a.Status, preflight.Header, err)
		}
	}
}

func TestBehindATLSProxyUnderASubPath(t *testing.T) {
	for name, strips := range map[string]bool{"the proxy strips the path": true, "it keeps it": false} {
		t.Run(name, func(t *testing.T) {
			proxy := httptest.NewUnstartedServer(nil)
			public := "https://" + proxy.Listener.Addr().String() + "/lab/strobe/"
			s := st.Start(t, server.Config{Page: page, PublicURL: strings.TrimSuffix(public, "/")})
			backend, _ := url.Parse(s.URL())
			proxy.Config.Handler = &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) { r.SetURL(backend) }}
			if strips {
				proxy.Config.Handler = http.StripPrefix("/lab/strobe", proxy.Config.Handler)
			}
			proxy.StartTLS()
			defer proxy.Close()
			defer func(was http.RoundTripper) { http.DefaultTransport = was }(http.DefaultTransport)
			http.DefaultTransport = proxy.Client().Transport // It trusts the proxy's certificate.

			expect(t, st.Do(t, "GET", public, "", ""), 200, "the page")
			link, _ := st.Do(t, "POST", public+"api/sessions", "", sample, "Origin", proxy.URL).Links(t)
			if link.Base != public {
				t.Fatalf("the link is under %s", link.Base)
			}
			c := st.Join(t, session.Config{Link: link})
			defer c.Close()
			edit(t, c, typing(0, "x"))
			st.Settle(t, c)
			expect(t, st.Do(t, "GET", link.API("/bench"), link.Key, ""), 200, "xhalf")
		})
	}
}

func TestWithoutAPublicURLLinksFollowTheProxysHeaders(t *testing.T) {
	link, _ := st.Do(t, "POST", st.Start(t, server.Config{}).URL()+"api/sessions", "", sample, "Origin", "https://lab.example",
		"X-Forwarded-Proto", "https", "X-Forwarded-Host", "lab.example", "X-Forwarded-Prefix", "/strobe").Links(t)
	if link.Base != "https://lab.example/strobe/" {
		t.Errorf("the link is under %s", link.Base)
	}
}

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
