package engine

import "syscall"

// preferHugePages asks for a block in large pages. A long run spends a sixth of its time on the first touch of
// small ones. It is only advice, so a refusal does not matter.
func preferHugePages(block []byte) { _ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) }
