package gpib

// CommandLabels names a command, at length and in short: "serial poll enable" and "SPE".
func CommandLabels(b byte) (long, short string) { return commandLabels(b, false) }
