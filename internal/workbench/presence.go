package workbench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/editor"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/internal/workbench/pointer"
)

// Presence is what to tell the others about the user.
func (w *Workbench) Presence() peers.Presence {
	corner := w.Camera.View.Back(w.Camera.Area.Corner())
	p := peers.Presence{
		Selected:    w.Selection.Primary,
		Corner:      w.Pointer.Corner,
		PendingLink: w.Pointer.PendingLink,
		View:        draw.Rc(corner.X, corner.Y, w.Camera.Area.W/w.Camera.View.Scale, w.Camera.Area.H/w.Camera.View.Scale),
		At:          w.Player.At,
		Playing:     w.Player.Playing,
		Speed:       w.Player.Speed,
		From:        w.Waves.From,
		Span:        w.Waves.Span,
		Scroll:      w.Waves.Scroll,
		Note:        w.Player.Tour.Note,
	}
	if w.Peers.Following != "" { // Nobody needs a follower's copy of the playhead, and a class would flood the session with it.
		p.At, p.Playing, p.From, p.Span = 0, false, 0, 0
	}
	if w.Camera.Area.Contains(w.Pointer.At) {
		cursor := w.Pointer.BenchPoint()
		p.Cursor = &cursor
	}
	if w.Pointer.Corner != nil {
		p.Dragging, p.Placing = w.Pointer.Held, w.Pointer.Gesture == pointer.Placing
		if p.Placing {
			p.Dragging = w.Pointer.HeldType.Name
		}
	}
	return p
}

// SetPeers says who else is there.
func (w *Workbench) SetPeers(all []peers.Peer) {
	before, wasFollowing := w.Peers.Leader()
	w.Peers.Replace(all)
	leader, following := w.Peers.Leader()
	if wasFollowing && !following {
		w.Peers.Await(before)
		w.Notices.Post(fmt.Sprintf("%s is no longer connected. You follow again when they are back, unless you move first.", before.Name))
	}
	if returned, ok := w.Peers.Returned(); ok {
		w.Follow(returned.ID)
		w.Notices.Post(fmt.Sprintf("Following %s again.", returned.Name))
	} else if following && leader.Presence != before.Presence {
		w.Player.FollowPeer(leader, leader.At != before.At)
	}
	w.Camera.Arrange()
}

// Follow takes on someone's playhead, speed and view, until the user moves any of them.
func (w *Workbench) Follow(id string) {
	w.Peers.StopFollowing()
	w.Peers.Following = id
	if leader, ok := w.Peers.Leader(); ok {
		w.Player.FollowPeer(leader, true)
		w.Camera.FollowLeader()
	}
}

// SyncRenamed is [Workbench.Sync] for when the user's new parts may have been renamed, because others added parts of the
// same names first. The selection stays with the user's parts, which move aside if they lie on others.
func (w *Workbench) SyncRenamed(names map[string]string) {
	selected := w.Selection.Parts()
	w.Sync()
	if len(names) == 0 {
		return
	}
	for i, name := range selected {
		selected[i] = cmp.Or(names[name], name)
	}
	w.Selection.SelectParts(selected)
	for _, was := range slices.Sorted(maps.Keys(names)) {
		name := names[was]
		box, ok := w.Camera.Layout.Boxes[name]
		if !ok {
			continue
		}
		w.Notices.Post(fmt.Sprintf("Someone else has just added a %s, so yours is now %s.", was, name))
		spot := w.Editor.ClearSpot(box, editor.Rightward, name)
		if spot != box.Corner() {
			_ = w.Doc.Edit(bench.Op{Kind: bench.OpMove, Part: name, Pos: editor.PosOf(spot)}) // If it cannot move, it is still there.
			w.Camera.Reveal()
		}
	}
}

// draggedParts is where everyone's drags have the parts just now.
func (w *Workbench) draggedParts() map[string]draw.Point {
	moved := map[string]draw.Point{}
	for _, p := range w.Peers.All {
		movingPart := p.CanEdit && p.Corner != nil && !p.Placing
		if movingPart && peers.InBounds(*p.Corner) {
			moved[p.Dragging] = *p.Corner
		}
	}
	if w.Pointer.Gesture == pointer.Moving && w.Pointer.Corner != nil {
		for _, op := range w.Editor.MoveOps(w.Pointer.DragOffset()) {
			moved[op.Part] = draw.Pt(float32(op.Pos[0]), float32(op.Pos[1]))
		}
	}
	return moved
}
