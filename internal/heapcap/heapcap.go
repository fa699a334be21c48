// Package heapcap holds the most heap that the process can have, for the guard that abandons a run.
package heapcap

import "math"

// Bytes is lowered by the command as it starts, if its address space is limited.
var Bytes uint64 = math.MaxUint64
