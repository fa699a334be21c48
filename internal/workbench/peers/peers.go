// Package peers holds the other people in a session, and what each is doing.
package peers

import (
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/render"
)

// Group is the other people at the bench.
type Group struct {
	All       []Peer
	Following string // The ID of the peer whose view the user follows, or "".
	// awaited is the name of the peer who left while being followed. A reload gives a peer a new ID, and the same name.
	awaited string
}

// Presence is what others see of one person: not part of the bench, and never stored. Points are in the bench's units.
// The JSON names are part of the session protocol.
type Presence struct {
	Cursor   *draw.Point      `json:"cursor,omitempty"`
	Selected render.Selection `json:"selected,omitzero"`
	// Dragging is the part being moved to Corner, or with Placing the type being brought there from the palette.
	Dragging    string              `json:"carrying,omitempty"`
	Placing     bool                `json:"placing,omitempty"`
	Corner      *draw.Point         `json:"corner,omitempty"`
	PendingLink *render.PendingLink `json:"lead,omitempty"`

	View    draw.Rect   `json:"view"`
	At      engine.Time `json:"at"`
	Playing bool        `json:"playing,omitempty"`
	Speed   engine.Time `json:"speed,omitempty"`
	From    engine.Time `json:"from"`
	Span    engine.Time `json:"span"`
	Scroll  float32     `json:"scroll,omitempty"`
	Note    int         `json:"note,omitempty"` // Of the tour, from 1.
}

// Peer is someone else at the bench.
type Peer struct {
	ID, Name string
	CanEdit  bool
	Presence
}

// maxCursors bounds the people drawn on the bench, so that a class does not hide it.
const maxCursors = 12

var peerTones = []struct {
	color draw.Color
	name  string
}{{draw.Peripheral, "peripheral"}, {draw.DMA, "dma"}, {draw.Count, "count"}, {draw.Interrupt, "interrupt"}}

// Replace takes a new list of peers.
func (g *Group) Replace(all []Peer) {
	g.All = slices.Clone(all)
	slices.SortStableFunc(g.All, func(a, b Peer) int { return rank(a) - rank(b) })
}

// rank puts editors first.
func rank(p Peer) int {
	if p.CanEdit {
		return 0
	}
	return 1
}

// Leader is the peer whom the user follows, if any.
func (g *Group) Leader() (Peer, bool) {
	i := slices.IndexFunc(g.All, func(p Peer) bool { return p.ID == g.Following })
	if i < 0 {
		return Peer{}, false
	}
	return g.All[i], true
}

// StopFollowing leaves the user where the leader was.
func (g *Group) StopFollowing() { g.Following, g.awaited = "", "" }

// Await stops following a leader who has left, until they are back.
func (g *Group) Await(leader Peer) { g.Following, g.awaited = "", leader.Name }

// Returned is the awaited leader, if one peer has their name.
func (g *Group) Returned() (Peer, bool) {
	namesakes := slices.DeleteFunc(slices.Clone(g.All), func(p Peer) bool { return p.Name != g.awaited })
	if g.awaited == "" || len(namesakes) != 1 {
		return Peer{}, false
	}
	return namesakes[0], true
}

// InBounds reports whether a point that a peer has sent is near enough to the bench to be used.
func InBounds(p draw.Point) bool {
	const farthest = 1e6
	return p.Distance(draw.Point{}) < farthest
}

// InScene is the peers to draw on the bench.
func (g *Group) InScene() (peers []render.Peer) {
	for i, p := range g.All[:min(len(g.All), maxCursors)] {
		peer := render.Peer{Name: p.Name, Color: peerTones[i%len(peerTones)].color, Cursor: p.Cursor, Selected: p.Selected}
		if p.CanEdit {
			peer.PendingLink = p.PendingLink
			t, err := parts.Find(p.Dragging)
			if p.Placing && p.Corner != nil && err == nil {
				peer.Ghost = &render.Ghost{Type: t, At: *p.Corner}
			}
		}
		peers = append(peers, peer)
	}
	return peers
}

// Person is a peer as the page lists it.
type Person struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Tone     string `json:"tone"`
	CanEdit  bool   `json:"canEdit"`
	Followed bool   `json:"followed"`
}

// People lists the peers for the page.
func (g *Group) People() []Person {
	people := []Person{}
	for i, p := range g.All {
		people = append(people, Person{p.ID, p.Name, peerTones[i%len(peerTones)].name, p.CanEdit, p.ID == g.Following})
	}
	return people
}
