package page

import (
	"errors"

	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/workbench/document"
)

type captureArgs struct {
	Name    string         `json:"name"` // The file's.
	Options captureOptions `json:"options"`
}

// captureOptions is what the user has said of a file. [capture.Options] explains the fields.
type captureOptions struct {
	Bus  string            `json:"bus,omitempty"`
	Map  map[string]string `json:"map,omitempty"`
	Rate string            `json:"rate,omitempty"`
}

func init() {
	nameType[capture.MapError]("Unmapped")

	query("capture", (*App).openCapture)
}

// openCapture opens the file that the page has passed. If its channels need mapping, it returns what is known of them.
func (a *App) openCapture(args captureArgs) (*capture.MapError, error) {
	file, size := a.host.TakeFile()
	options := capture.Options{Bus: args.Options.Bus, Map: args.Options.Map, Rate: args.Options.Rate}
	doc, err := document.ReadCapture(args.Name, file, size, options)
	unmapped, needsMap := errors.AsType[*capture.MapError](err)
	if needsMap {
		for i, draft := range unmapped.Drafts {
			unmapped.Drafts[i].Doubts = append([]string{}, draft.Doubts...) // The page expects a list, never null.
		}
		return unmapped, nil
	}
	if err != nil {
		return nil, err
	}
	a.open(doc)
	return nil, nil
}
