package page

import (
	"cmp"
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench"
)

type resizeArgs struct {
	Areas workbench.Areas `json:"areas"`
}

type zoomArgs struct {
	Factor float64 `json:"factor"`
}

type whereArgs struct {
	Name string `json:"name"` // A part, a port or a link, or "" for the bench's area.
}

type setViewArgs struct {
	View    workbench.View `json:"view"`
	Confine bool           `json:"confine,omitempty"` // Playback keeps within the view's range.
}

type themeArgs struct {
	Name string `json:"name"`
}

type switchArgs struct {
	On bool `json:"on"`
}

func init() {
	action("resize", func(a *App, args resizeArgs) { a.w.Resize(args.Areas) })
	action("fit", (*App).fit)
	action("followActivity", func(a *App, args switchArgs) { a.w.Camera.SetFollowing(args.On) })
	section("followsActivity", everyFrame, func(a *App) bool { return a.w.Camera.Following() })
	action("zoom", (*App).zoom)
	action("zoomToSelection", func(a *App, _ noArgs) { a.w.Camera.ZoomToSelection() })
	query("where", (*App).where).markFrequent()
	query("view", func(a *App, _ noArgs) (workbench.View, error) { return a.w.View(), nil })
	command("setView", func(a *App, args setViewArgs) error { return a.w.Show(args.View, args.Confine) })
	action("theme", func(a *App, args themeArgs) { a.theme = cmp.Or(draw.Themes[args.Name], a.theme) })
	action("reducedMotion", func(a *App, args switchArgs) { a.w.Player.ReducedMotion = args.On })
}

func (a *App) fit(noArgs) {
	a.w.Inside.Fit()
	a.w.Camera.Fit()
}

func (a *App) zoom(args zoomArgs) {
	if a.w.Inside.Part() != nil {
		a.w.Inside.ZoomAt(a.w.Camera.Area.Centre(), float32(args.Factor))
		return
	}
	a.w.Camera.Zoom(float32(args.Factor))
}

func (a *App) where(args whereArgs) (draw.Rect, error) {
	r, ok := a.w.Camera.Where(args.Name)
	if !ok {
		return draw.Rect{}, fmt.Errorf("the bench has no part, port or link %s", spell.Quote(args.Name))
	}
	return r, nil
}
