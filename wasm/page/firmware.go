package page

import (
	"github.com/strobe/strobe/internal/workbench/panels"
)

type firmwareArgs struct {
	Name string `json:"name"`           // The file's.
	Part string `json:"part,omitempty"` // The one that it is dropped on.
}

func init() {
	query("firmware", (*App).loadFirmware)
	section("serial", withReadings, func(a *App) []panels.SerialLine { return a.w.Panels.Serial() }).onlyInPanel("serial")
}

// loadFirmware gives a board the program that the page has passed, and returns the board's name.
func (a *App) loadFirmware(args firmwareArgs) (string, error) {
	content, err := a.passedFile()
	if err != nil {
		return "", err
	}
	return a.w.Editor.LoadFirmware(args.Name, args.Part, content)
}
