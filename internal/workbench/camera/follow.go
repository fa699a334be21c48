package camera

import (
	"math"

	"github.com/strobe/strobe/draw"
)

// followTime is the seconds in which a following camera covers most of the way to its goal.
const followTime = 0.35

// SetFollowing starts following the activity, or stops and shows the whole bench.
func (cam *Camera) SetFollowing(on bool) {
	cam.followedView = nil
	if !on {
		cam.Fit()
		return
	}
	cam.Peers.StopFollowing()
	cam.Placed = true
	cam.followedView = new(cam.View)
}

// Following reports whether the camera follows the activity. Any other move of the camera ends that.
func (cam *Camera) Following() bool {
	if cam.followedView != nil && (*cam.followedView != cam.View || !cam.Placed) {
		cam.followedView = nil
	}
	return cam.followedView != nil
}

// Approach glides for some seconds towards a view of some parts, or with none of the whole bench. It reports whether
// there is further to go.
func (cam *Camera) Approach(parts []string, seconds float64) (moving bool) {
	bounds := cam.Layout.Bounds()
	for i, name := range parts {
		box := cam.Layout.Boxes[name].Inset(-2 * fitMargin)
		if i > 0 {
			box = box.Union(bounds)
		}
		bounds = box
	}
	from := cam.View
	cam.centreOn(bounds, cam.Area.Inset(fitMargin), largestFit)
	goal := cam.View
	const leastPan, leastZoom = 0.5, 0.001 // Less than either cannot be seen.
	moving = from.Offset.Distance(goal.Offset) > leastPan || math.Abs(float64(from.Scale-goal.Scale)) > leastZoom
	if moving {
		share := float32(1 - math.Exp(-seconds/followTime))
		cam.View = draw.Transform{Offset: from.Offset.Toward(goal.Offset, share), Scale: from.Scale + share*(goal.Scale-from.Scale)}
	}
	cam.followedView = new(cam.View)
	return moving
}
