//go:build !linux || !(amd64 || arm64)

package addressspace

// Settle returns 0: no limit is looked for on this system.
func Settle() (heap uint64) { return 0 }
