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

// cuttableProxy stands in front of a test's server. Its websockets can be cut while the page still loads.
type cuttableProxy struct {
	*httptest.Server
	mu     sync.Mutex
	up     context.Context
	hangUp context.CancelFunc
}

func newProxy(t *testing.T, target string) *cuttableProxy {
	t.Helper()
	to, err := url.Parse(target)
	if err != nil {
		t.Fatal(err)
	}
	p, forwarder := &cuttableProxy{hangUp: func() {}}, httputil.NewSingleHostReverseProxy(to)
	forwarder.ErrorHandler = func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) }
	p.cut(false)
	p.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Upgrade") != "" {
			p.mu.Lock()
			r = r.WithContext(p.up)
			p.mu.Unlock()
		}
		forwarder.ServeHTTP(w, r)
	}))
	t.Cleanup(func() {
		p.cut(true)
		p.Close()
	})
	return p
}

func (p *cuttableProxy) cut(down bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.hangUp()
	if !down {
		p.up, p.hangUp = context.WithCancel(context.Background())
	}
}
