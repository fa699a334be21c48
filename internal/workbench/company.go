package workbench

import (
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/render"
)

// Presence is what others see of one person: not part of the bench, and never stored. Places are the bench's.
type Presence struct {
	Cursor   *draw.Point      `json:"cursor,omitempty"`
	Selected render.Selection `json:"selected,omitzero"`
	// Carrying is the part being moved to Corner, or with Placing the type being brought there from the palette.
	Carrying string       `json:"carrying,omitempty"`
	Placing  bool         `json:"placing,omitempty"`
	Corner   *draw.Point  `json:"corner,omitempty"`
	Lead     *render.Lead `json:"lead,omitempty"`

	View    draw.Rect   `json:"view"`
	At      engine.Time `json:"at"`
	Playing bool        `json:"playing,omitempty"`
	Speed   engine.Time `json:"speed,omitempty"`
	From    engine.Time `json:"from"`
	Span    engine.Time `json:"span"`
	Scroll  float32     `json:"scroll,omitempty"`
}

// Peer is someone else at the bench.
type Peer struct {
	ID, Name string
	CanEdit  bool
	Presence
}

// company is the others, and whom of them the user follows.
type company struct {
	peers     []Peer
	following string
}

// mostCursors bounds the people drawn on the bench, so that a class does not hide it.
const mostCursors = 12

var peerTones = []struct {
	color draw.Color
	name  string
}{{draw.Peripheral, "peripheral"}, {draw.DMA, "dma"}, {draw.Count, "count"}, {draw.Interrupt, "interrupt"}}

// Presence is what to tell the others about the user.
func (w *Workbench) Presence() Presence {
	corner := w.view.Back(w.areas.Bench.Corner())
	p := Presence{
		Selected: w.selected, Corner: w.corner, Lead: w.lead,
		View: draw.Rc(corner.X, corner.Y, w.areas.Bench.W/w.view.Scale, w.areas.Bench.H/w.view.Scale),
		At:   w.at, Playing: w.playing, Speed: w.speed, From: w.waves.From, Span: w.waves.Span, Scroll: w.waves.Scroll,
	}
	if w.following != "" { // Nobody needs a follower's copy of the playhead, and a class would flood the session with it.
		p.At, p.Playing, p.From, p.Span = 0, false, 0, 0
	}
	if cursor := w.onBench(); w.areas.Bench.Contains(w.pointer) {
		p.Cursor = &cursor
	}
	if w.corner != nil {
		p.Carrying, p.Placing = w.held, w.gesture == placing
		if p.Placing {
			p.Carrying = w.heldType.Name
		}
	}
	return p
}

// SetPeers says who else is there.
func (w *Workbench) SetPeers(peers []Peer) {
	before, _ := w.leader()
	w.peers = slices.Clone(peers)
	slices.SortStableFunc(w.peers, func(a, b Peer) int { return rank(a) - rank(b) })
	if leader, ok := w.leader(); !ok {
		w.following = ""
	} else if leader.Presence != before.Presence {
		w.followTime(leader, leader.At != before.At)
	}
	w.arrange()
}

// rank puts editors first.
func rank(p Peer) int {
	if p.CanEdit {
		return 0
	}
	return 1
}

func (w *Workbench) leader() (Peer, bool) {
	i := slices.IndexFunc(w.peers, func(p Peer) bool { return p.ID == w.following })
	if i < 0 {
		return Peer{}, false
	}
	return w.peers[i], true
}

// Follow takes on someone's playhead, speed and view, until the user moves any of them.
func (w *Workbench) Follow(id string) {
	w.following = id
	if leader, ok := w.leader(); ok {
		w.followTime(leader, true)
		w.followView()
	}
}

// stopFollowing leaves the user where the leader was.
func (w *Workbench) stopFollowing() { w.following = "" }

// followTime takes the leader's playback. Between reports the playhead runs on by itself, at the same speed.
func (w *Workbench) followTime(p Peer, moved bool) {
	if p.Span == 0 { // They are following someone themselves.
		return
	}
	within := func(t, least engine.Time) engine.Time { return min(max(t, least), engine.Longest) }
	if moved || !p.Playing {
		w.at, w.waves.From = within(p.At, 0), within(p.From, 0)
	}
	w.playing, w.speed, w.finishing = p.Playing && w.problem == nil, within(p.Speed, 0), false
	w.waves.Span, w.waves.Scroll = within(p.Span, leastSpan), max(p.Scroll, 0)
}

func (w *Workbench) followView() {
	if p, ok := w.leader(); ok && p.View.W > 0 && p.View.H > 0 && near(p.View.Centre()) {
		w.look(p.View, w.areas.Bench, mostZoom)
		w.placed = true
	}
}

// near reports whether a place that someone else has named is within reason.
func near(p draw.Point) bool { return p.Distance(draw.Point{}) < 1e6 }

// beingMoved is where everyone's drags have the parts just now.
func (w *Workbench) beingMoved() map[string]draw.Point {
	moved := map[string]draw.Point{}
	for _, p := range w.peers {
		if p.CanEdit && p.Corner != nil && !p.Placing && near(*p.Corner) {
			moved[p.Carrying] = *p.Corner
		}
	}
	if w.gesture == moving && w.corner != nil {
		for _, op := range w.moves(w.carried()) {
			moved[op.Part] = draw.Pt(float32(op.Pos[0]), float32(op.Pos[1]))
		}
	}
	return moved
}

func (w *Workbench) peersInScene() (peers []render.Peer) {
	for i, p := range w.peers[:min(len(w.peers), mostCursors)] {
		peer := render.Peer{Name: p.Name, Color: peerTones[i%len(peerTones)].color, Cursor: p.Cursor, Selected: p.Selected}
		if p.CanEdit {
			peer.Lead = p.Lead
			if t, err := parts.Find(p.Carrying); p.Placing && p.Corner != nil && err == nil {
				peer.Ghost = &render.Ghost{Type: t, At: *p.Corner}
			}
		}
		peers = append(peers, peer)
	}
	return peers
}
