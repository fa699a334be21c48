// Package server serves the page and its live sessions. The server orders, checks and stores edits, and never simulates:
// each browser runs its bench itself.
//
// Each session in use has a room, which holds the session's log and this server's clients. Rooms of one session on
// several servers communicate only through the store.
package server

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"time"

	"github.com/strobe/strobe/server/store"
)

// Defaults of a [Config].
const (
	DefaultHistory        = 1000
	DefaultClients        = 5000
	DefaultSessionClients = 500
	DefaultAddressClients = 2000
	DefaultRate           = 200
	DefaultNewSessions    = 500
)

// stopTimeout is how long requests under way may take once the server is stopping.
const stopTimeout = 5 * time.Second

// Config is how a server is run. Only Data or NATS is needed.
type Config struct {
	Addr string // A free port on loopback if empty.
	Page fs.FS  // Without an index.html, only the API is served.
	Log  *slog.Logger

	Data     string // The folder of the embedded store.
	NATS     string // URLs of an outside cluster, in its place.
	Replicas int
	MinFree  uint64 // Bytes to leave on Data's disk.

	PublicURL  string   // Where browsers find the page, if a proxy is in front.
	Origins    []string // Other sites whose pages may call the API, or "*".
	TrustProxy bool     // Whether X-Forwarded-For tells a client's address.

	Retention time.Duration // How long an unchanged session is kept; zero is for ever.
	History   int           // Edits kept for each session.

	MaxClients        int // Websockets in all.
	MaxSessionClients int // Websockets in one session.
	MaxAddressClients int // Websockets from one address.
	MaxRate           int // Messages a second on one websocket, and API requests a second from one address.
	MaxNewSessions    int // An hour, from one address.
}

func (c Config) withDefaults() Config {
	c.Addr = cmp.Or(c.Addr, "127.0.0.1:0")
	c.Log = cmp.Or(c.Log, slog.New(slog.DiscardHandler))
	c.History = cmp.Or(c.History, DefaultHistory)
	c.MaxClients = cmp.Or(c.MaxClients, DefaultClients)
	c.MaxSessionClients = cmp.Or(c.MaxSessionClients, DefaultSessionClients)
	c.MaxAddressClients = cmp.Or(c.MaxAddressClients, DefaultAddressClients)
	c.MaxRate = cmp.Or(c.MaxRate, DefaultRate)
	c.MaxNewSessions = cmp.Or(c.MaxNewSessions, DefaultNewSessions)
	return c
}

// Server is a running server.
type Server struct {
	config  Config
	log     *slog.Logger
	public  *url.URL // Nil unless it is configured.
	build   string
	store   *store.Store
	metrics *metrics
	http    *http.Server
	url     string
	failed  chan error

	requests, creations, uploads *limiter
	largeParses                  chan struct{}
	clients                      atomic.Int64

	ctx    context.Context // Cancelled when the server stops.
	cancel context.CancelFunc
	tasks  sync.WaitGroup // Goroutines that use the store, which Close waits for.
	stop   sync.Once

	mu               sync.Mutex
	rooms            map[string]*room
	clientsByAddress map[string]int
}

// Start opens the store and starts to serve. The context bounds only the start.
func Start(ctx context.Context, c Config) (*Server, error) {
	c = c.withDefaults()
	s := &Server{
		config:           c,
		log:              c.Log,
		failed:           make(chan error, 1),
		requests:         newLimiter(float64(c.MaxRate), burstSeconds*c.MaxRate),
		uploads:          newLimiter(maxUploadBytes/time.Hour.Seconds(), maxUploadBytes),
		creations:        newLimiter(float64(c.MaxNewSessions)/time.Hour.Seconds(), c.MaxNewSessions),
		largeParses:      make(chan struct{}, maxLargeParses),
		rooms:            map[string]*room{},
		clientsByAddress: map[string]int{},
	}
	s.metrics = newMetrics(s)
	if err := s.checkURLs(); err != nil {
		return nil, err
	}
	page, err := loadPage(c.Page)
	if errors.Is(err, errNoPage) {
		s.log.Warn(errNoPage.Error())
	} else if err != nil {
		return nil, err
	}
	s.build = page.build()
	s.store, err = store.Open(ctx, store.Config{
		Dir: c.Data, URL: c.NATS, Replicas: c.Replicas, MinFree: c.MinFree, History: uint64(c.History), Log: s.log,
	})
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", c.Addr)
	if err != nil {
		s.store.Close()
		return nil, err
	}
	s.url = "http://" + listener.Addr().String() + "/"
	s.ctx, s.cancel = context.WithCancel(context.WithoutCancel(ctx))
	s.http = &http.Server{
		Handler: s.routes(page), ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn), MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 10 * time.Minute, IdleTimeout: 2 * time.Minute,
	}
	go func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.failed <- err
		}
	}()
	if c.Retention > 0 {
		s.tasks.Go(s.expire)
	}
	s.log.Info("serving", "url", s.url)
	return s, nil
}

// URL is where the server listens, with a final slash.
func (s *Server) URL() string { return s.url }

// Failed yields the error if the server can no longer accept connections.
func (s *Server) Failed() <-chan error { return s.failed }

// Close lets requests under way finish, disconnects clients, which will reconnect, and closes the store.
func (s *Server) Close() {
	s.stop.Do(func() {
		ctx, cancel := context.WithTimeout(context.Background(), stopTimeout)
		defer cancel()
		if s.http.Shutdown(ctx) != nil {
			_ = s.http.Close() // The listener is closed already.
		}
		s.mu.Lock()
		s.cancel() // Under the lock, so that no task starts after this.
		s.mu.Unlock()
		s.tasks.Wait()
		s.store.Close()
		s.log.Info("stopped")
	})
}

// expire deletes the sessions that have outlived the retention.
func (s *Server) expire() {
	for {
		deleted, err := s.store.Expire(s.ctx, time.Now().Add(-s.config.Retention))
		if deleted > 0 {
			s.log.Info("sessions expired", "count", deleted)
		}
		if err != nil && s.ctx.Err() == nil {
			s.log.Warn("cannot expire sessions", "error", err)
		}
		if !sleep(s.ctx, min(max(s.config.Retention/4, time.Second), time.Hour)) {
			return
		}
	}
}

// sleep reports whether the time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
