package server

import (
	"crypto/rand"
	"slices"
	"sync"
	"time"

	"github.com/strobe/strobe/server/session"
)

const (
	// flushGap is the least time between two presence messages to a room's clients.
	flushGap = 30 * time.Millisecond
	// flushBytes bounds what one flush sends of viewers' presence, over all clients. Everyone hears of everyone, so
	// a class would otherwise cost the square of its size. Editors are never held back.
	flushBytes = 256 << 10
	peerBytes  = 100 // Of a peer's JSON, besides its state.
	// newsPeers is how many peers fit one message between servers, at NATS's default limit.
	newsPeers = 256
	// forgetAfter is how long a peer on another server is believed in without news.
	forgetAfter = 5 * upkeep
)

// member is a peer here or on another server.
type member struct {
	session.Peer
	client *client // Nil if it is elsewhere.
	server string
	heard  time.Time
	due    bool // The clients here have not been told of its latest state.
	untold bool // Nor have the other servers.
}

// roster is who is in a session. It sends to the clients on this server, and never blocks.
type roster struct {
	name string // Tells this server's news from others'.
	tell func(news)

	mu        sync.Mutex
	members   map[string]*member
	clients   int
	waiting   []*member // Those that are due, longest first.
	left      []string
	scheduled bool
	flushed   time.Time
}

func newRoster(tell func(news)) *roster {
	return &roster{name: rand.Text(), tell: tell, members: map[string]*member{}}
}

// add welcomes a client, unless there are as many as the limit. It takes the place of its earlier connection.
func (r *roster) add(c *client, peer session.Peer, welcome *session.Welcome, limit int) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch old := r.members[peer.ID]; {
	case old != nil && old.client != nil:
		old.client.hangUp(nil)
	case r.clients >= limit:
		return false
	default:
		r.clients++
		if r.clients == 1 {
			r.tell(news{Ask: true})
		}
	}
	var others session.Roster
	for id, m := range r.members {
		if id != peer.ID {
			others.Peers = append(others.Peers, m.Peer)
		}
	}
	c.send(session.Encode(session.Message{Welcome: welcome}))
	if len(others.Peers) > 0 {
		c.send(session.Encode(session.Message{Roster: &others}))
	}
	m := r.member(peer.ID)
	m.client, m.server = c, r.name
	r.change(m, peer)
	return true
}

func (r *roster) member(id string) *member {
	if r.members[id] == nil {
		r.members[id] = &member{}
	}
	return r.members[id]
}

func (r *roster) update(c *client, name string, state []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if m := r.members[c.id]; m != nil && m.client == c {
		r.change(m, session.Peer{ID: m.ID, CanEdit: m.CanEdit, Name: name, State: state})
	}
}

func (r *roster) remove(c *client) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if m := r.members[c.id]; m != nil && m.client == c {
		r.forget(m)
	}
}

// dismiss hangs up on every client here.
func (r *roster) dismiss(why *refusal) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, m := range r.members {
		if m.client != nil {
			m.client.hangUp(why.message(nil))
			r.forget(m)
		}
	}
}

func (r *roster) change(m *member, peer session.Peer) {
	if !m.due {
		r.waiting = append(r.waiting, m)
	}
	m.Peer, m.due, m.untold = peer, true, m.client != nil
	r.schedule()
}

func (r *roster) forget(m *member) {
	if m.client != nil {
		r.clients--
		r.tell(news{Server: r.name, Roster: session.Roster{Left: []string{m.ID}}})
	}
	delete(r.members, m.ID)
	m.due, r.left = false, append(r.left, m.ID)
	r.schedule()
}

func (r *roster) schedule() {
	if !r.scheduled {
		r.scheduled = true
		time.AfterFunc(flushGap-time.Since(r.flushed), r.flush)
	}
}

// flush sends what has changed as one message, the same for all.
func (r *roster) flush() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.scheduled, r.flushed = false, time.Now()
	out := session.Roster{Left: slices.DeleteFunc(r.left, func(id string) bool { return r.members[id] != nil })}
	r.left = nil
	var own []session.Peer
	budget := flushBytes
	r.waiting = slices.DeleteFunc(r.waiting, func(m *member) bool {
		if m.due && (m.CanEdit || budget > 0) {
			if !m.CanEdit {
				budget -= (peerBytes + len(m.State)) * r.clients
			}
			if m.untold {
				own = append(own, m.Peer)
			}
			out.Peers, m.due, m.untold = append(out.Peers, m.Peer), false, false
		}
		return !m.due
	})
	if len(r.waiting) > 0 {
		r.schedule()
	}
	if len(out.Peers)+len(out.Left) > 0 {
		r.sendAll(session.Message{Roster: &out})
	}
	r.tellOf(own)
}

func (r *roster) broadcast(m session.Message) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.sendAll(m)
}

func (r *roster) sendAll(message session.Message) {
	if r.clients == 0 {
		return
	}
	data := session.Encode(message)
	for _, m := range r.members {
		if m.client != nil {
			m.client.send(data)
		}
	}
}

func (r *roster) tellOf(peers []session.Peer) {
	for some := range slices.Chunk(peers, newsPeers) {
		r.tell(news{Server: r.name, Roster: session.Roster{Peers: some}})
	}
}

func (r *roster) tellOfAll() {
	var own []session.Peer
	for _, m := range r.members {
		if m.client != nil {
			own = append(own, m.Peer)
		}
	}
	r.tellOf(own)
}

// hear takes another server's news. A client that is connected here is not elsewhere, whatever that says.
func (r *roster) hear(n news) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if n.Ask {
		r.tellOfAll()
	}
	for _, p := range n.Peers {
		if m := r.member(p.ID); m.client == nil {
			m.server, m.heard = n.Server, time.Now()
			if m.ID == "" || m.Name != p.Name || string(m.State) != string(p.State) {
				r.change(m, p)
			}
		}
	}
	for _, id := range n.Left {
		if m := r.members[id]; m != nil && m.server == n.Server {
			r.forget(m)
		}
	}
}

// renew tells other servers that the peers here still are, and forgets those of servers that have fallen silent.
func (r *roster) renew() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tellOfAll()
	for _, m := range r.members {
		if m.client == nil && time.Since(m.heard) > forgetAfter {
			r.forget(m)
		}
	}
}
