package assets

import _ "embed" // For the directive below.

// CClient is strobe.h, the C client of a qtest bridge.
//
//go:embed clients/strobe.h
var CClient string
