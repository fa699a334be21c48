package ieee1284

// Modes is what a link that never negotiates can be told that it is in.
var Modes = []string{"compatibility", "nibble", "byte", "ecp", "epp"}

// RuleNames lists the rules that the decoder checks.
func RuleNames() []string { return nil }

func (p Phase) isECP() bool { return p == ECPForward }
