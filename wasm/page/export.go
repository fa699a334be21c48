package page

import (
	"errors"
)

type figureArgs struct {
	Kind  string `json:"kind"` // "bench", "waves" or "wavedrom".
	Theme string `json:"theme"`
}

type recordArgs struct {
	Format string `json:"format"` // "vcd" or "csv".
	Build  string `json:"build"`
}

func init() {
	query("figure", func(a *App, args figureArgs) (string, error) { return a.w.Figure(args.Kind, args.Theme) })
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
	next, err := a.w.Doc.Record(args.Format, args.Build)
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
