package page

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/render"
)

type partTypeArgs struct {
	Type string `json:"type"`
}

type linkArgs struct {
	From string `json:"from"`
	To   string `json:"to"`
}

type unlinkArgs struct {
	Port string `json:"port"`
}

type setArgs struct {
	render.Selection
	Name string `json:"name"`
	Text string `json:"text"` // Empty text restores the default.
}

type scriptArgs struct {
	Part string `json:"part"`
	Text string `json:"text"`
}

type noteArgs struct {
	Text string `json:"text"`
}

type actArgs struct {
	Action untimedAction `json:"action"`
}

type removeActionArgs struct {
	Action bench.Action `json:"action"`
}

func init() {
	command("undo", func(a *App, _ noArgs) error { return a.w.Doc.Undo() })
	command("redo", func(a *App, _ noArgs) error { return a.w.Doc.Redo() })
	command("add", func(a *App, args partTypeArgs) error { return a.w.Editor.Add(args.Type) })
	command("link", func(a *App, args linkArgs) error { return a.w.Editor.Link(args.From, args.To) })
	command("unlink", func(a *App, args unlinkArgs) error { return a.w.Editor.Unlink(args.Port) })
	command("tidy", func(a *App, _ noArgs) error { return a.w.Editor.Tidy() })
	command("set", (*App).set)
	command("script", func(a *App, args scriptArgs) error { return a.w.Doc.SetScript(args.Part, args.Text) })
	command("note", func(a *App, args noteArgs) error { return a.w.Editor.AddNote(args.Text) })
	command("removeNote", func(a *App, args noteNumberArgs) error { return a.w.Editor.RemoveNote(args.N) })
	command("act", (*App).act)
	command("removeAction", func(a *App, args removeActionArgs) error { return a.w.Doc.RemoveAction(args.Action) })
}

// untimedAction is an action that takes its time from the playhead.
type untimedAction struct {
	bench.Action
	At engine.Time `json:"at,string,omitempty"` // Ignored. It hides the action's own, which the page would have to give.
}

func (a *App) act(args actArgs) error { return a.w.Editor.Act(args.Action.Action) }

// set changes a setting. One that follows a parameter changes that parameter, and goes on following it.
func (a *App) set(args setArgs) error {
	param := a.w.Doc.Bench.BoundTo(args.Part+args.Link, args.Name)
	if param != "" && args.Text != "" {
		return a.w.Doc.SetParam(param, args.Text)
	}
	return a.w.Editor.Set(args.Selection, args.Name, args.Text)
}
