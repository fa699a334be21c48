package session

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/strobe/strobe/bench"
)

// Config says what to join, and as whom.
type Config struct {
	Link Link
	// Name is shown to the others.
	Name string
	// Build is the content of the page's build.txt. If it is set and the server's differs, the client is [Outdated].
	Build string
	// Saved is what an earlier client's [Client.Saved] returned.
	Saved []byte
	// Initial is the bench that the session has just been made from, if it has. The client then need not wait for it.
	Initial *bench.Bench
	// CanEdit says that Link is known to be an edit link, so editing need not wait for the server to say so.
	CanEdit bool
	// OnChange is called after the bench, the state or the peers changed, with no lock held. It runs on the
	// client's goroutine, or within Edit, Undo and Redo, and must not block.
	OnChange func()
	// Dial opens a connection to a URL. If it is nil, that is a websocket.
	Dial func(ctx context.Context, url string) (Conn, error)
}

// Status is the state of a client's connection.
type Status string

// Statuses. The last two are final.
const (
	Connecting Status = "connecting" // The first attempt has not ended.
	Live       Status = "live"
	Offline    Status = "offline"  // The client keeps edits, and keeps reconnecting.
	Outdated   Status = "outdated" // The page must be reloaded. Edits are kept for [Client.Saved].
	Gone       Status = "gone"     // The session was deleted, or the key is wrong or was replaced.
)

// State is what a page shows about its session.
type State struct {
	Status  Status `json:"status"`
	CanEdit bool   `json:"can_edit"`
	// Pending counts own edits that the server has not confirmed as stored.
	Pending int `json:"pending"`
	// Seq is the last confirmed edit's place in the session's history.
	Seq uint64 `json:"seq"`
	// Self is the ID by which the others know this client.
	Self string `json:"self"`
	// Refusal is the latest thing that went wrong, as a sentence. Refusals counts them, so each can be shown once.
	Refusal  string `json:"refusal"`
	Refusals int    `json:"refusals"`
}

// Client is one participant in a session. Its methods never wait for the network, and are safe for concurrent use.
type Client struct {
	config Config
	secret string
	stop   context.CancelFunc
	closed func() bool
	wake   chan struct{} // Tells the sender that there may be something to send.

	mu        sync.Mutex
	replica   replica
	status    Status
	canEdit   bool
	peers     map[string]Peer
	self      Peer
	connState connState
	// diverged asks for the whole bench at the next hello.
	diverged bool
	// lastProblem is the latest temporary refusal, which is reported once, however often it recurs.
	lastProblem string
}

// Open returns at once. The client connects, and reconnects, until it is closed.
func Open(config Config) *Client {
	ctx, stop := context.WithCancel(context.Background())
	c := &Client{
		config: config, secret: rand.Text(), stop: stop, wake: make(chan struct{}, 1),
		status: Connecting, peers: map[string]Peer{}, self: Peer{Name: CleanName(config.Name)},
	}
	c.closed = func() bool { return ctx.Err() != nil }
	c.replica.last.Author = rand.Text()[:12]
	if c.config.Dial == nil {
		c.config.Dial = Dial
	}
	if len(config.Saved) > 0 {
		if err := c.restore(config.Saved); err != nil {
			c.replica.report(fmt.Sprintf("The copy of this session kept on this computer was not used: %v.", err))
		}
	}
	if config.Initial != nil && c.replica.confirmed == nil {
		c.replica.confirmed, c.replica.view, c.replica.seq = config.Initial, config.Initial, 1
	}
	c.canEdit = c.canEdit || config.CanEdit
	c.config.Saved = nil
	go c.run(ctx)
	return c
}

// Close leaves the session, and OnChange is not called for it. Pending edits are not sent, but stay in [Client.Saved].
func (c *Client) Close() { c.stop() }

// Bench is the session's bench with own edits applied, or nil until it is first known.
func (c *Client) Bench() *bench.Bench {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.canEdit { // Restored edits stay hidden until the client has an edit link.
		return c.replica.confirmed
	}
	return c.replica.view
}

// State returns the client's present state.
func (c *Client) State() State {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := State{
		Status: c.status, CanEdit: c.checkEditable() == nil, Seq: c.replica.seq, Self: PeerID(c.secret),
		Refusal: c.replica.refusal, Refusals: c.replica.refusals,
	}
	if c.canEdit {
		s.Pending = len(c.replica.queue)
	}
	return s
}

// TakeDropped returns the bench as it was before each own edit that has been dropped since the last call. An edit is
// dropped if others' edits make it impossible, as when it types into a part that they removed.
func (c *Client) TakeDropped() []*bench.Bench {
	c.mu.Lock()
	defer c.mu.Unlock()
	dropped := c.replica.dropped
	c.replica.dropped = nil
	return dropped
}

// TakeRenamed returns the new name of each own part that has been renamed since the last call, because someone else
// added a part of that name first.
func (c *Client) TakeRenamed() map[string]string {
	c.mu.Lock()
	defer c.mu.Unlock()
	renamed := c.replica.renamed
	c.replica.renamed = nil
	return renamed
}

// Edit applies ops to [Client.Bench] as one edit, and sends them when it can. On an error nothing changes. A replace
// is merged with any edits that reach the server before it.
func (c *Client) Edit(ops []bench.Op) error {
	return c.change(func() error { return c.replica.edit(ops, time.Now()) })
}

// Undo takes back the latest own edit, or run of typing, and leaves others' edits in place. If they have made
// that impossible it says why, and the next Undo goes on to the edit before.
func (c *Client) Undo() error {
	return c.change(func() error { return c.replica.revert("undo", &c.replica.undo, &c.replica.redo) })
}

// Redo takes back the latest Undo.
func (c *Client) Redo() error {
	return c.change(func() error { return c.replica.revert("redo", &c.replica.redo, &c.replica.undo) })
}

// CanUndo reports whether there is an own edit to undo.
func (c *Client) CanUndo() bool { return c.canRevert(&c.replica.undo) }

// CanRedo reports whether there is an Undo to take back.
func (c *Client) CanRedo() bool { return c.canRevert(&c.replica.redo) }

func (c *Client) canRevert(s *stack) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.checkEditable() == nil && len(*s) > 0
}

// checkEditable says why the client cannot edit, if it cannot.
func (c *Client) checkEditable() error {
	switch {
	case c.status == Gone:
		return errors.New("this link no longer works; make a copy to go on editing")
	case c.replica.confirmed == nil:
		return errors.New("the session has not loaded yet")
	case !c.canEdit:
		return errors.New("this link can view but not edit; make a copy to edit")
	}
	return nil
}

func (c *Client) change(do func() error) (err error) {
	c.update(func() {
		if err = c.checkEditable(); err == nil {
			err = do()
		}
	})
	return err
}

// update makes a change under the lock, then tells the sender and the owner.
func (c *Client) update(do func()) {
	c.mu.Lock()
	do()
	c.replica.refresh()
	c.mu.Unlock()
	c.wakeSender()
	if c.config.OnChange != nil && !c.closed() {
		c.config.OnChange()
	}
}

func (c *Client) wakeSender() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// SetPresence tells the others this client's name and state: any JSON of up to [MaxPresence] bytes. It may be
// called on every frame, since only the latest is sent, at most 20 times a second. A state that is too large or
// not JSON is left unsent, and reported as a refusal.
func (c *Client) SetPresence(name string, state json.RawMessage) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(state) > MaxPresence || len(state) > 0 && !json.Valid(state) {
		c.reportOnce(fmt.Sprintf("Your cursor and selection are not shared: they must be JSON of up to %d bytes.", MaxPresence))
		state = c.self.State
	}
	name = CleanName(name)
	if name != c.self.Name || string(state) != string(c.self.State) {
		c.self = Peer{Name: name, State: slices.Clone(state)}
		c.connState.presenceDue = true
		c.wakeSender()
	}
}

// Peers lists the others in the session by ID. It is empty unless the client is live.
func (c *Client) Peers() []Peer {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.SortedFunc(maps.Values(c.peers), func(a, b Peer) int { return cmp.Compare(a.ID, b.ID) })
}

func (c *Client) reportOnce(text string) {
	if text != "" && text != c.lastProblem {
		c.lastProblem = text
		c.replica.report(text)
	}
}
