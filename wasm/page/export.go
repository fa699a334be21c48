package page

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/document"
)

type figureArgs struct {
	Kind  string `json:"kind"` // "bench", "inside", "waves" or "wavedrom".
	Theme string `json:"theme"`
}

type recordArgs struct {
	Format string           `json:"format"` // "vcd", "csv" or "sr".
	Build  string           `json:"build"`
	Only   document.Excerpt `json:"only,omitzero"`
}

// chosenRange is the stretch of time that the user has picked out, and how to say so.
type chosenRange struct {
	From engine.Time `json:"from,string"`
	To   engine.Time `json:"to,string"`
	Text string      `json:"text"`
}

func (a *App) chosenRange(noArgs) (*chosenRange, error) {
	from, to, ok := a.w.Waves.ChosenRange()
	if !ok {
		return nil, nil
	}
	return &chosenRange{From: from, To: to, Text: fmt.Sprintf("From %v to %v", from.Rounded(), to.Rounded())}, nil
}

func init() {
	query("figure", func(a *App, args figureArgs) (string, error) { return a.w.Figure(args.Kind, args.Theme) })
	query("prepareFigure", func(a *App, _ noArgs) (string, error) { return a.w.PrepareFigure(workSlice), nil })
	query("chosenRange", (*App).chosenRange)
	command("record", (*App).startRecording)
	query("recorded", (*App).continueRecording)
}

// recordedText is the next piece of a file that is being recorded.
type recordedText struct {
	Text string `json:"text"`
	Done bool   `json:"done"`
}

// startRecording starts a file, whose pieces the page then asks for. It gives up any that was under way.
func (a *App) startRecording(args recordArgs) error {
	next, err := a.w.Doc.Record(args.Format, args.Build, args.Only)
	if err != nil {
		return err
	}
	if a.recording != nil {
		a.recording.Close()
	}
	a.recording = next
	return nil
}

func (a *App) continueRecording(noArgs) (recordedText, error) {
	if a.recording == nil {
		return recordedText{}, errors.New("nothing is being recorded")
	}
	text, done := a.recording.Next(workSlice)
	return recordedText{Text: text, Done: done}, nil
}
