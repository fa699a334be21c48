package page

import (
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/workbench/inquiry"
)

type followByteArgs struct {
	Byte follow.ByteRef `json:"byte"`
}

type visitArgs struct {
	Step inquiry.Step `json:"step"`
}

func init() {
	command("why", func(a *App, _ noArgs) error { return a.w.Inquiry.AskWhy() })
	action("whyStalled", func(a *App, _ noArgs) { a.w.Inquiry.AskWhyStalled() })
	action("stopAtLoop", func(a *App, _ noArgs) { a.w.Inquiry.StopAtLoop() })
	command("followPresent", func(a *App, _ noArgs) error { return a.w.Inquiry.FollowPresent() })
	command("followByte", func(a *App, args followByteArgs) error { return a.w.Inquiry.FollowByte(args.Byte) })
	action("visit", func(a *App, args visitArgs) { a.w.Inquiry.Visit(args.Step) })
	action("dismiss", func(a *App, _ noArgs) { a.w.Inquiry.Dismiss() })
}
