package page

import (
	"github.com/strobe/strobe/internal/workbench/transfers"
)

type listTransfersArgs struct {
	Link string `json:"link"`
}

type stepTransfersArgs struct {
	By int `json:"by"`
}

type findArgs struct {
	Text    string `json:"text"`
	Forward bool   `json:"forward"`
}

func init() {
	section("transfers", withReadings, func(a *App) transfers.Table { return a.w.Transfers.Table() }).onlyInPanel("transfers")
	section("present", withReadings, func(a *App) int { return a.w.Transfers.Present() }).onlyInPanel("transfers")
	section("summary", withReadings, func(a *App) transfers.Summary { return a.w.Transfers.Summary() }).onlyInPanel("transfers")

	action("listTransfers", func(a *App, args listTransfersArgs) { a.w.Transfers.SetLink(args.Link) })
	action("stepTransfers", func(a *App, args stepTransfersArgs) { a.w.Transfers.Step(args.By) })
	command("find", func(a *App, args findArgs) error { return a.w.Transfers.Find(args.Text, args.Forward) })
}
