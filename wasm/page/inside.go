package page

import (
	"github.com/strobe/strobe/internal/workbench/insideview"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/inside"
)

type openInsideArgs struct {
	Part string `json:"part"`
}

type showRegisterArgs struct {
	Part     string `json:"part"`
	Register string `json:"register"`
}

// insideState is which part is opened up, and which can be.
type insideState struct {
	Part     string           `json:"part,omitempty"`
	Title    string           `json:"title,omitempty"`
	Openable []string         `json:"openable"`
	Visit    insideview.Visit `json:"visit"`
}

func init() {
	command("openInside", func(a *App, args openInsideArgs) error { return a.w.Inside.Open(args.Part) })
	action("closeInside", func(a *App, _ noArgs) { a.w.Inside.Close() })
	action("showRegister", func(a *App, args showRegisterArgs) { a.w.Inside.ShowRegister(args.Part, args.Register) })
	section("inside", withReadings, (*App).insideState)
	section("insideText", withReadings, func(a *App) []inside.Passage {
		return a.w.Inside.Words(render.Moment{Run: a.w.Doc.Run, At: a.w.Player.Shown()})
	}).onlyInPanel("inside-text")
}

func (a *App) insideState() insideState {
	state := insideState{Openable: []string{}, Visit: a.w.Inside.Visit}
	if p := a.w.Inside.Part(); p != nil {
		state.Part, state.Title = p.Name, p.Type.Title
	}
	for _, p := range a.w.Doc.Bench.Parts {
		if p.Type.Inside != nil {
			state.Openable = append(state.Openable, p.Name)
		}
	}
	return state
}
