//go:build unix

package main

import "syscall"

// cpuSeconds returns the processor time that this process has used, which other work on the machine does not lengthen.
func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for a bad argument.
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}
