package pointer

import (
	"github.com/strobe/strobe/render"
)

// click ends a press that has not moved.
func (ptr *Pointer) click() {
	ptr.Redraw() // A finger has not hovered, so what is under it has yet to be found.
	hit := ptr.Camera.Layout.Pick(ptr.BenchPoint())
	switch ptr.Gesture {
	case movingRow:
		ptr.Waves.ClickName(ptr.At)
		return
	case panningWaves:
		if row := ptr.Waves.RowAt(ptr.At.Y); row >= 0 {
			ptr.Waves.Chosen = ptr.Waves.Rows[row].ID
		}
		ptr.Player.SeekInView(ptr.Waves.TimeUnder(ptr.At))
	case measuring:
		cursor := 0
		if ptr.Waves.Cursors[0].Set { // The first click places cursor A, and later ones B.
			cursor = 1
		}
		ptr.Waves.Cursors[cursor] = render.Cursor{At: ptr.Waves.TimeUnder(ptr.At), Set: true}
		return
	case scrollingInside:
		if err := ptr.Inside.Click(ptr.At); err != nil {
			ptr.Notices.Post(err.Error())
		}
		return
	case panning, Moving, Linking:
		ptr.firstClicked, ptr.lastClicked = ptr.lastClicked, ""
		if hit.Part != nil {
			ptr.lastClicked = hit.Part.Name
		}
		onNothing := hit == render.Hit{}
		if onNothing {
			ptr.Selection.Select(render.Selection{})
		} else if hit.Part != nil {
			ptr.Selection.Select(render.Selection{Part: hit.Part.Name})
		}
		onPhone, tooSmallToRead := ptr.Camera.Area.W < phoneWidth, !render.ShowsFaces(ptr.Camera.View.Scale)
		if onPhone && (onNothing || tooSmallToRead) {
			ptr.Camera.ZoomToSelection()
			return
		}
	default:
		return
	}
	if ptr.HoveredByte != nil {
		_ = ptr.Inquiry.FollowByte(*ptr.HoveredByte) // A row of bytes has gaps, where a click only moves the playhead.
	}
}

// DoubleClick opens up the part that was clicked, if it has an inside. Otherwise it zooms to the selection, or back out.
func (ptr *Pointer) DoubleClick() error {
	if ptr.Inside.Part() != nil {
		return nil
	}
	// The first click counts, since it may have opened the inspector and so moved the bench.
	p := ptr.Doc.Bench.Part(ptr.firstClicked)
	if p == nil || p.Type.Inside == nil {
		ptr.Camera.ZoomToSelection()
		return nil
	}
	ptr.Selection.Select(render.Selection{})
	return ptr.Inside.Open(p.Name)
}
