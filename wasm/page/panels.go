package page

import (
	"github.com/strobe/strobe/internal/workbench/panels"
)

type namesArgs struct {
	Names []string `json:"names"`
}

type showMemoryArgs struct {
	Address int `json:"address"` // A negative one stands for the first that is written.
}

type parseAddressArgs struct {
	Text string `json:"text"`
}

func init() {
	action("showPanels", func(a *App, args namesArgs) { a.outbox.shownPanels = args.Names })
	action("openRegisters", func(a *App, args namesArgs) { a.outbox.openRegisters = args.Names })
	action("showMemory", func(a *App, args showMemoryArgs) { a.outbox.memoryAddress = args.Address })
	query("connectors", func(a *App, _ noArgs) (string, error) { return a.w.Connectors(a.theme), nil })
	query("parseAddress", func(_ *App, args parseAddressArgs) (int, error) { return panels.ParseAddress(args.Text) })
}
