package page

import (
	"encoding/json"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/server/session"
)

type joinArgs struct {
	Link  string `json:"link"`
	Name  string `json:"name"` // The user's.
	Build string `json:"build"`
	Saved string `json:"saved"` // What an earlier page kept of this session, or "".
	// Keep says that the session goes on from the open document, whose view and unapplied YAML stay. Link is an edit link.
	Keep bool `json:"keep,omitempty"`
	// Shared is the text that the session has just been made from. What has been edited since becomes its first edit.
	Shared string `json:"shared,omitempty"`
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

	query("join", (*App).joinSession)
	action("rename", func(a *App, args renameArgs) { a.userName = args.Name })
	action("follow", func(a *App, args followArgs) { a.w.Follow(args.ID) })
}

// liveSession is the page's place in a session. Outside one, its client is nil.
type liveSession struct {
	config    session.Config
	client    *session.Client
	opened    bool   // The workbench has the session's bench.
	announced string // The name and presence that the others were last told.
	// saved is the client's saved state, and savedFor what it was last made for.
	saved    string
	savedFor [2]any

	courier   *session.Client // A second client, which delivers another tab's unsent edits. It is usually nil.
	delivered int             // How many deliveries are complete.
	dropped   []*bench.Bench  // The bench as it was before each edit that did not fit, until the page takes it.
	renamed   renamedParts
}

// renamedParts is the latest renaming of the user's parts, whose names others took first. Each has a new serial number.
type renamedParts struct {
	Serial int               `json:"serial"`
	Names  map[string]string `json:"names,omitempty"`
}

// sessionState is what the page shows of a session, and what it keeps in case of a reload.
type sessionState struct {
	session.State
	Opened bool   `json:"opened"`
	Saved  string `json:"saved"`
	// Delivered counts the deliver commands that are complete, and Dropped the benches that takeDropped would give.
	Delivered int `json:"delivered"`
	Dropped   int `json:"dropped"`
}

// joinSession reports whether it could read args.Saved.
func (a *App) joinSession(args joinArgs) (restored bool, err error) {
	link, err := session.ParseLink(args.Link)
	if err != nil {
		return false, err
	}
	changed := make(chan struct{}, 1)
	onChange := func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	}
	config := session.Config{
		Link: link, Name: args.Name, Build: args.Build, Saved: []byte(args.Saved), CanEdit: args.Keep,
		OnChange: onChange, Dial: a.dial,
	}
	if args.Shared != "" {
		config.Initial, err = bench.Parse(args.Shared)
		if err != nil {
			return false, err
		}
	}
	client := session.Open(config)
	restored = args.Saved != "" && client.Bench() != nil
	if config.Initial != nil {
		err = client.Edit([]bench.Op{{Kind: bench.OpReplace, Text: a.w.Doc.Bench.Source()}})
		if err != nil {
			client.Close()
			return false, err
		}
	}
	a.leaveSession()
	a.live = liveSession{config: config, client: client, opened: args.Keep && client.Bench() != nil}
	if a.live.opened {
		a.w.Keep(client)
	} else {
		empty, _ := bench.Parse(bench.Empty) // The empty bench is valid.
		a.w.Open(document.NewHistory(empty))
	}
	a.userName = args.Name
	a.syncWithSession()
	go a.listen(client, changed)
	return restored, nil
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
	if a.live.opened {
		a.syncRenamedParts()
	} else if client.Bench() != nil {
		a.w.Open(client)
		a.live.opened = true
	}
	a.updateReadOnly()
	a.checkCourier()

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

// syncRenamedParts syncs the workbench, and has it follow any of the user's parts that have been renamed.
func (a *App) syncRenamedParts() {
	names := a.live.client.TakeRenamed()
	if len(names) > 0 {
		a.live.renamed = renamedParts{Serial: a.live.renamed.Serial + 1, Names: names}
	}
	a.w.SyncRenamed(names)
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
	if a.live.courier != nil {
		a.live.courier.Close()
	}
	a.live = liveSession{}
	a.updateReadOnly()
	a.w.Peers.StopFollowing()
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
	// Dropped edits are taken after the state, so that the page never hears that an edit has left the queue
	// before it hears that the edit was dropped.
	a.live.dropped = append(a.live.dropped, client.TakeDropped()...)
	version := [2]any{state, client.Bench()}
	if version != a.live.savedFor {
		a.live.saved, a.live.savedFor = string(client.Saved()), version
	}
	return &sessionState{State: state, Opened: a.live.opened, Saved: a.live.saved, Delivered: a.live.delivered, Dropped: len(a.live.dropped)}
}
