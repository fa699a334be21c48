package page

import (
	"github.com/strobe/strobe/internal/workbench/document"
)

type typeYAMLArgs struct {
	Text string `json:"text"`
	// Base is the text that Text was typed into, if that is not the present bench's, as after a reload.
	Base string `json:"base,omitempty"`
}

func init() {
	action("typeYAML", func(a *App, args typeYAMLArgs) { a.w.Doc.TypeYAML(args.Base, args.Text) })
	action("revertYAML", func(a *App, _ noArgs) { a.w.Doc.RevertYAML() })
	query("applyYAML", (*App).applyYAML)
	command("checkYAML", func(a *App, _ noArgs) error { return a.w.Doc.CheckYAML() })
	section("unapplied", withReadings, func(a *App) *document.Unapplied { return a.w.Doc.Unapplied() })
}

// applyYAML returns the places that both the YAML and the bench had changed.
func (a *App) applyYAML(noArgs) ([]string, error) {
	clashes, err := a.w.Doc.ApplyYAML()
	return append([]string{}, clashes...), err
}
