package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/time/rate"

	"github.com/strobe/strobe/server/session"
)

const (
	maxHelloBytes = 16 << 10
	helloTimeout  = 10 * time.Second
	// readTimeout is how long to wait for a message or a pong. A browser answers pings even in a hidden tab.
	readTimeout = 6 * session.Beat
)

var writeBuffers sync.Pool

// live is the websocket of a session. Once it is open, refusals go over it: a page cannot read an upgrade's answer.
func (s *Server) live(w http.ResponseWriter, r *http.Request) error {
	var refused error
	upgrader := websocket.Upgrader{
		ReadBufferSize: 1024, WriteBufferSize: 4096, WriteBufferPool: &writeBuffers,
		CheckOrigin: s.allowsOrigin,
		Error: func(_ http.ResponseWriter, _ *http.Request, status int, _ error) {
			refused = refuse(status, "", "this route is a websocket; a proxy must pass on the Upgrade header")
		},
	}
	ws, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return refused
	}
	defer func() { _ = ws.Close() }()
	id := r.PathValue("id")
	c := &client{ws: ws, wake: make(chan struct{}, 1), onSlow: func() {
		s.metrics.slow.Inc()
		s.log.Info("dropped a client that stopped reading")
	}}
	go c.write()
	defer context.AfterFunc(s.ctx, func() { c.hangUp(nil) })()

	var last []byte
	if err := s.serveClient(c, id, s.clientAddress(r)); err != nil {
		last = s.countRefusal(err).message(nil)
	}
	c.hangUp(last)
	for { // Closing with input unread would reset the connection, and could lose the last message.
		if _, _, err := ws.NextReader(); err != nil {
			return nil
		}
	}
}

// errHungUp means that the connection has ended, so there is nobody to refuse.
var errHungUp = errors.New("the connection ended")

// serveClient serves a client until it disconnects, or returns the reason for disconnecting it.
func (s *Server) serveClient(c *client, id, address string) (err error) {
	defer func() {
		if errors.Is(err, errHungUp) {
			err = nil
		}
	}()
	defer s.clients.Add(-1)
	if s.clients.Add(1) > int64(s.config.MaxClients) {
		return refuse(http.StatusTooManyRequests, session.CodeBusy, "the server is at its limit of %d people", s.config.MaxClients)
	}
	defer s.addConnections(address, -1)
	if limit := s.config.MaxAddressClients; s.addConnections(address, 1) > limit {
		return refuse(http.StatusTooManyRequests, session.CodeBusy, "your address is at its limit of %d connections", limit)
	}
	hello, err := s.readHello(c)
	if err != nil {
		return err
	}
	c.id, c.key, c.name = session.PeerID(hello.Secret), hello.Key, session.CleanName(hello.Name)
	r, err := s.acquireRoom(id)
	if err != nil {
		return err
	}
	defer s.releaseRoom(r)
	if err := r.join(c, hello); err != nil {
		return err
	}
	defer r.roster.remove(c)
	c.ws.SetPongHandler(func(string) error { return c.ws.SetReadDeadline(time.Now().Add(readTimeout)) })
	return s.serveMessages(c, r)
}

// addConnections changes the count of an address's websockets, and returns it.
func (s *Server) addConnections(address string, change int) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.clientsByAddress[address] += change
	if s.clientsByAddress[address] == 0 {
		delete(s.clientsByAddress, address)
	}
	return s.clientsByAddress[address]
}

// serveMessages answers a client's messages. Edits have a rate of their own, so that presence cannot crowd them out.
func (s *Server) serveMessages(c *client, r *room) error {
	limit := s.config.MaxRate
	edits := rate.NewLimiter(rate.Limit(limit), burstSeconds*limit)
	others := rate.NewLimiter(rate.Limit(limit), burstSeconds*limit)
	for {
		data, err := c.read(session.MaxMessage, readTimeout)
		if err != nil {
			return err
		}
		m, err := decode(data)
		if err == nil && m.Edit != nil {
			if wait := takeTokens(edits, 1); wait > 0 {
				err = refuse(http.StatusTooManyRequests, session.CodeRetry, "over the limit of %d edits a second", limit).after(wait)
			}
		}
		isAdmittedEdit := err == nil && m.Edit != nil
		if !isAdmittedEdit && others.Wait(s.ctx) != nil { // Pausing the reads slows a flood.
			return errHungUp
		}
		if err == nil {
			err = c.handle(r, m)
		}
		if err != nil {
			c.send(s.countRefusal(err).message(m.Edit))
		}
	}
}

func (s *Server) readHello(c *client) (*session.Hello, error) {
	data, err := c.read(maxHelloBytes, helloTimeout)
	if err != nil {
		return nil, err
	}
	var m session.Message
	_ = json.Unmarshal(data, &m) // A hello of another protocol need only yield its version.
	h := m.Hello
	if h == nil {
		return nil, invalid("the first message must be a hello")
	}
	build := strings.TrimSpace(h.Build)
	otherBuild := build != "" && s.build != "" && build != s.build
	if h.Protocol != session.Protocol || otherBuild {
		return nil, refuse(http.StatusUpgradeRequired, session.CodeOutdated, "the server has another build of Strobe; reload the page")
	}
	if len(h.Secret) < 16 {
		return nil, invalid("the hello needs a random secret of at least 16 letters")
	}
	return h, nil
}

func (c *client) read(limit int, timeout time.Duration) ([]byte, error) {
	_ = c.ws.SetReadDeadline(time.Now().Add(timeout)) // The read reports a closed connection.
	_, r, err := c.ws.NextReader()
	if err != nil {
		return nil, errHungUp
	}
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err != nil {
		return nil, errHungUp
	}
	if len(data) > limit {
		return nil, refuse(http.StatusRequestEntityTooLarge, session.CodeInvalid, "the message is over the limit of %d KiB", limit>>10)
	}
	return data, nil
}

// decode refuses unknown fields, since an op with one left out would do something else.
func decode(data []byte) (m session.Message, err error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&m); err != nil {
		return m, invalid("the message is malformed: %.200s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return m, nil
}

func (c *client) handle(r *room, m session.Message) error {
	switch {
	case m.Edit != nil:
		return r.submit(c.key, c.name, *m.Edit)
	case m.Presence == nil:
		return invalid("a message must hold an edit or presence")
	case len(m.Presence.State) > session.MaxPresence:
		return invalid("presence is over the limit of %d bytes", session.MaxPresence)
	}
	c.name = session.CleanName(m.Presence.Name)
	// A browser hangs up on a message that is not UTF-8, and this one goes to everyone.
	r.roster.update(c, c.name, bytes.ToValidUTF8(m.Presence.State, []byte("?")))
	return nil
}
