//go:build !js

package browsertest

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync"
	"testing"
)

// line is a proxy in front of a test's server, whose websockets can be cut while the page still loads.
type line struct {
	*httptest.Server
	mu     sync.Mutex
	up     context.Context
	hangUp context.CancelFunc
}

func newLine(t *testing.T, target string) *line {
	t.Helper()
	to, err := url.Parse(target)
	if err != nil {
		t.Fatal(err)
	}
	l, proxy := &line{hangUp: func() {}}, httputil.NewSingleHostReverseProxy(to)
	proxy.ErrorHandler = func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) }
	l.cut(false)
	l.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Upgrade") != "" {
			l.mu.Lock()
			r = r.WithContext(l.up)
			l.mu.Unlock()
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(func() {
		l.cut(true)
		l.Close()
	})
	return l
}

func (l *line) cut(down bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.hangUp()
	if !down {
		l.up, l.hangUp = context.WithCancel(context.Background())
	}
}
