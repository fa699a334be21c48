package page

import (
	"github.com/strobe/strobe/draw"
)

type pointerArgs struct {
	Point draw.Point `json:"point"`
	Shift bool       `json:"shift,omitempty"`
	Swipe bool       `json:"swipe,omitempty"`
}

type wheelArgs struct {
	Point draw.Point `json:"point"`
	By    draw.Point `json:"by"`
}

type pinchArgs struct {
	Point  draw.Point `json:"point"`
	By     draw.Point `json:"by"`
	Factor float64    `json:"factor"`
}

func init() {
	action("press", func(a *App, args pointerArgs) {
		a.w.Pointer.Shift = args.Shift
		a.w.Pointer.Swiping = args.Swipe
		a.w.Pointer.Press(args.Point)
	})
	action("move", func(a *App, args pointerArgs) {
		a.w.Pointer.Shift = args.Shift
		a.w.Pointer.Move(args.Point)
	}).markFrequent()
	action("release", func(a *App, args pointerArgs) {
		a.w.Pointer.Shift = args.Shift
		a.w.Pointer.Release(args.Point)
	})
	command("doubleClick", func(a *App, _ noArgs) error { return a.w.Pointer.DoubleClick() })
	action("wheel", func(a *App, args wheelArgs) { a.w.Pointer.Wheel(args.Point, args.By) }).markFrequent()
	action("pinch", func(a *App, args pinchArgs) { a.w.Pointer.Pinch(args.Point, args.By, args.Factor) }).markFrequent()
	command("grab", func(a *App, args partTypeArgs) error { return a.w.Pointer.Grab(args.Type) })
	action("cancel", func(a *App, _ noArgs) { a.w.Pointer.Cancel() })
	action("escape", func(a *App, _ noArgs) { a.w.Escape() })
}
