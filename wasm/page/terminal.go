package page

import (
	"github.com/strobe/strobe/draw"
)

// terminal is a screen on the selected part's face, which takes the text of an action.
type terminal struct {
	Part    string    `json:"part"`
	Action  string    `json:"action"`
	Example string    `json:"example"`
	Screen  draw.Rect `json:"screen"` // On the canvas.
	Scale   float32   `json:"scale"`
}

func init() { section("terminal", everyFrame, (*App).terminal) }

func (a *App) terminal() *terminal {
	p := a.w.Doc.Bench.Part(a.w.Selection.Primary.Part)
	if p == nil || a.w.Doc.Refusal() != "" || a.w.Inside.Part() != nil {
		return nil
	}
	for _, action := range p.Type.Actions {
		if action.Screen.W == 0 {
			continue
		}
		face := a.w.Camera.View.At(a.w.Camera.Layout.Boxes[p.Name].Corner())
		return &terminal{Part: p.Name, Action: action.Name, Example: action.Value, Screen: face.Rect(action.Screen), Scale: face.Scale}
	}
	return nil
}
