package page

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/run"
)

type seekArgs struct {
	Time engine.Time `json:"time,string"`
}

type speedArgs struct {
	Time engine.Time `json:"time,string"` // Simulated in a second, or 0 for auto speed.
}

type noteNumberArgs struct {
	N int `json:"n"` // From 1.
}

type reasonArgs struct {
	Reason string `json:"reason"`
}

type breakpointArgs struct {
	Text string `json:"text"` // As the user types it.
}

type directionArgs struct {
	Forward bool `json:"forward"`
}

func init() {
	nameType[run.Result]("RunResult")

	action("play", func(a *App, _ noArgs) { a.w.Player.Play() })
	action("pause", func(a *App, _ noArgs) { a.w.Player.Pause() })
	action("toStart", func(a *App, _ noArgs) { a.w.Player.ToStart() })
	action("toEnd", func(a *App, _ noArgs) { a.w.Player.ToEnd() })
	action("next", func(a *App, _ noArgs) { a.w.Player.Step(true) })
	action("previous", func(a *App, _ noArgs) { a.w.Player.Step(false) })
	action("seek", func(a *App, args seekArgs) { a.w.Player.Seek(args.Time) })
	action("speed", func(a *App, args speedArgs) { a.w.Player.SetSpeed(args.Time) })
	action("tour", func(a *App, args noteNumberArgs) { a.w.ShowNote(args.N) })
	action("runAhead", func(a *App, _ noArgs) { a.w.Simulate(2 * workSlice) })
	query("finish", func(a *App, _ noArgs) (*run.Result, error) { return a.w.Finish(workSlice) }).markFrequent()
	action("refresh", func(*App, noArgs) {}) // Its reply has the sections that frequent commands have changed.
	action("suspend", func(a *App, args reasonArgs) { a.w.Suspend(args.Reason) })

	command("breakpoint", func(a *App, args breakpointArgs) error { return a.w.Breakpoints.Toggle(args.Text) })
	action("seekBreakpoint", func(a *App, args directionArgs) { a.w.Player.SeekBreakpoint(args.Forward) })
}
