// Package engine is the simulation kernel: timers, wires and findings. The kernel knows no protocol and no part.
//
// A [Sim] fires [Timer]s in order of time, and those of one instant in the order they were set. A timer's
// function drives [Tap]s. Nothing else sees a drive until that function returns; then each touched [Net]
// resolves, is recorded and tells its listeners, which may drive again. So wires changed together change at
// once, and no part is ever re-entered.
//
// Everything that can be looked at later is a [Column] of the [Trace], which the package trace stores.
//
// The weak spot is the timer queue, a sorted list. It beats a heap for the dozen timers that a bench has
// pending, and would not for thousands.
package engine
