package page

import (
	"io"

	"github.com/strobe/strobe/internal/workbench/panels"
)

type firmwareArgs struct {
	Name string `json:"name"` // The file's.
}

func init() {
	query("firmware", (*App).loadFirmware)
	section("serial", withReadings, func(a *App) []panels.SerialLine { return a.w.Panels.Serial() }).onlyInPanel("serial")
}

// loadFirmware gives a board the program that the page has passed, and returns the board's name.
func (a *App) loadFirmware(args firmwareArgs) (string, error) {
	file, size := a.host.TakeFile()
	content, err := io.ReadAll(io.NewSectionReader(file, 0, size))
	if err != nil {
		return "", err
	}
	return a.w.Editor.LoadFirmware(args.Name, content)
}
