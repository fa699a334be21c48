package server

import (
	"crypto/rand"
	"slices"
	"sync"
	"time"

	"github.com/strobe/strobe/server/session"
)

const (
	// flushInterval is the least time between two presence messages to a room's clients.
	flushInterval = 30 * time.Millisecond
	// flushBytes bounds the viewers' presence that one flush sends, summed over all clients. Each peer's state goes to
	// every client, so the cost would otherwise grow with the square of their number. Editors are never delayed.
	flushBytes = 256 << 10
	peerBytes  = 100 // Of a peer's JSON, besides its state.
	// peersPerNotice is how many peers fit one message between servers, at NATS's default limit.
	peersPerNotice = 256
	// remotePeerTimeout is how long a peer on another server is kept after its last notice.
	remotePeerTimeout = 5 * syncInterval
)

// member is a peer here or on another server.
type member struct {
	session.Peer
	client      *client // Nil if the peer is on another server.
	server      string
	lastSeen    time.Time
	unsent      bool // The peer's latest state has not gone to this server's clients.
	unpublished bool // The peer's latest state has not gone to the other servers.
}

// roster lists the people in a session. The roster sends to the clients on this server, and never blocks.
type roster struct {
	name    string // Identifies this server in notices.
	publish func(notice)

	mu        sync.Mutex
	members   map[string]*member
	clients   int
	waiting   []*member // Members with unsent changes, oldest first.
	left      []string
	scheduled bool
	flushed   time.Time
}

func newRoster(publish func(notice)) *roster {
	return &roster{name: rand.Text(), publish: publish, members: map[string]*member{}}
}

// add welcomes a client, unless the room is at the limit. A client that reconnects replaces its earlier connection.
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
			r.publish(notice{WantPeers: true})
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

// disconnectAll closes the connection of every client on this server.
func (r *roster) disconnectAll(why *refusal) {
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
	if !m.unsent {
		r.waiting = append(r.waiting, m)
	}
	m.Peer = peer
	m.unsent = true
	m.unpublished = m.client != nil
	r.schedule()
}

func (r *roster) forget(m *member) {
	if m.client != nil {
		r.clients--
		r.publish(notice{Server: r.name, Roster: session.Roster{Left: []string{m.ID}}})
	}
	delete(r.members, m.ID)
	m.unsent = false
	r.left = append(r.left, m.ID)
	r.schedule()
}

func (r *roster) schedule() {
	if !r.scheduled {
		r.scheduled = true
		time.AfterFunc(flushInterval-time.Since(r.flushed), r.flush)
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
		if m.unsent && (m.CanEdit || budget > 0) {
			if !m.CanEdit {
				budget -= (peerBytes + len(m.State)) * r.clients
			}
			if m.unpublished {
				own = append(own, m.Peer)
			}
			out.Peers = append(out.Peers, m.Peer)
			m.unsent, m.unpublished = false, false
		}
		return !m.unsent
	})
	if len(r.waiting) > 0 {
		r.schedule()
	}
	if len(out.Peers)+len(out.Left) > 0 {
		r.sendAll(session.Message{Roster: &out})
	}
	r.publishPeers(own)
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

func (r *roster) publishPeers(peers []session.Peer) {
	for some := range slices.Chunk(peers, peersPerNotice) {
		r.publish(notice{Server: r.name, Roster: session.Roster{Peers: some}})
	}
}

func (r *roster) publishLocalPeers() {
	var own []session.Peer
	for _, m := range r.members {
		if m.client != nil {
			own = append(own, m.Peer)
		}
	}
	r.publishPeers(own)
}

// receive applies another server's notice, except what it says of peers that are connected to this server.
func (r *roster) receive(n notice) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if n.WantPeers {
		r.publishLocalPeers()
	}
	for _, p := range n.Peers {
		if m := r.member(p.ID); m.client == nil {
			m.server, m.lastSeen = n.Server, time.Now()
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

// renew republishes this server's peers, and forgets the peers of servers that have stopped publishing.
func (r *roster) renew() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.publishLocalPeers()
	for _, m := range r.members {
		if m.client == nil && time.Since(m.lastSeen) > remotePeerTimeout {
			r.forget(m)
		}
	}
}
