package page

import (
	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/parts"
)

type exampleArgs struct {
	Name string `json:"name"`
}

type benchTextArgs struct {
	Text string `json:"text"`
}

func init() {
	nameType[parts.Description]("PartType")

	query("catalogue", (*App).catalogue)
	query("examples", func(*App, noArgs) ([]bench.Example, error) { return bench.Examples(), nil })
	query("example", (*App).example)
	command("load", (*App).load)
	command("reopen", (*App).reopen)
	command("replace", func(a *App, args benchTextArgs) error { return a.w.Doc.Replace(args.Text) })
	command("restore", func(a *App, args benchTextArgs) error { return a.w.Doc.Restore(args.Text) })
	action("lock", func(a *App, args reasonArgs) {
		a.lockReason = args.Reason
		a.updateReadOnly()
	})
}

// catalogue is what the page needs as it starts. The examples are only counted, since listing them parses each one.
type catalogue struct {
	Parts    []parts.Description `json:"parts"`
	Examples int                 `json:"examples"`
	First    string              `json:"first"` // The name of the example that a first visit opens.
	Empty    string              `json:"empty"` // The text of an empty bench.
}

func (*App) catalogue(noArgs) (catalogue, error) {
	return catalogue{Parts: parts.DescribeAll(), Examples: len(assets.Examples()), First: assets.FirstExample, Empty: bench.Empty}, nil
}

func (*App) example(args exampleArgs) (string, error) {
	source, ok := assets.Example(args.Name)
	if !ok {
		return "", spell.Unknown("example", args.Name, assets.Examples())
	}
	return source, nil
}

// load opens a bench, unless one of its scripts does not compile.
func (a *App) load(args benchTextArgs) error {
	b, err := a.w.Doc.Check(args.Text)
	if err != nil {
		return err
	}
	a.open(document.NewHistory(b))
	return nil
}

// reopen opens a bench that the user has had open before, whether or not its scripts compile.
func (a *App) reopen(args benchTextArgs) error {
	b, err := a.w.Doc.Read(args.Text)
	if err != nil {
		return err
	}
	a.open(document.NewHistory(b))
	return nil
}

// open puts a document on the workbench as the user's own, outside any session.
func (a *App) open(doc document.Document) {
	a.leaveSession()
	a.w.Open(doc)
}
