//go:build js

package main

import (
	"encoding/json"

	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/server/session"
)

// live is the page's place in a session, if it has one.
type live struct {
	client    *session.Client
	name      string
	opened    bool // The workbench has the session's bench.
	announced string
	// saved is the client's saved state, and savedFor what it was last made for.
	saved    string
	savedFor [2]any
}

// sessionState is what the page shows of a session, and what it keeps in case of a reload.
type sessionState struct {
	session.State
	Opened bool   `json:"opened"`
	Saved  string `json:"saved"`
}

func (a *app) join(c command) error {
	link, err := session.ParseLink(c.Text)
	if err != nil {
		return err
	}
	a.leave()
	changed := make(chan struct{}, 1)
	client := session.Open(session.Config{Link: link, Name: c.Name, Build: c.Build, Saved: []byte(c.Saved), OnChange: func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	}})
	a.live = live{client: client, name: c.Name}
	a.takeUp()
	go a.listen(client, changed)
	return nil
}

// listen passes each change to the page at once and not with the next frame: a hidden tab has no frames, and a
// script that is being typed in must never be behind the bench.
func (a *app) listen(client *session.Client, changed <-chan struct{}) {
	for range changed {
		a.mu.Lock()
		if a.client != client {
			a.mu.Unlock()
			return
		}
		a.takeUp()
		update := a.changes(true)
		a.mu.Unlock()
		a.host.Call("update", update, true)
	}
}

// takeUp brings the workbench into step with the client.
func (a *app) takeUp() {
	switch b := a.client.Bench(); {
	case b == nil:
	case a.opened:
		a.w.Sync()
	case b.Source() == a.w.Doc.Bench.Source(): // It has just been shared, or its keys replaced.
		a.w.Keep(a.client)
	default:
		a.w.Open(a.client)
	}
	a.opened = a.client.Bench() != nil

	a.setReadOnly()

	var others []peers.Peer
	for _, p := range a.client.Peers() {
		peer := peers.Peer{ID: p.ID, Name: p.Name, CanEdit: p.CanEdit}
		if json.Unmarshal(p.State, &peer.Presence) != nil { // It need not be a page.
			peer.Presence = peers.Presence{}
		}
		others = append(others, peer)
	}
	a.w.SetPeers(others)
}

func (a *app) setReadOnly() {
	switch {
	case a.locked != "" || a.client == nil:
		a.w.Doc.ReadOnly = a.locked
	case !a.opened:
		a.w.Doc.ReadOnly = "the session has not opened yet"
	case a.client.State().Status == session.Gone:
		a.w.Doc.ReadOnly = "this link no longer works; fork a copy to go on"
	case !a.client.State().CanEdit:
		a.w.Doc.ReadOnly = "this is a view link; fork a copy to make changes"
	default:
		a.w.Doc.ReadOnly = ""
	}
}

func (a *app) leave() {
	if a.client != nil {
		a.client.Close()
	}
	a.live = live{name: a.name}
	a.setReadOnly()
	a.w.SetPeers(nil)
}

// announce tells the others what the user is doing.
func (a *app) announce() {
	if a.client == nil {
		return
	}
	if state := encode(a.w.Presence()); a.name+state != a.announced {
		a.announced = a.name + state
		a.client.SetPresence(a.name, json.RawMessage(state))
	}
}

func (a *app) sessionState() *sessionState {
	if a.client == nil {
		return nil
	}
	state := a.client.State()
	if now := [2]any{state, a.client.Bench()}; now != a.savedFor {
		a.saved, a.savedFor = string(a.client.Saved()), now
	}
	return &sessionState{state, a.opened, a.saved}
}
