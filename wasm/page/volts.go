package page

func init() {
	command("toggleVolts", func(a *App, _ noArgs) error { return a.w.Waves.ToggleVolts() })
	query("connectors", func(a *App, _ noArgs) (string, error) { return a.w.Connectors(a.theme), nil })
}
