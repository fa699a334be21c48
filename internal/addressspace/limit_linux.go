//go:build amd64 || arm64

package addressspace

import (
	"io"
	"log"
	"os"
	"syscall"
)

const (
	starlarkReserves = 4 << 30
	// harmlessLimit is a limit under which the heap's guard is reached first, even with Starlark's reservation.
	harmlessLimit = 32 << 30
	// runtimeReserves is what Go and the C library take before there is any heap.
	runtimeReserves = 2 << 30
)

// originalLimit is the limit that the process started with, if it is tight.
var originalLimit syscall.Rlimit

func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= harmlessLimit {
		return
	}
	originalLimit = limit
	limit.Cur = min(limit.Cur, starlarkReserves)
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &limit) // Lowering a limit does not fail.
	log.SetOutput(io.Discard)                        // Starlark would log its failure.
}

// Settle restores the limit, and returns the heap that fits within it, or 0 if the limit is no concern.
func Settle() (heap uint64) {
	if originalLimit.Cur == 0 {
		return 0
	}
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &originalLimit) // The process had this limit before.
	log.SetOutput(os.Stderr)
	// A list that grows leaves its earlier copies behind, too small to use again, and they add up to five times its size.
	const addressesPerByte = 8
	return max(originalLimit.Cur-min(originalLimit.Cur, runtimeReserves), 1<<30) / addressesPerByte
}
