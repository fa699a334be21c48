package session

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/strobe/strobe/bench"
)

const (
	firstBackoff     = 100 * time.Millisecond
	longestBackoff   = 4 * time.Second
	silenceTimeout   = 3 * Beat // After this long without a message, the connection counts as lost.
	presenceInterval = 50 * time.Millisecond
)

var errDisconnected = errors.New("the server ended the connection")

// Conn carries whole messages in order. One goroutine reads and one writes; Close may be called at any time.
type Conn interface {
	Read(ctx context.Context) ([]byte, error)
	Write(ctx context.Context, message []byte) error
	Close()
}

// connState is the state of the client's present connection.
type connState struct {
	// inFlight is the one edit that awaits an answer. With only one, the server can transform it as the client does.
	inFlight     *Edit
	editAfter    time.Time
	presenceDue  bool
	presenceSent time.Time
}

// run keeps the client connected.
func (c *Client) run(ctx context.Context) {
	for backoff := firstBackoff; ; backoff = min(2*backoff, longestBackoff) {
		c.connect(ctx)
		final := false
		c.update(func() {
			if c.status == Live {
				backoff = firstBackoff
			}
			final = c.status == Gone || c.status == Outdated
			if !final {
				c.status = Offline
			}
			clear(c.peers)
		})
		if final {
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(backoff/2 + rand.N(backoff/2)): // Jitter, so that clients do not all reconnect at once.
		}
	}
}

// connect opens one connection and serves it until it ends. The caller reconnects whatever the cause, so there is no
// error.
func (c *Client) connect(ctx context.Context) {
	var sender sync.WaitGroup
	defer sender.Wait()
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	watchdog := time.AfterFunc(2*silenceTimeout, hangUp) // The welcome may be large and the network slow.
	defer watchdog.Stop()

	conn, err := c.config.Dial(ctx, c.config.Link.API("/live"))
	if err != nil {
		return
	}
	defer conn.Close()
	if conn.Write(ctx, Encode(Message{Hello: c.hello()})) != nil {
		return
	}
	sender.Go(func() {
		defer hangUp()
		c.send(ctx, conn)
	})
	for err == nil {
		var m Message
		data, readErr := conn.Read(ctx)
		if readErr != nil || json.Unmarshal(data, &m) != nil {
			return
		}
		if m != (Message{}) {
			c.update(func() { err = c.handle(m) })
		}
		watchdog.Reset(silenceTimeout)
	}
}

func (c *Client) hello() *Hello {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.connState = connState{presenceDue: len(c.self.State) > 0}
	h := &Hello{Protocol: Protocol, Key: c.config.Link.Key, Build: c.config.Build, Secret: c.secret, Name: c.self.Name}
	if c.replica.confirmed != nil && !c.diverged {
		h.Seq, h.Sum = c.replica.seq, Sum(c.replica.confirmed)
	}
	for _, e := range c.replica.queue {
		if !slices.Contains(h.Authors, e.Author) {
			h.Authors = append(h.Authors, e.Author)
		}
	}
	return h
}

func (c *Client) send(ctx context.Context, conn Conn) {
	for {
		m, wait := c.next(time.Now())
		if m != nil {
			if conn.Write(ctx, Encode(m)) != nil {
				return
			}
			continue
		}
		select {
		case <-ctx.Done():
			return
		case <-c.wake:
		case <-time.After(wait):
		}
	}
}

// next is a message to send now, or else how long to wait for one.
func (c *Client) next(now time.Time) (*Message, time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	state := &c.connState
	wait := time.Hour // Until the sender is woken.
	if c.status != Live {
		return nil, wait
	}
	if c.canEdit && state.inFlight == nil && len(c.replica.queue) > 0 {
		wait = state.editAfter.Sub(now)
		if wait <= 0 {
			state.inFlight = c.replica.outgoing()
			return &Message{Edit: state.inFlight}, 0
		}
	}
	if state.presenceDue {
		wait = min(wait, presenceInterval-now.Sub(state.presenceSent))
		if wait <= 0 {
			state.presenceDue, state.presenceSent = false, now
			return &Message{Presence: new(c.self)}, 0
		}
	}
	return nil, wait
}

// handle takes a message from the server. An error ends the connection.
func (c *Client) handle(m Message) (err error) {
	switch {
	case m.Welcome != nil:
		err = c.welcome(m.Welcome)
	case m.Edit != nil:
		if f := c.connState.inFlight; f != nil && f.Author == m.Edit.Author && f.N <= m.Edit.N {
			c.connState.inFlight = nil
			c.lastProblem = ""
		}
		err = c.replica.receive(*m.Edit)
	case m.Roster != nil:
		for _, p := range m.Roster.Peers {
			c.peers[p.ID] = p
		}
		for _, id := range append(m.Roster.Left, PeerID(c.secret)) {
			delete(c.peers, id)
		}
	case m.Refusal != nil:
		err = c.refused(m.Refusal)
	}
	c.diverged = c.diverged || errors.Is(err, errDiverged)
	return err
}

func (c *Client) welcome(w *Welcome) error {
	if w.Bench != "" {
		b, err := bench.Parse(w.Bench)
		if err != nil { // The server knows parts that this build does not.
			return c.refused(&Refusal{Code: CodeOutdated, Text: "This build of Strobe cannot read the session's bench: " + err.Error()})
		}
		c.replica.reset(b, w.Seq, w.Stored)
	}
	for _, e := range w.Edits {
		if err := c.replica.receive(e); err != nil {
			return err
		}
	}
	// An edit that is stored and still queued would be sent for ever. Fetching the whole bench clears it from the queue.
	queue := c.replica.queue
	storedButQueued := len(queue) > 0 && queue[0].N <= w.Stored[queue[0].Author]
	if c.replica.confirmed == nil || c.replica.seq != w.Seq || storedButQueued {
		return errDiverged
	}
	c.status = Live
	c.canEdit = w.CanEdit
	c.diverged = false
	c.lastProblem = ""
	return nil
}

func (c *Client) refused(r *Refusal) error {
	f := c.connState.inFlight
	if f != nil && f.Author == r.Author && f.N == r.N {
		c.connState.inFlight = nil
	} else if r.N != 0 {
		return nil // The refusal is of an edit that is no longer in flight.
	}
	switch r.Code {
	case CodeRetry:
		c.connState.editAfter = time.Now().Add(time.Duration(r.WaitMS) * time.Millisecond)
	case CodeInvalid:
		if r.N != 0 && c.replica.countQueued(r.Author, r.N) > 0 { // The rest of a batch gets another chance.
			c.replica.refuse(0, r.Text)
			return nil
		}
	case CodeOutdated:
		c.status = Outdated
	case CodeGone:
		c.status = Gone
	}
	c.reportOnce(r.Text)
	if r.Code == CodeRetry || r.Code == CodeInvalid {
		return nil
	}
	return errDisconnected
}
