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
	query("captureWiring", (*App).captureWiring)
}

func (o captureOptions) forReader() capture.Options {
	return capture.Options{Bus: o.Bus, Map: o.Map, Rate: o.Rate}
}

// captureWiring says which channels of the file that the page has passed are on which wires.
func (a *App) captureWiring(args captureArgs) (*capture.MapError, error) {
	file, size := a.host.TakeFile()
	reader, err := capture.Open(args.Name, file, size, args.Options.forReader())
	if err != nil {
		return nil, err
	}
	return reader.Wiring(), nil
}

// openCapture opens the file that the page has passed. If its channels need mapping, it returns what is known of them.
func (a *App) openCapture(args captureArgs) (*capture.MapError, error) {
	file, size := a.host.TakeFile()
	doc, err := document.ReadCapture(args.Name, file, size, args.Options.forReader())
	unmapped, needsMap := errors.AsType[*capture.MapError](err)
	if needsMap {
		return unmapped, nil
	}
	if err != nil {
		return nil, err
	}
	a.open(doc)
	return nil, nil
}
