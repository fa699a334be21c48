package page

import (
	"encoding/json"

	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/server/session"
)

type joinArgs struct {
	Link  string `json:"link"`
	Name  string `json:"name"` // The user's.
	Build string `json:"build"`
	Saved string `json:"saved"` // What an earlier page kept of this session, or "".
}

type renameArgs struct {
	Name string `json:"name"`
}

type followArgs struct {
	ID string `json:"id"` // A peer's, or "" to follow nobody.
}

func init() {
	nameType[sessionState]("Session")
	listValues(session.Connecting, session.Live, session.Offline, session.Outdated, session.Gone)

	command("join", (*App).joinSession)
	action("rename", func(a *App, args renameArgs) { a.userName = args.Name })
	action("follow", func(a *App, args followArgs) { a.w.Follow(args.ID) })
}

// liveSession is the page's place in a session. Outside one, its client is nil.
type liveSession struct {
	client    *session.Client
	opened    bool   // The workbench has the session's bench.
	announced string // The name and presence that the others were last told.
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

func (a *App) joinSession(args joinArgs) error {
	link, err := session.ParseLink(args.Link)
	if err != nil {
		return err
	}
	a.leaveSession()
	changed := make(chan struct{}, 1)
	onChange := func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	}
	client := session.Open(session.Config{Link: link, Name: args.Name, Build: args.Build, Saved: []byte(args.Saved), OnChange: onChange})
	a.live = liveSession{client: client}
	a.userName = args.Name
	a.syncWithSession()
	go a.listen(client, changed)
	return nil
}

// listen passes each change to the page at once and not with the next frame: a hidden tab has no frames, and a
// script that is being typed in must never be behind the bench.
func (a *App) listen(client *session.Client, changed <-chan struct{}) {
	for range changed {
		a.mu.Lock()
		if a.live.client != client {
			a.mu.Unlock()
			return
		}
		a.syncWithSession()
		update := a.changedSections(true)
		a.mu.Unlock()
		a.host.Update(update, true)
	}
}

// syncWithSession brings the workbench into step with the client.
func (a *App) syncWithSession() {
	client := a.live.client
	shared := client.Bench()
	switch {
	case shared == nil:
	case a.live.opened:
		a.w.Sync()
	case shared.Source() == a.w.Doc.Bench.Source(): // The bench has just been shared, or its keys replaced.
		a.w.Keep(client)
	default:
		a.w.Open(client)
	}
	a.live.opened = client.Bench() != nil
	a.updateReadOnly()

	var others []peers.Peer
	for _, p := range client.Peers() {
		peer := peers.Peer{ID: p.ID, Name: p.Name, CanEdit: p.CanEdit}
		err := json.Unmarshal(p.State, &peer.Presence)
		if err != nil { // A peer need not be a page.
			peer.Presence = peers.Presence{}
		}
		others = append(others, peer)
	}
	a.w.SetPeers(others)
}

func (a *App) updateReadOnly() {
	client := a.live.client
	switch {
	case a.lockReason != "" || client == nil:
		a.w.Doc.ReadOnly = a.lockReason
	case !a.live.opened:
		a.w.Doc.ReadOnly = "the session has not opened yet"
	case client.State().Status == session.Gone:
		a.w.Doc.ReadOnly = "this link no longer works; fork a copy to go on"
	case !client.State().CanEdit:
		a.w.Doc.ReadOnly = "this is a view link; fork a copy to make changes"
	default:
		a.w.Doc.ReadOnly = ""
	}
}

func (a *App) leaveSession() {
	if a.live.client != nil {
		a.live.client.Close()
	}
	a.live = liveSession{}
	a.updateReadOnly()
	a.w.SetPeers(nil)
}

// announcePresence tells the others what the user is doing.
func (a *App) announcePresence() {
	if a.live.client == nil {
		return
	}
	presence := encode(a.w.Presence())
	if a.userName+presence != a.live.announced {
		a.live.announced = a.userName + presence
		a.live.client.SetPresence(a.userName, json.RawMessage(presence))
	}
}

func (a *App) sessionState() *sessionState {
	client := a.live.client
	if client == nil {
		return nil
	}
	state := client.State()
	version := [2]any{state, client.Bench()}
	if version != a.live.savedFor {
		a.live.saved, a.live.savedFor = string(client.Saved()), version
	}
	return &sessionState{State: state, Opened: a.live.opened, Saved: a.live.saved}
}
