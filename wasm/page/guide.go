package page

import (
	"errors"

	"github.com/strobe/strobe/internal/workbench/guide"
)

type paramArgs struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

type unlockArgs struct {
	Unlocked bool `json:"unlocked"`
}

func init() {
	section("guide", onEdit, func(a *App) guide.Guide { return guide.Of(a.w.Doc.Bench) })
	section("locks", withReadings, func(a *App) guide.Locks { return guide.LocksOf(a.w.Doc) })
	section("outcome", withReadings, func(a *App) guide.Outcome { return a.judge.Outcome(a.w.Doc) })

	command("param", func(a *App, args paramArgs) error { return a.w.Doc.SetParam(args.Name, args.Value) })
	action("unlock", func(a *App, args unlockArgs) { a.w.Doc.Unlocked = args.Unlocked })
	command("solve", func(a *App, _ noArgs) error {
		lesson := a.w.Doc.Bench.Lesson
		if lesson == nil || len(lesson.Solution) == 0 {
			return errors.New("this bench has no solution")
		}
		return a.w.Doc.Edit(lesson.Solution...)
	})
}
