// Package trace stores everything that a run records, compactly enough to keep millions of changes.
//
// A [Trace] is a set of named columns. A [Column] is the history of one 64-bit value, as a list of changes. The
// newest entries are a plain slice. [Trace.Pack] codes them in chunks of 256, which are decoded again on request. Each
// column learns the round of steps that its entries repeat, and a chunk holds only what that model does not predict.
// Each chunk, and each group of 16 chunks, has a [Summary], so drawing costs the width of the screen at any zoom.
//
// Memory is bounded: past its budget the trace drops its oldest chunks, and [Trace.Horizon] says how far that has
// gone. A trace that people look back through can keep wires and transfers for longer: see [Trace.DropByTier].
// There are no snapshots, so dropped history can only be had by running again from zero.
package trace
