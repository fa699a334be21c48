package page

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

type nudgeArgs struct {
	By draw.Point `json:"by"`
}

func init() {
	action("select", func(a *App, args render.Selection) { a.w.Selection.Select(args) })
	action("toggle", func(a *App, args render.Selection) { a.w.Selection.Toggle(args.Part) })
	action("selectAll", func(a *App, _ noArgs) { a.w.Selection.SelectAll() })
	command("delete", func(a *App, _ noArgs) error { return a.w.Editor.Delete() })
	command("nudge", func(a *App, args nudgeArgs) error { return a.w.Editor.Nudge(args.By) })
	query("copy", func(a *App, _ noArgs) (string, error) { return a.w.Editor.Copy() })
	command("paste", func(a *App, args benchTextArgs) error { return a.w.Editor.Paste(args.Text) })
}
